"""Seeded graphs as SciPy's compressed rows, and the measures that the Python benchmarks share."""

import ctypes
import importlib
import re
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from report import Cell, Row

np: Any = importlib.import_module("numpy")
sparse: Any = importlib.import_module("scipy.sparse")
scipy: Any = importlib.import_module("scipy.sparse.csgraph")
apsp: Any = importlib.import_module("apsp")

Call = Callable[[], Any]
Matrix = Any
Figures = dict[str, float]


def from_edges(n: int, sources: Any, targets: Any, weights: Any, both_ways: bool = True) -> Matrix:
    """SciPy would add parallel edges up, so only the lightest is kept."""
    if both_ways:
        sources, targets, weights = np.r_[sources, targets], np.r_[targets, sources], np.r_[weights, weights]
    order = np.argsort(weights, kind="stable")
    order = order[np.unique(sources[order].astype(np.int64) * n + targets[order], return_index=True)[1]]
    return sparse.csr_array((weights[order].astype(float), (sources[order].astype(np.int32), targets[order].astype(np.int32))), (n, n))


def from_file(path: Path, undirected: bool = False) -> Matrix:
    graph = apsp.read(path, undirected=undirected, through_zones=True, dtype=float)
    sources, targets, weights = graph.edges
    return from_edges(graph.vertices, sources, targets, weights, graph._undirected)


def _lattice(side: int, diagonals: bool) -> tuple[Any, Any, Any]:
    cells = np.arange(side * side).reshape(side, side)
    steps = [(cells[:, :-1], cells[:, 1:], 1.0), (cells[:-1], cells[1:], 1.0)]
    steps += [(cells[:-1, :-1], cells[1:, 1:], 2**0.5), (cells[:-1, 1:], cells[1:, :-1], 2**0.5)] if diagonals else []
    return (np.concatenate([a.ravel() for a, _, _ in steps]), np.concatenate([b.ravel() for _, b, _ in steps]),
            np.concatenate([np.full(a.size, length) for a, _, length in steps]))


def grid(side: int, kept: float = 1) -> Matrix:
    """Its weights add up exactly, or SciPy would take rounding for a negative cycle."""
    random = np.random.default_rng(1)
    sources, targets, _ = _lattice(side, False)
    chosen = random.random(len(sources)) < kept
    return from_edges(side * side, sources[chosen], targets[chosen], random.integers(1024, 10_240, chosen.sum()) / 1024)


def roads(side: int) -> Matrix:
    """A grid without a third of its streets."""
    return grid(side, 2 / 3)


def raster(side: int) -> Matrix:
    """Cells with eight neighbours, and a cost for crossing each."""
    sources, targets, lengths = _lattice(side, True)
    cost = np.random.default_rng(1).uniform(1, 10, side * side)
    return from_edges(side * side, sources, targets, lengths * (cost[sources] + cost[targets]) / 2)


def neighbours(n: int, dimensions: int, k: int = 10) -> Matrix:
    points = np.random.default_rng(1).random((n, dimensions))
    distances, nearest = importlib.import_module("scipy.spatial").KDTree(points).query(points, k + 1)
    return from_edges(n, np.repeat(np.arange(n), k), nearest[:, 1:].ravel(), distances[:, 1:].ravel())


def components(count: int, side: int = 3) -> Matrix:
    return sparse.csr_array(sparse.kron(sparse.identity(count), grid(side), "csr"))


def seconds(call: Call, repeats: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats


def repeated(repetitions: int, measure: Callable[[], Figures]) -> Row:
    runs = [measure() for _ in range(repetitions)]
    return {column: Cell(tuple(run[column] for run in runs)) for column in runs[0]}


def search_seconds(matrix: Matrix) -> float:
    """The unit of several tables: SciPy's Dijkstra from one source."""
    sources = np.random.default_rng(2).integers(0, matrix.shape[0], 7).tolist()
    return statistics.median(seconds(lambda s=s: scipy.dijkstra(matrix, indices=s)) for s in sources)  # type: ignore[misc]


def peak_bytes(call: Call) -> float:
    """The growth of the resident set, on Linux."""
    def read(name: str) -> float:
        return 1024 * float(re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[0])

    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = read("VmRSS")
    call()
    return read("VmHWM") - before


def check_table(matrix: Matrix, sources: Any, targets: Any, table: Any) -> None:
    np.testing.assert_allclose(table[:3], scipy.dijkstra(matrix, indices=sources[:3])[:, targets], 1e-9)
