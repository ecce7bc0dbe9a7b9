"""apsp.solve and apsp.Solver."""

import gzip
import os
import pickle
import re
import runpy
from pathlib import Path

import apsp
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from graphs import as_real, check_predecessors, closure, edges_of, random_weights
from numpy.testing import assert_allclose, assert_array_equal

ROOT = Path(__file__).resolve().parent.parent.parent
ROME = Path(os.environ.get("APSP_DATA", ROOT.parent / "shared/data")) / "graphs/rome99.gr"
TYPES = [np.int16, np.int32, np.int64, np.float32, np.float64]
CYCLE = ([0, 1, 2, 2, 0], [1, 2, 1, 3, 4], [2, 3, -7, 1, 6])


def typed(weights, dtype):
    cells = np.where(np.isfinite(weights), weights, 0).astype(dtype)
    cells[np.isinf(weights)] = np.inf if cells.dtype.kind == "f" else np.iinfo(dtype).max
    return cells


def unaligned(cells):
    moved = np.zeros(cells.nbytes + 1, np.uint8)[1:].view(cells.dtype).reshape(cells.shape)
    moved[...] = cells
    return moved


def layouts(cells):
    frozen = cells.copy()
    frozen.flags.writeable = False
    return [cells.copy(), np.asfortranarray(cells), np.repeat(cells, 3, axis=-1)[..., ::3], cells[..., ::-1, ::-1].copy()[..., ::-1, ::-1],
            cells.astype(cells.dtype.newbyteorder()), unaligned(cells), frozen]


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("n", [0, 1, 20, 150])
def test_every_form_keeps_its_type(dtype, n):
    weights = random_weights(n, 0.1, n, negative=True)
    sources, targets, stored = edges_of(weights)
    cells, expected = typed(weights, dtype), closure(weights)
    matrix = scipy.sparse.coo_array((stored.astype(dtype), (sources, targets)), (n, n))
    for graph in [*layouts(cells), np.ma.masked_array(np.where(np.isinf(weights), 1, cells).astype(dtype), np.isinf(weights)), matrix, matrix.tocsc(),
                  apsp.Graph((sources, targets.astype(np.uint8), stored[::-1].astype(dtype)[::-1]), vertices=n)]:
        found = apsp.solve(graph, paths=True)
        assert found.distances.dtype == dtype
        assert_array_equal(as_real(found.distances), expected)
        check_predecessors(weights, expected, found.predecessors, range(n))


@pytest.mark.parametrize("method", apsp.methods)
def test_every_method(method):
    weights = random_weights(130, 0.05, 1)
    found = apsp.solve(weights, method=method, undirected=True)
    assert_array_equal(found.distances, closure(np.minimum(weights, weights.T)))
    assert found.method == method or method in ("auto", "sparsify")


def test_other_numbers():
    assert apsp.solve(np.array([[0, 255], [3, 0]], np.uint8)).distances.tolist() == [[0, 255], [3, 0]]
    assert apsp.solve(np.eye(3, k=1, dtype=bool), dtype=float).distances[0].tolist() == [0, 1, 2]
    assert apsp.solve([[0, 0], [2, 0]], no_edge=0, dtype=np.float32).distances.tolist() == [[0, np.inf], [2, 0]]
    assert apsp.solve([[0, np.nan], [2, 0]], no_edge=np.nan, dtype=np.int16).distances.tolist() == [[0, 32767], [2, 0]]
    assert apsp.solve(([0, 1], [1, 2], [2.5, 7]), weight=None).distance(0, 2) == 2
    assert apsp.solve(np.array([[0, 2**32 - 1], [3, 0]], np.uint32), dtype=float).distance(0, 1) == np.inf


def test_repeated_entries_are_parallel_edges():
    minutes, km = (scipy.sparse.coo_array((values, ([0, 0], [1, 1])), (2, 2)) for values in ([11, 4], [2, 1]))
    found = apsp.solve(minutes, along={"km": km})
    assert (found.distance(0, 1), found.sums["km"][0, 1]) == (4, 1)


