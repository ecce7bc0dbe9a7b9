"""The Python module beside SciPy, rustworkx and NetworKit. Each call is timed whole, from its own graph to a float64 matrix."""

import importlib
import time
from pathlib import Path
from typing import Any

from python_graphs import Call, apsp, from_file, np, scipy, sparse
from report import Cell, Row, Table


def race(calls: dict[str, Call], repetitions: int, repeats: int = 1, once: tuple[str, ...] = ()) -> Row:
    """Milliseconds. All must give the same matrix, of which some rows are compared."""
    times: dict[str, list[float]] = {name: [] for name in calls}
    expected = None
    for turn in range(repetitions):
        for name, call in calls.items():
            if turn > 0 and name in once:
                continue
            start = time.perf_counter()
            for _ in range(repeats):
                found = call()
            times[name].append(1e3 * (time.perf_counter() - start) / repeats)
            found = np.array(found[::97])
            found[found > 1e300] = np.inf
            expected = found if expected is None else expected
            np.testing.assert_allclose(found, expected, 1e-9, err_msg=name)
    return {name: Cell(tuple(values)) for name, values in times.items()}


def peers_on(matrix: Any) -> dict[str, Call]:
    rustworkx, networkit = (importlib.import_module(name) for name in ("rustworkx", "networkit"))
    n, edges = matrix.shape[0], matrix.tocoo()
    is_weighted = bool((edges.data != 1).any())
    theirs = rustworkx.PyDiGraph()
    theirs.add_nodes_from(range(n))
    theirs.add_edges_from(list(zip(edges.row.tolist(), edges.col.tolist(), edges.data.tolist(), strict=True)))
    kit = networkit.Graph(n, weighted=is_weighted, directed=True)
    for u, v, w in theirs.weighted_edge_list():
        kit.addEdge(u, v, w)

    def by_rustworkx() -> Any:
        if not is_weighted:
            found = rustworkx.distance_matrix(theirs, null_value=np.inf)
        else:  # its Floyd-Warshall, the one call that returns a matrix, is far slower on these graphs
            found = np.full((n, n), np.inf)
            for u, row in rustworkx.all_pairs_dijkstra_path_lengths(theirs, float).items():
                found[u, np.fromiter(row.keys(), np.intp, len(row))] = np.fromiter(row.values(), float, len(row))
        np.fill_diagonal(found, 0)
        return found

    return {"rustworkx": by_rustworkx, "NetworKit": lambda: networkit.distance.APSP(kit).run().getDistances(asarray=True)}


def measure(files: list[Path], undirected: list[Path], repetitions: int) -> dict[str, Table]:
    ours = importlib.import_module("apsp.csgraph")

    def both_on(graph: Any) -> dict[str, Call]:
        return {"apsp": lambda: ours.shortest_path(graph), "SciPy": lambda: scipy.shortest_path(graph)}

    large: Table = {}
    for path in [*(p for p in files if p not in undirected), *undirected]:
        matrix = from_file(path, path in undirected)
        large[path.stem] = race(both_on(matrix) | peers_on(matrix), repetitions, once=("SciPy", "rustworkx", "NetworKit"))

    random = np.random.default_rng(1)
    bonds = np.triu(random.random((10_000, 30, 30)) < 0.07, 1)
    stack = (bonds | bonds.transpose(0, 2, 1)) * random.uniform(1, 2, bonds.shape)
    one = random.uniform(1, 2, (10, 10)) * (random.random((10, 10)) < 0.4)
    small = {"10,000 matrices of 30 vertices": race({"apsp": lambda: apsp.solve(stack, no_edge=0).distances,
                                                     "SciPy": lambda: np.array([scipy.shortest_path(m) for m in stack])}, repetitions),
             "one array of 10": race(both_on(one), repetitions, 2000),
             "one sparse matrix of 10": race(both_on(sparse.csr_array(one)), repetitions, 2000)}
    return {"python": large, "python_small": small}
