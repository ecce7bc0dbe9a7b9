"""What the manual of release ae00b85 names in Python, used as it says. Never edit this file."""

import apsp
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from apsp import csgraph

X = 2**31 - 1
EDGES = [0, 0, 1, 2, 3], [1, 2, 3, 3, 2], np.array([4, 1, -1, 5, 5], np.int32)
DISTANCES = [[0, 4, 1, 3, X], [X, 0, 4, -1, X], [X, X, 0, 5, X], [X, X, 5, 0, X], [X, X, X, X, 0]]
CHAIN = np.array([[0, 4, 0], [0, 0, 5], [0, 0, 0]])
NETWORK = "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 3\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n1 2 0 7 1 ;\n2 3 0 8 1 ;\n1 3 0 9 5 ;\n"


def test_in_the_place_of_scipy():
    for graph in (CHAIN, scipy.sparse.csr_array(CHAIN)):
        for name in ("shortest_path", "floyd_warshall", "dijkstra", "bellman_ford", "johnson"):
            distances, before = getattr(csgraph, name)(graph, return_predecessors=True)
            assert distances.dtype == np.float64 and distances[0].tolist() == [0, 4, 9] and before[0].tolist() == [-9999, 0, 1]
        assert csgraph.dijkstra(graph, directed=False, indices=[2], limit=5).tolist() == [[np.inf, 5, 0]]
        assert [part.tolist() for part in csgraph.dijkstra(graph, indices=[0, 1], min_only=True, return_predecessors=True)] == \
               [[0, 0, 5], [-9999, -9999, 1], [0, 1, 1]]
    with pytest.warns(UserWarning, match="negative"):
        assert csgraph.dijkstra(CHAIN * [1, 1, -1], indices=0).tolist() == [0, 4, -1]
    with pytest.raises(csgraph.NegativeCycleError):
        csgraph.johnson(-CHAIN, directed=False)
    assert csgraph.connected_components(CHAIN)[0] == 1


def test_solve():
    seen = []
    r = apsp.solve(EDGES, vertices=5, method="auto", paths=True, along={"km": [1, 2, 3, 4, 5]}, threads=2, progress=seen.append)
    assert isinstance(r, apsp.Result) and r.distances.tolist() == DISTANCES and r.distances.dtype == np.int32 and seen[-1] == 1
    assert r.path(0, 3) == [0, 1, 3] and r.distance(0, 3) == 3 and r.predecessors[0, 3] == 1 and r.sums["km"][0, 3] == 4
    assert r.labels is None and r.method in apsp.methods
    for method in apsp.methods:
        out = np.empty((5, 5), np.int32)
        assert apsp.solve(EDGES, vertices=5, method=method, out=out).distances is out and out.tolist() == DISTANCES


def test_forms_of_a_graph(tmp_path):
    assert apsp.solve(CHAIN, no_edge=0, undirected=True, dtype=np.float32).distance(2, 0) == 9
    assert apsp.solve(scipy.sparse.coo_array(CHAIN), weight=None).distance(0, 2) == 2
    assert apsp.solve(scipy.sparse.csr_array(CHAIN), along={"toll": 2 * CHAIN}).sums["toll"][0, 2] == 18
    assert apsp.solve(np.stack([CHAIN > 0] * 3)).distances[:, 0, 2].tolist() == [2, 2, 2]
    assert apsp.solve(apsp.Graph(([0, 1], [1, 2]))).distance(0, 2) == 2

    towns = nx.Graph([("a", "b", {"min": 2, "km": 3}), ("b", "c", {"min": 4, "km": 1})])
    r = apsp.solve(towns, weight="min", along="km", paths=True)
    assert r.labels == ["a", "b", "c"] and r.path("c", "a") == ["c", "b", "a"] and r.sums["km"][2, 0] == 4

    (tmp_path / "net.tntp").write_text(NETWORK)
    r = apsp.solve(tmp_path / "net.tntp", along=["length"], paths=True)
    assert r.labels == [1, 2, 3] and r.distances[0].tolist() == [0, 1, 5] and r.path(1, 3) == [1, 3] and r.sums["length"][0, 2] == 9
    assert apsp.solve(apsp.read(tmp_path / "net.tntp", through_zones=True)).distance(1, 3) == 2
    assert apsp.Solver(tmp_path / "net.tntp").nearest(2, [1]).targets.tolist() == [1, 2]


def test_a_solver():
    solver = apsp.Solver(EDGES, vertices=5, method="auto", paths=True, negative_cycles="error", threads=2, memory=1e8, along={"km": [1] * 5})
    table = solver.table([0, 1], [3, 4])
    assert isinstance(table, apsp.Row) and table.source == [0, 1] and table.distances.tolist() == [[3, X], [-1, X]]
    assert table.predecessors.tolist() == [[1, -1], [1, -1]] and table.sums["km"][0, 0] == 2
    assert [row.distances.tolist() for row in solver.rows()] == DISTANCES and next(solver.rows([2], [3])).source == 2
    assert solver.path(0, 3) == [0, 1, 3] and solver.path(0, 4) == [] and solver.graph.labels is None
    near = solver.within(3, [0])
    assert isinstance(near, apsp.Pairs) and [near.sources.tolist(), near.targets.tolist(), near.distances.tolist()] == [[0, 0], [2, 3], [1, 3]]
    sources, targets, distances = solver.nearest(1, [0, 2], [1, 3])
    assert (sources.tolist(), targets.tolist(), distances.tolist()) == ([0, 2], [3, 3], [3, 5])
    figures = solver.statistics(toward=True, histogram=True)
    assert isinstance(figures, apsp.Statistics) and (figures.diameter, figures.radius, figures.mean_distance, figures.reachable_pairs) == (5, 0, 3, 7)
    assert figures.eccentricity[0] == 4 and figures.harmonic[2] == 0.2 and figures.closeness_toward[1] == 1 / 16 and figures.histogram[0] == (-1, 0, 1)


def test_errors(tmp_path):
    with pytest.raises(apsp.NegativeCycleError) as cycle:
        apsp.solve(([0, 1], [1, 0], [1, -2]))
    assert (cycle.value.cycle, cycle.value.weight) == ([0, 1], -1) and isinstance(cycle.value, apsp.Error)
    assert apsp.solve(([0, 1], [1, 0], [1.0, -2]), negative_cycles="mark").distance(0, 1) == -np.inf
    with pytest.raises(apsp.DistanceOverflowError) as overflow:
        apsp.solve(([0, 1], [1, 2], [20_000, 20_000]), dtype=np.int16)
    assert overflow.value.pair == (0, 2) and isinstance(overflow.value, OverflowError)
    with pytest.raises(apsp.OutOfMemoryError) as memory:
        apsp.Solver(([0], [99_999]), memory=1000).statistics()
    assert memory.value.cause == "budget" and isinstance(memory.value, MemoryError)
    with pytest.raises(apsp.CancelledError):
        apsp.solve(EDGES, progress=lambda done: False)
    with pytest.raises(apsp.InvalidInputError) as bad:
        apsp.solve(np.array([[[0, 1], [1, 0]], [[0, np.nan], [1, 0]]]))
    assert bad.value.matrix == 1 and isinstance(bad.value, ValueError)
    (tmp_path / "g.gr").write_text("p sp 2 1\na 1 3 1\n")
    with pytest.raises(apsp.ReadError) as unread:
        apsp.read(tmp_path / "g.gr")
    assert unread.value.line == 2
    with pytest.raises(TypeError):
        apsp.solve(object())
