"""What a Solver keeps: searches, plans, zones, pairs and new weights."""

import apsp
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from graphs import as_real, closure, edges_of, random_weights
from numpy.testing import assert_array_equal


def grid(side):
    cells = np.arange(side * side).reshape(side, side)
    sources, targets = np.r_[cells[:, :-1].ravel(), cells[:-1].ravel()], np.r_[cells[:, 1:].ravel(), cells[1:].ravel()]
    return sources, targets, np.random.default_rng(1).integers(1, 9, len(sources)).astype(float)


@pytest.mark.parametrize("method", ["auto", "elimination", "multi-source", "blocked"])
def test_pairs_keep_their_order_and_name_their_edges(method):
    weights = random_weights(150, 0.02, 1, negative=True)
    sources, targets, lengths = edges_of(weights)
    solver = apsp.Solver((sources, targets, lengths), vertices=150, method=method, paths=True, along={"twice": 2 * np.ones(len(lengths))})
    starts, ends = np.random.default_rng(2).integers(0, 150, (2, 2000))
    found = solver.pairs(starts, ends)
    assert_array_equal(found.distances, closure(weights)[starts, ends])
    assert np.isinf(found.distances).any()
    for i in range(200):
        edges, path = found.edges[found.edge_offsets[i]:found.edge_offsets[i + 1]], found.path(i)
        if np.isinf(found.distances[i]):
            assert path == [] and len(edges) == 0 and np.isinf(found.sums["twice"][i])
            continue
        assert path == [starts[i], *targets[edges]] and path[:-1] == list(sources[edges]) and path[-1] == ends[i]
        assert lengths[edges].sum() == found.distances[i] and found.sums["twice"][i] <= 2 * len(edges)


def test_pairs_by_label_and_their_errors():
    solver = apsp.Solver(nx.Graph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 3})]), paths=True)
    found = solver.pairs(["c", "a"], ["a", "a"])
    assert found.distances.tolist() == [5, 0] and found.path(0) == ["c", "b", "a"] and found.edges.tolist() == [1, 0]
    assert len(solver.pairs([], []).distances) == 0
    with pytest.raises(apsp.InvalidInputError, match="no vertex 'x'"):
        solver.pairs(["a"], ["x"])
    with pytest.raises(apsp.InvalidInputError, match="1 sources but 2 targets"):
        solver.pairs(["a"], ["b", "c"])
    with pytest.raises(apsp.InvalidInputError, match="paths=True"):
        apsp.Solver(([0], [1])).pairs([0], [1]).path(0)


@pytest.mark.parametrize("form", ["edges", "csr", "coo", "matrix"])
@pytest.mark.parametrize("undirected", [False, True])
def test_new_weights_follow_the_edges(form, undirected):
    weights = random_weights(60, 0.05, 3)
    sources, targets, lengths = edges_of(weights)
    stored = scipy.sparse.coo_array((lengths, (sources, targets)), (60, 60))
    data = {"edges": (sources, targets, lengths), "csr": stored.tocsr(), "coo": stored, "matrix": weights}[form]
    solver = apsp.Solver(data, method="elimination", undirected=undirected, vertices=60)
    sources, targets, _ = solver.graph.edges
    random = np.random.default_rng(4)
    for closed in (0.5, 0, 0.9):
        new = np.where(random.random(len(sources)) < closed, np.inf, random.integers(0, 50, len(sources)))
        expected = np.full((60, 60), np.inf)
        expected[sources, targets] = new
        solver.reweight(new)
        new[:] = 0  # it has its own copy
        assert_array_equal(solver.table().distances, closure(np.minimum(expected, expected.T) if undirected else expected))


def test_bad_new_weights_change_nothing():
    solver = apsp.Solver(([0, 1, 2], [1, 2, 0], np.array([1, 1, 1], np.int32)))
    solver.reweight([2, 3, np.inf])
    for weights, error, words in (([1, 1], apsp.InvalidInputError, "shape"), ([1, 1, 0.5], apsp.InvalidInputError, "dtype=float"),
                                  ([1, 1, np.nan], apsp.InvalidInputError, "nan"), ([1, 1, -3], apsp.NegativeCycleError, "negative cycle")):
        with pytest.raises(error, match=words):
            solver.reweight(weights)
    assert as_real(solver.pairs([0, 2], [2, 0]).distances).tolist() == [5, np.inf]


def test_an_undirected_file_has_one_weight_for_each_line(tmp_path):
    (tmp_path / "g.csv").write_text("from,to,km\na,b,1\nb,c,2\n")
    solver = apsp.Solver(tmp_path / "g.csv", undirected=True)
    solver.reweight([10, 20])
    assert solver.pairs(["c"], ["a"]).distances.tolist() == [30]


def test_a_solver_says_when_it_has_prepared_and_why():
    solver = apsp.Solver(grid(60), undirected=True, paths=True)
    assert solver.method == "auto" and solver.explain().method == "elimination"
    methods = []
    for v in range(200):
        assert solver.path(v, 3599 - v)[-1] == 3599 - v
        methods.append(solver.method)
    assert methods[0] == "johnson" and methods[-1] == "elimination" and methods == sorted(methods, reverse=True)
    assert {"johnson", "blocked"} < {name for name, _, _ in solver.explain().candidates} and "elimination" in str(solver.explain())


def test_a_search_from_many_seeds():
    found = apsp.Solver(([0, 1, 2, 3], [1, 2, 3, 4], [1, 1, 5, 1]), undirected=True, paths=True, vertices=6).search([0, 4], limit=1.5)
    assert as_real(found.distances).tolist() == [0, 1, np.inf, 1, 0, np.inf]
    assert found.predecessors.tolist() == [-1, 0, -1, 4, -1, -1] and found.nearest_seeds.tolist() == [0, 0, -1, 4, 4, -1]


def test_no_path_passes_through_a_zone():
    network = nx.Graph([("a", "z", {"weight": 1}), ("z", "b", {"weight": 1}), ("a", "b", {"weight": 5})])
    assert apsp.solve(network, zones=["z"]).distances.tolist() == [[0, 1, 5], [1, 0, 1], [5, 1, 0]]
    assert apsp.Solver(nx.to_scipy_sparse_array(network), zones=[1], paths=True).path(0, 2) == [0, 2]
