"""The measurements that cannot be made inside the benchmark program."""

import json
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from report import Cell, Table


def race_scipy(folder: Path) -> Iterator[tuple[str, Cell]]:
    """Times SciPy on the graphs that the race exported, and checks it by their known rows."""
    try:
        import numpy as np
        import scipy
        from scipy.sparse.csgraph import shortest_path
    except ImportError:
        print("skipping SciPy, which is not installed", file=sys.stderr)
        return
    for path in sorted(folder.glob("*.graph")):
        values = np.fromfile(path)
        n, m = int(values[0]), int(values[1])
        edges = values[2:2 + 3 * m].reshape(m, 3)
        # SciPy would add parallel edges up, so only the lightest is kept.
        edges = edges[np.argsort(edges[:, 2], kind="stable")]
        edges = edges[np.unique(edges[:, 0] * n + edges[:, 1], return_index=True)[1]]
        matrix = scipy.sparse.csr_matrix((edges[:, 2], (edges[:, 0].astype(np.int32), edges[:, 1].astype(np.int32))), shape=(n, n))
        start = time.perf_counter()
        distances = shortest_path(matrix)
        seconds = time.perf_counter() - start
        for known in values[2 + 3 * m:].reshape(-1, n + 1):
            np.testing.assert_allclose(distances[int(known[0])], known[1:])
        yield path.stem, Cell((1000 * seconds,), scipy.__version__)


def measure_mpi(build: Path, scratch: Path, full: bool, repetitions: int) -> Table:
    subprocess.run(["cmake", "-DAPSP_USE_MPI=ON", build], stdout=sys.stderr, check=True)
    if subprocess.run(["cmake", "--build", build, "--target", "apsp_tool", "apsp_mpi_tool"], stdout=sys.stderr).returncode:
        print("skipping MPI, which is not installed", file=sys.stderr)
        return {}
    environment = os.environ | {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                                "OMPI_MCA_rmaps_base_oversubscribe": "1"}
    graph = scratch / "weights.npy"

    def output_of(*command: object) -> str:
        return subprocess.run([str(word) for word in command], env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout

    def generate(n: int) -> None:
        output_of(build / "apsp", "generate", "complete", "--vertices", n, "--max-weight", 100_000, "-o", graph)

    solve = ["solve", graph, "--method", "blocked", "--json", "--threads"]
    n = 4800 if full else 2400
    generate(n)
    pairs = [(json.loads(output_of(build / "apsp", *solve, 2)), json.loads(output_of("mpirun", "-n", 2, build / "apsp-mpi", *solve, 1)))
             for _ in range(repetitions)]
    if any(single["distance_sum"] != ranks["distance_sum"] for single, ranks in pairs):
        raise RuntimeError("the ranks disagree with the single process")
    single_time, ranks_time = (statistics.median(pair[i]["seconds"]["solve"] for pair in pairs) for i in (0, 1))
    table = {f"n = {n}: one process, two threads (s)": single_time, f"n = {n}: two ranks, one thread each (s)": ranks_time,
             f"n = {n}: speed of the ranks (%)": 100 * single_time / ranks_time}

    n = 12_000 if full else 6000
    generate(n)
    # Each rank runs under a Python that then reports its child's peak.
    wrapper = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
               "sys.stdout.write('peak %d ' % resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)")
    printed = output_of("mpirun", "-n", 4, sys.executable, "-c", wrapper, build / "apsp-mpi", *solve, 1, "-o", scratch / "D.npy")
    peak = max(1024 * int(kilobytes) for kilobytes in re.findall(r"peak (\d+)", printed))
    sent = int(re.findall(r'"bytes_sent": (\d+)', printed)[0])
    table[f"n = {n}, four ranks: peak of a rank (% of the matrix)"] = 100 * peak / (4 * n * n)
    table[f"n = {n}, four ranks: sent (MB)"] = sent / 1e6
    return {row: {"value": Cell((value,))} for row, value in table.items()}


def measure_npy(build: Path, scratch: Path, repetitions: int) -> Table:
    """The tool's whole run on a complete graph, in the page cache."""
    n, graph, table = 4800, scratch / "weights.npy", {}
    for kind, size, heaviest in (("i32", 4, 400_000), ("i64", 8, 400_000_000)):  # the weights decide the type
        subprocess.run([build / "apsp", "generate", "complete", "--vertices", str(n), "--max-weight", str(heaviest), "-o", graph],
                       stdout=sys.stderr, check=True)
        for method in ("blocked", "auto"):
            runs = []
            for _ in range(repetitions):
                start = time.perf_counter()
                with subprocess.Popen([build / "apsp", "solve", graph, "--method", method, "--json"], stdout=subprocess.PIPE) as tool:
                    reading = json.load(tool.stdout)["seconds"]["read"]
                    kilobytes = os.wait4(tool.pid, 0)[2].ru_maxrss
                runs.append((1000 * reading, 1000 * (time.perf_counter() - start), 1024 * kilobytes / (size * n * n)))
            table[f"{kind}, {method}"] = dict(zip(("reading", "run", "peak"), map(Cell, zip(*runs))))
    return table


def measure_builds(root: Path, scratch: Path, full: bool, repetitions: int) -> Table:
    def seconds_for(*command: object) -> float:
        start = time.perf_counter()
        subprocess.run([str(word) for word in command], check=True, stdout=sys.stderr)
        return time.perf_counter() - start

    def compile_time(body: str, *flags: str) -> float:
        (scratch / "one.cpp").write_text(body)
        return seconds_for("c++", "-std=c++20", "-O2", "-fopenmp", *flags, f"-I{root}/include", "-c", scratch / "one.cpp", "-o", scratch / "one.o")

    call = "#include <apsp/apsp.hpp>\nfloat f(const apsp::graph<float>& g) { return apsp::solve(g%s).distance(0, 1); }\n"
    regex = "#include <regex>\nbool f(const char* s) { return std::regex_match(s, std::regex(s)); }\n"
    files = {"`solve(g)` with `apsp::compiled`": (call % "", "-DAPSP_COMPILED"), "`solve(g)`, header-only": (call % "",),
             "`solve(g, blocked{})`, header-only": (call % ", apsp::blocked{}",), "regex": (regex,)}
    rounds = [[compile_time(*file) for file in files.values()] for _ in range(repetitions)]
    times = dict(zip(files, map(Cell, zip(*rounds))))
    scale = times.pop("regex")
    table = {name: {"seconds": cell, "regex": scale} for name, cell in times.items()}
    if full:
        seconds_for("cmake", "-S", root, "-B", scratch / "build", "-G", "Ninja")
        table["the tool, from nothing"] = {"seconds": Cell((seconds_for("cmake", "--build", scratch / "build", "--parallel", os.cpu_count()),))}
    return table
