"""Questions smaller than the whole matrix, from Python. Most are timed in searches: SciPy's Dijkstra from one source, in the same repetition."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import python_graphs as graphs
from python_graphs import Call, Figures, Matrix, apsp, np, peak_bytes, repeated, scipy, search_seconds, seconds
from report import Cell, Row, Table


def scattered(matrix: Matrix, count: int) -> Any:
    return np.random.default_rng(count).integers(0, matrix.shape[0], (2, count))


def call_shapes(n: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """As far as SciPy answers them within seconds."""
    some = [np.linspace(n // 2, n - 1, count).astype(np.int32) for count in (4, 32) if count <= n and n * count <= 4e6]
    options: list[dict[str, Any]] = [{}, {"return_predecessors": True}, {"unweighted": True}, {"directed": False}]
    for more in options:
        for indices in [n // 2, *some, *([None] if n <= 1000 else [])]:
            yield "dijkstra", {"indices": indices, **more}
            yield "dijkstra", {"indices": indices, "limit": 20, **more}
            yield from ((name, {"indices": indices, **more}) for name in ("shortest_path", "johnson", "bellman_ford") if n <= 100 or name[0] == "s")
        yield from (("dijkstra", {"indices": np.linspace(0, n - 1, 8).astype(np.int32), "min_only": True, **limit, **more}) for limit in ({}, {"limit": 20}))
        yield from [("floyd_warshall", more)] if n <= 100 else []


def drop_in(matrix: Matrix, repetitions: int) -> Row:
    times, memories, one_source = [], [], 0.0
    for name, arguments in call_shapes(matrix.shape[0]):
        ours, theirs = (partial(getattr(module, name), matrix, **arguments) for module in (import_module("apsp.csgraph"), scipy))
        found, expected = ours(), theirs()
        np.testing.assert_allclose(*((r[0] if isinstance(r, tuple) else r) for r in (found, expected)), 1e-9)
        del found, expected
        repeats = int(0.002 / seconds(theirs)) + 1
        times.append(statistics.median(seconds(ours, repeats) / seconds(theirs, repeats) for _ in range(repetitions)))
        one_source = one_source or times[0]
        memories += [peak_bytes(ours) / peak_bytes(theirs)] if matrix.shape[0] > 100_000 else []
    figures = {"calls": len(times), "one source": one_source, "median": statistics.median(times), "worst": max(times)}
    return {name: Cell((value,)) for name, value in (figures | ({"worst memory": max(memories)} if memories else {})).items()}


def one_pair_calls(matrix: Matrix) -> Figures:
    search, solver = search_seconds(matrix), apsp.Solver(matrix)
    times = [seconds(partial(solver.table, [u], [v])) / search for u, v in scattered(matrix, 600).T]
    return {"600 calls": sum(times), "the call that prepares": times.index(max(times)) + 1, "slowest after it": max(times[times.index(max(times)) + 1:])}


def beside_busy_processes(call: Callable[..., Any], repetitions: int) -> Row:
    others = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(2 * (os.cpu_count() or 1))]
    try:
        repeats = int(0.3 / seconds(partial(call, threads=1))) + 1
        return repeated(repetitions, lambda: {name: 1e3 * seconds(partial(call, threads=threads), repeats)
                                              for name, threads in (("default", None), ("one thread", 1))})
    finally:
        for other in others:
            other.kill()
            other.wait()


def table_by_elimination(matrix: Matrix, size: int) -> Figures:
    sources, targets = scattered(matrix, size)
    search, found = search_seconds(matrix), []

    def solve(threads: int | None = None) -> None:
        found.append(apsp.Solver(matrix, method="elimination", threads=threads).table(sources, targets).distances)

    peak = peak_bytes(solve)
    graphs.check_table(matrix, sources, targets, found.pop())
    busy = time.process_time()
    both = seconds(partial(solve, 2))
    idle = 2 * both - (time.process_time() - busy)
    whole = seconds(solve)
    return {"ms": 1e3 * whole, "searches": whole / search, "peak MB": peak / 1e6, "serial": idle, "one thread": seconds(partial(solve, 1))}


def pairs_and_weights(matrix: Matrix) -> Figures:
    few, many, search = scattered(matrix, 300), scattered(matrix, 200_000), search_seconds(matrix)
    weights = matrix.data * np.random.default_rng(3).uniform(1, 2, matrix.nnz)
    solver, with_paths = apsp.Solver(matrix), apsp.Solver(matrix, paths=True)

    def again() -> None:
        solver.reweight(weights)
        solver.pairs(*few)

    figures = {"search": 1e3 * search, "new solver": seconds(lambda: apsp.Solver(matrix).pairs(*few)) / search}
    found = solver.pairs(*few).distances
    np.testing.assert_allclose(found[:3], scipy.dijkstra(matrix, indices=few[0, :3])[range(3), few[1, :3]], 1e-9)
    figures["new weights"] = statistics.median(seconds(again) for _ in range(3)) / search
    figures["pairs"] = many.shape[1] * search / seconds(lambda: apsp.Solver(matrix).pairs(*many))
    figures["with paths"] = 20_000 * search / seconds(lambda: with_paths.pairs(*many[:, :20_000]))
    figures["`path` calls"] = 300 * search / seconds(lambda: [with_paths.path(u, v) for u, v in few.T.tolist()])
    alone = apsp.Solver(matrix, method="elimination", threads=1)
    alone.pairs(*few)
    return figures | {"µs a pair, one thread": 1e6 * seconds(partial(alone.pairs, *many[:, :20_000])) / 20_000}


def measure(wanted: list[str], files: list[Path], full: bool, repetitions: int) -> dict[str, Table]:
    def each(cases: dict[str, Call], row_of: Callable[[Any], Row]) -> Callable[[], Table]:
        return lambda: {name: row_of(make()) for name, make in cases.items()}

    def several(figures_of: Callable[[Any], Figures]) -> Callable[[Any], Row]:
        return lambda given: repeated(repetitions, partial(figures_of, given))

    grids: dict[str, Call] = {f"grid of {side * side:,}": partial(graphs.grid, side) for side in (3, 10, 31, 100, 400, 1000)}
    meshes: dict[str, Call] = {
        "500 x 500 grid": partial(graphs.grid, 500), "400 x 400 raster": partial(graphs.raster, 400),
        "100,000 points in the plane": partial(graphs.neighbours, 100_000, 2), "12,000 points in space": partial(graphs.neighbours, 12_000, 3),
        "250,000 crossings": partial(graphs.roads, 500)}
    larger: dict[str, Call] = {
        "1580 x 1580 grid": partial(graphs.grid, 1580), "1265 x 1265 raster": partial(graphs.raster, 1265),
        "1,000,000 points in the plane": partial(graphs.neighbours, 1_000_000, 2), "120,000 points in space": partial(graphs.neighbours, 120_000, 3),
        "2,500,000 crossings": partial(graphs.roads, 1581)}
    roads: dict[str, Call] = {path.stem: partial(graphs.from_file, path) for path in files}
    roads |= {f"{side * side:,} crossings": partial(graphs.roads, side) for side in (182, 500, 708, *([2236] if full else []))}
    solves: dict[str, Call] = {
        "complete, 300": lambda: partial(apsp.solve, np.random.default_rng(1).uniform(1, 3, (300, 300))),
        "complete, 1,500": lambda: partial(apsp.solve, np.random.default_rng(1).uniform(1, 3, (1500, 1500))),
        "grid of 400": lambda: partial(apsp.solve, graphs.grid(20)), "raster of 4,900": lambda: partial(apsp.solve, graphs.raster(70))}
    tables = {
        "csgraph": each(grids | {"20,000 grids of 9": partial(graphs.components, 20_000)}, lambda matrix: drop_in(matrix, repetitions)),
        "calls": each({"140 x 140 raster": partial(graphs.raster, 140)}, several(one_pair_calls)),
        "busy": each(solves, lambda call: beside_busy_processes(call, repetitions)),
        "fronts": lambda: each(meshes | (larger if full else {}), several(lambda matrix: table_by_elimination(matrix, 64)))()
        | each({"700 x 700 raster, 2000 x 2000": partial(graphs.raster, 700)}, several(lambda matrix: table_by_elimination(matrix, 2000)))(),
        "pairs": each(roads, several(pairs_and_weights))}
    return {name: make() for name, make in tables.items() if name in wanted}
