"""Runs clang-tidy on every source file, and checks that the library's folders form layers without cycles.

Most of clang-tidy's time goes into third-party headers, so the files of one folder are checked as
one translation unit.
"""

import graphlib
import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["core", "matrix", "graph", "simd", "schedule", "cluster", "kernels", "entry", "pipe",
          "sinks", "sparse", "methods", "choice", "result", "", "io", "mpi", "opencl", "symbolic"]


def layer_faults() -> list[str]:
    def layer(header: str) -> int:
        stem = header.removesuffix(".hpp")  # an optional part has a header of its name at the top
        return LAYERS.index(stem if stem in LAYERS else header.rpartition("/")[0])

    library = ROOT / "include/apsp"
    includes = {path.relative_to(library).as_posix(): re.findall(r"#include <apsp/(.+)>", path.read_text())
                for path in library.rglob("*.hpp")}
    try:
        graphlib.TopologicalSorter(includes).prepare()
    except graphlib.CycleError as cycle:
        return [f"these headers include each other: {', '.join(cycle.args[1])}"]
    return [f"{header} must not include {other}"
            for header, others in includes.items() for other in others if layer(other) > layer(header)]


def sources_of(compiled: Path) -> list[Path]:
    is_unity = compiled.parent.name == "Unity"
    return [Path(name) for name in re.findall(r'#include "(.+)"', compiled.read_text())] if is_unity else [compiled]


def translation_units(build: Path) -> list[tuple[Path, list[str]]]:
    """Each unit, with the preprocessor and warning flags of all its files."""
    files: dict[str, list[str]] = defaultdict(list)
    flags: dict[str, None] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if "apsp_scheduler_tests" in entry["command"]:
            continue  # it only repeats other targets' files
        if "nanobind-static" in entry["command"]:
            continue  # its flags are not for its users
        command = entry["command"].replace("-isystem ", "-isystem")
        flags.update((word, None) for word in shlex.split(command)
                     if word.startswith(("-I", "-isystem", "-D", "-W")) and "maybe-uninit" not in word)
        for source in sources_of(Path(entry["file"])):
            if source.is_relative_to(build):
                # Of the instantiations, one integer and one real type reach all the code.
                if re.search(r"(int32_t|float)\.cpp$", source.name):
                    files["methods"].append(str(source))
            else:
                folder = source.relative_to(ROOT).parts[0]
                has_main = re.search(r"^int main\(", source.read_text(), re.MULTILINE)
                files[f"{folder}_{source.parent.name}_{source.stem}" if has_main else folder].append(str(source))
    files["unbuilt"] = [str(ROOT / "tests/fuzz/readers.cpp"), str(ROOT / "tests/package/consumer.cpp")]

    units = []
    for name, sources in sorted(files.items(), key=lambda item: -len(item[1])):
        unit = build / f"lint_{name}.cpp"
        unit.write_text("".join(f'#include "{source}" // NOLINT\n' for source in dict.fromkeys(sources)))
        units.append((unit, ["-std=c++20", "-fopenmp", *flags]))
    return units


def tidy(unit: tuple[Path, list[str]]) -> str:
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit[0]), "--", *unit[1]]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.stdout + done.stderr if done.returncode != 0 else ""


def main() -> int:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        faults = layer_faults() + [f for f in pool.map(tidy, translation_units(Path(sys.argv[1]).resolve())) if f]
    print("\n".join(faults) or "lint: clean")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