def test_out_may_hold_the_values():
    weights, km = random_weights(150, 0.1, 1), np.ones((150, 150))
    expected = apsp.solve(weights, along={"km": km}).sums["km"]
    assert_array_equal(apsp.solve(weights, along={"km": km}, out=km, method="johnson").sums["km"], expected)


def test_an_overflow_counts_only_where_it_is_asked_for():
    solver = apsp.Solver(([0, 1, 2], [1, 2, 3], np.array([5, 2e9, 2e9], np.int32)), paths=True)
    assert (solver.path(0, 1), solver.table([0], [1]).distances.tolist(), solver.within(9.5).distances.tolist()) == ([0, 1], [[5]], [5])


def test_arrays_are_the_results_own():
    found = apsp.solve(random_weights(50, 0.5, 2), paths=True)
    distances, expected = found.distances, found.distances.copy()
    assert not distances.flags.owndata and distances.flags.c_contiguous and distances.flags.writeable
    del found
    apsp.solve(np.zeros((50, 50)), paths=True)
    assert_array_equal(distances, expected)


@pytest.mark.parametrize("paths", [False, True])
def test_out(tmp_path, paths):
    weights = random_weights(140, 0.1, 3)
    mapped = np.lib.format.open_memmap(tmp_path / "D.npy", "w+", float, weights.shape)
    for out in [mapped, *layouts(np.zeros_like(weights))[:-1]]:
        assert apsp.solve(weights, out=out, paths=paths).distances is out
        assert_array_equal(out, closure(weights))
    mapped.flush()
    found = apsp.solve(weights, out=weights, paths=paths)
    assert_array_equal(found.distances, np.load(tmp_path / "D.npy"))


@pytest.mark.parametrize("shape", [(0, 4), (3, 0), (5, 6), (700, 12), (2, 130), (9, 130)])
def test_a_stack(shape):
    count, n = shape
    stack = np.array([random_weights(n, 0.2, seed) for seed in range(count)], np.float32).reshape(count, n, n)
    expected = np.array([closure(weights) for weights in stack]).reshape(stack.shape)
    for cells in layouts(stack):
        assert_array_equal(apsp.solve(cells, threads=3).distances, expected)
    found = apsp.solve(stack, paths=True, out=np.empty_like(stack))
    for i in range(min(count, 3)):
        check_predecessors(stack[-i], found.distances[-i], found.predecessors[-i], range(n))


def test_a_stack_names_its_first_bad_matrix():
    stack = np.ones((900, 8, 8))
    stack[[500, 800], 2, 3] = -5
    with pytest.raises(apsp.NegativeCycleError, match="matrix 500 of") as caught:
        apsp.solve(stack)
    assert caught.value.matrix == 500 and 2 in caught.value.cycle


def test_networkx():
    network = nx.MultiGraph([("b", "a", {"minutes": 2, "km": 9}), ("a", "b", {"minutes": 2, "km": 4}), ("a", (1, 2), {"minutes": 3, "km": 1})])
    network.add_node("far")
    found = apsp.solve(network, weight="minutes", along="km", paths=True)
    assert found.labels == ["b", "a", (1, 2), "far"] and found.distances.dtype == np.int64
    assert (found.distance((1, 2), "b"), found.path((1, 2), "b"), found.path("a", "far")) == (5, [(1, 2), "a", "b"], [])
    assert found.sums["km"][0].tolist() == [0, 4, 5, np.inf]
    with pytest.raises(apsp.NegativeCycleError, match="x -> y -> x") as caught:
        apsp.solve(nx.DiGraph([("x", "y", {"weight": -2}), ("y", "x", {})]))
    assert (pickle.loads(pickle.dumps(caught.value)).cycle, caught.value.weight) == (["x", "y"], -1)


