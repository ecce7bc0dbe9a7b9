"""Runs the benchmarks, prints their tables, and writes them and a chart to build/results."""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import outside
import report
from report import Cell, Results

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
PROGRAMS = BUILD / "benchmarks"
QUESTIONS = {"csgraph", "calls", "busy", "fronts", "pairs"}
FLOWS = {"betweenness", "loads"}
LIBRARIES = {"networkx", "accepted", "frames"}
IN_PYTHON = {"python", "python_small", *QUESTIONS, *FLOWS, *LIBRARIES}
OUTSIDE = {"mpi", "npy", "build", *IN_PYTHON}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="race on these graphs, and not on the generated ones")
    parser.add_argument("--data", type=Path, metavar="DIR", help="race on every graph in this folder")
    parser.add_argument("--undirected", type=Path, action="append", default=[], metavar="FILE",
                        help="race on this edge list, with each edge both ways")
    parser.add_argument("--generated", action="store_true", help="keep the generated graphs beside the files")
    parser.add_argument("--peers", action="store_true", help="add the table race: Boost.Graph, igraph and SciPy, which it installs")
    parser.add_argument("--list-needs", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--full", action="store_true", help="the papers' sizes; much slower")
    parser.add_argument("--tables", default="methods", metavar="A,B",
                        help=f"all, or some of: {', '.join(report.TABLES)} (default: %(default)s)")
    parser.add_argument("--repetitions", type=int, default=5, metavar="N", help="report the median and the range of so many")
    parser.add_argument("--update-docs", action="store_true", help="also put the results into docs/")
    given = parser.parse_args()
    given.tables = list(report.TABLES) if given.tables == "all" else given.tables.split(",")
    if unknown := set(given.tables) - set(report.TABLES):
        parser.error(f"no such table: {', '.join(unknown)}")
    given.tables += ["race"] if given.peers else []
    for path in [*given.files, *given.undirected, *([given.data] if given.data else [])]:
        if not path.exists():
            parser.error(f"no such file or folder: {path}")
    given.has_files = bool(given.files or given.undirected or given.data)
    return given


def program_for(given: argparse.Namespace) -> str:
    return "apsp_bench_methods" if set(given.tables) - OUTSIDE == {"methods"} and not given.has_files else "apsp_bench"


def list_needs(given: argparse.Namespace) -> list[str]:
    """What bench/run must install and build."""
    tables = set(given.tables)
    needs = {program_for(given): tables - OUTSIDE, "readers": given.has_files, "peers": "race" in tables, "opencl": tables & {"opencl", "kappa"},
             "tool": tables & {"mpi", "npy"} or ("build" in tables and given.full), "python": tables & IN_PYTHON, "aequilibrae": "loads" in tables}
    return [name for name, is_needed in needs.items() if is_needed]


def run_program(given: argparse.Namespace, tables: set[str], scratch: Path) -> tuple[Results, dict[str, str]]:
    files = given.files + (sorted(p for p in given.data.iterdir() if p.is_file()) if given.data else [])
    command = [PROGRAMS / program_for(given), f"--benchmark_filter=^({'|'.join(tables)})/",
               f"--benchmark_repetitions={given.repetitions}",
               "--benchmark_display_aggregates_only", f"--benchmark_out={scratch / 'out.json'}", f"--export={scratch}",
               *(["--full"] if given.full else []), *(["--files-only"] if given.has_files and not given.generated else []),
               *(f"--undirected={p}" for p in given.undirected),
               *(p for p in files if not any(p.samefile(q) for q in given.undirected))]
    sleeping = {"OMP_WAIT_POLICY": "passive"} if "serial" in tables else {}
    subprocess.run(command, stdout=sys.stderr, check=True, env=os.environ | sleeping)
    if not (scratch / "out.json").read_text():
        sys.exit("bench/run: there is no graph to measure")
    output = json.loads((scratch / "out.json").read_text())

    results: Results = defaultdict(lambda: defaultdict(dict))
    for run in output["benchmarks"]:
        if run["run_type"] == "iteration":
            table, row = run["name"].split("/")[:2]
            cells = results[table][row]
            for column, figure, label in (entry.split("=") for entry in run.get("label", "").split(";")[:-1]):
                cells[column] = Cell((*cells.get(column, Cell(())).values, float(figure)), label)
    return results, output["context"]


def describe_run(given: argparse.Namespace, context: dict[str, str]) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    words = [Path(word).name if "/" in word else word for word in sys.argv[1:] if word != "--update-docs"]
    return (f"`{shlex.join(['bench/run', *words])}` on {model[1] if model else 'an unknown CPU'}, "
            f"{context['threads']} threads, {context['isa']}; {given.repetitions} repetitions.")


def main() -> None:
    given = parse_arguments()
    if given.list_needs:
        return print(*list_needs(given), sep="\n")
    results: Results = {}
    context = {"threads": "all", "isa": "widest vectors"}
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for tables in (set(given.tables) - OUTSIDE - {"serial"}, set(given.tables) & {"serial"}):
            if tables:
                found, context = run_program(given, tables, scratch)
                results |= found
        for row, cell in outside.race_scipy(scratch) if "race" in results else []:
            results["race"][row]["SciPy"] = cell
        if "npy" in given.tables:
            results["npy"] = outside.measure_npy(BUILD, scratch, given.repetitions)
        if "mpi" in given.tables:
            results["mpi"] = outside.measure_mpi(BUILD, scratch, given.full, given.repetitions)
        sys.path.insert(0, str(BUILD / "python"))
        if QUESTIONS & set(given.tables):
            import python_questions  # it needs NumPy
            results |= python_questions.measure(given.tables, given.files, given.full, given.repetitions)
        if FLOWS & set(given.tables):
            import python_flows  # it needs NumPy
            results |= python_flows.measure(given.tables, given.files, given.undirected, given.repetitions)
        if LIBRARIES & set(given.tables):
            import python_libraries  # it needs NetworkX
            results |= python_libraries.measure(given.tables, given.repetitions)
        if "python" in given.tables:
            import python_race  # it needs NumPy
            results |= python_race.measure( given.files, given.undirected, given.repetitions)
        if "build" in given.tables:
            results["build"] = outside.measure_builds(ROOT, scratch, given.full, given.repetitions)

    sections = report.render(results, describe_run(given, context))
    folder = BUILD / "results"
    folder.mkdir(parents=True, exist_ok=True)
    text = "\n".join(f"## {table}\n\n{section}" for table, section in sections.items())
    (folder / "results.md").write_text(text)
    print(text)
    for target in [folder, *([ROOT / "docs"] if given.update_docs else [])]:
        if "race" in results:
            report.draw_race(results["race"], target / "race.svg")
    if given.update_docs:
        report.update_pages(ROOT / "docs", sections)


if __name__ == "__main__":
    main()