def test_sums_for_arrays():
    sources, targets, minutes, km = [0, 1, 0, 2, 0], [1, 3, 2, 3, 3], [2, 2, 1, 3, 5], [9, 9, 4, 5, 1]
    as_sparse = [scipy.sparse.csc_array((values, (sources, targets)), (4, 4)) for values in (minutes, km)]
    for graph, values in [((sources, targets, minutes), km), as_sparse, (as_sparse[0].toarray(), as_sparse[1].toarray())]:
        assert apsp.solve(graph, along={"km": values}, no_edge=0).sums["km"][0].tolist() == [0, 9, 4, 9]
        assert apsp.Solver(graph, along={"km": values}, no_edge=0, undirected=True).table([3], [0, 1]).sums["km"].tolist() == [[9, 9]]


def test_marked_cycles():
    found = apsp.solve(CYCLE, negative_cycles="mark", paths=True, dtype=float)
    assert found.distances[0].tolist() == [0, -np.inf, -np.inf, -np.inf, 6]
    assert (found.path(0, 3), found.path(1, 1), found.path(0, 4), found.path(0, 0)) == ([], [], [0, 4], [0])


@pytest.mark.parametrize("n", [40, 300])
def test_tables_rows_and_the_nearest(n):
    weights = random_weights(n, 3 / n, n)
    expected = closure(weights)
    solver = apsp.Solver(edges_of(weights), vertices=n, paths=True, memory=2500 * n)
    table = solver.table([7, 3, 7], np.array([5, 0]))
    assert_array_equal(table.distances, expected[np.ix_([7, 3, 7], [5, 0])])
    rows = list(solver.rows())
    assert [row.source for row in rows] == list(range(n))
    assert_array_equal([row.distances for row in rows], expected)
    check_predecessors(weights, expected, np.array([row.predecessors for row in rows]), range(n))
    far = int(np.argmax(np.where(np.isinf(expected[7]), -1, expected[7])))
    route = solver.path(7, far)
    assert weights[route[:-1], route[1:]].sum() == expected[7, far]
    near = [(u, v, d) for u in range(n) for d, v in sorted((expected[u, v], v) for v in range(0, n, 2) if v != u and expected[u, v] < np.inf)[:3]]
    assert list(zip(*solver.nearest(3, targets=range(0, n, 2)), strict=True)) == near


def test_statistics():
    network = nx.connected_watts_strogatz_graph(140, 4, 0.3, seed=1)
    found = apsp.Solver(network).statistics(toward=True, histogram=True)
    assert (found.diameter, found.radius, sum(pairs for _, _, pairs in found.histogram)) == (nx.diameter(network), nx.radius(network), 140 * 139)
    assert_allclose([found.mean_distance, found.global_efficiency], [nx.average_shortest_path_length(network), nx.global_efficiency(network)])
    assert_allclose(found.closeness_toward, list(nx.closeness_centrality(network).values()))


def test_files(tmp_path):
    path = tmp_path / "g.csv.gz"
    path.write_bytes(gzip.compress("from,to,minutes,km\nOslo,Zürich,2,9\nZürich,Lima,3,4\n".encode()))
    found = apsp.solve(path, weight="minutes", along=["km"], undirected=True, paths=True)
    assert (found.path("Lima", "Oslo"), found.sums["km"][2, 0]) == (["Lima", "Zürich", "Oslo"], 13)
    with pytest.raises(apsp.ReadError, match=r"choose one with weight=, or say weight='none'") as caught:
        apsp.read(path)
    assert caught.value.line == 1
    path.write_text("".join(f"{v} {v + 1} {1_600_000_000 + v}\n" for v in range(9)))
    with pytest.warns(UserWarning, match="timestamps"):
        assert apsp.read(path).labels == list(range(10))
    np.save(tmp_path / "g.npy", np.array([[0, 2], [np.inf, 0]], np.float32))
    assert_array_equal(apsp.solve(str(tmp_path / "g.npy")).distances, np.array([[0, 2], [np.inf, 0]], np.float32), strict=True)
    with pytest.raises(FileNotFoundError):
        apsp.solve(tmp_path / "none.gr")


def test_no_path_passes_through_a_zone(tmp_path):
    links = "".join(f"{u} {v} 1 1 {w} ;\n" for u, v, w in [(1, 2, 1), (2, 1, 1), (1, 3, 1), (2, 3, 9), (3, 1, 5)])
    (tmp_path / "net.tntp").write_text("<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 5\n<END OF METADATA>\n" + links)
    graph = apsp.read(tmp_path / "net.tntp", along="length")
    found, solver = apsp.solve(graph, paths=True), apsp.Solver(graph)
    assert found.distances.tolist() == [[0, 1, 1], [1, 0, 9], [5, np.inf, 0]] and found.sums["length"][0, 0] == 0
    assert (found.path(2, 1), found.path(1, 1), solver.table([1, 3], [1]).distances.tolist()) == ([2, 1], [1], [[0], [5]])
    assert [column.tolist() for column in solver.nearest(1)] == [[0, 1, 2], [1, 0, 0], [1, 1, 5]]
    assert solver.nearest(1, [2, 1, 1]).targets.tolist() == [0, 1, 1] and solver.within(2, [1]).targets.tolist() == [1, 2]
    assert apsp.Solver(graph, paths=True).path(2, 1) == [2, 1]
    assert_allclose(solver.statistics().harmonic, [2, 1 + 1 / 9, 1 / 5])


@pytest.mark.skipif(not ROME.exists(), reason="no public data")
def test_rome():
    assert apsp.solve(ROME).distances.sum(dtype=np.int64) == 160839610183


@pytest.mark.parametrize(("error", "cause", "graph", "options"), [
    (ValueError, r"not \(2, 3\)", np.ones((2, 3)), {}),
    (ValueError, "must be square", scipy.sparse.csr_array((2, 3)), {}),
    (TypeError, "not complex128", np.ones((2, 2), complex), {}),
    (TypeError, "not dict", {0: [1]}, {}),
    (TypeError, "not by float64", ([0.5], [1.0]), {"vertices": 2}),
    (TypeError, "dtype must be", np.ones((2, 2)), {"dtype": np.uint8}),
    (TypeError, "out is float32", np.ones((2, 2)), {"out": np.ones((2, 2), np.float32)}),
    (TypeError, "progress must be", np.ones((2, 2)), {"progress": True}),
    (ValueError, "shape", np.ones((2, 2)), {"out": np.ones((3, 3))}),
    (ValueError, "read-only", np.ones((2, 2)), {"out": np.broadcast_to(1.0, (2, 2))}),
    (ValueError, "differ in shape", ([0], [1, 2]), {}),
    (ValueError, "give a matrix as an array", ((0, 1), (1, 0)), {}),
    (ValueError, "vertex -1", ([0], [-1]), {}),
    (ValueError, "vertex 5", ([0], [5]), {"vertices": 3}),
    (ValueError, "vertex 0 to vertex 1.*NaN", [[0, np.nan], [1, 0]], {}),
    (ValueError, "2.5 does not fit int32", [[0, 2.5], [1, 0]], {"dtype": np.int32}),
    (ValueError, "does not fit int64", np.full((2, 2), 2**63, np.uint64), {}),
    (ValueError, "the names are auto", np.ones((2, 2)), {"method": "quick"}),
    (ValueError, "threads", np.ones((2, 2)), {"threads": 0}),
    (ValueError, "has the value -1", ([0], [1]), {"along": {"km": [-1]}}),
    (ValueError, "no attribute 'lenght'", nx.path_graph(2), {"weight": "lenght"}),
    (OverflowError, "overflows i16", ([0, 1], [1, 2], np.array([30000, 30000], np.int16)), {}),
    (MemoryError, "apsp.Solver", ([0], [2_000_000]), {}),
])
def test_errors_name_their_cause(error, cause, graph, options):
    with pytest.raises(error, match=cause):
        apsp.solve(graph, **options)


def test_the_example_and_the_manual(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    runpy.run_path("examples/python/isomap.py", run_name="__main__")
    assert float(capsys.readouterr().out.split()[-1]) > 0.99
    samples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    assert samples
    for sample in samples:
        exec(sample, {})
