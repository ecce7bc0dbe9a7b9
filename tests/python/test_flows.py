"""Betweenness and loads: against exact fractions, igraph and published flows."""

import os
import runpy
from fractions import Fraction
from pathlib import Path

import apsp
import igraph
import networkx as nx
import numpy as np
import pytest
from graphs import closure
from numpy.testing import assert_allclose, assert_array_equal

ROOT = Path(__file__).resolve().parent.parent.parent
DATA = Path(os.environ.get("APSP_DATA", ROOT.parent / "shared/data"))


def exact_betweenness(n, edges):
    """Brandes's method, for positive weights."""
    vertices, flows = [Fraction()] * n, [Fraction()] * len(edges)
    weights = np.full((n, n), np.inf)
    for u, v, w in edges:
        weights[u, v] = min(weights[u, v], w)
    for source, distance in enumerate(closure(weights)):
        tight = sorted((i for i, (u, v, w) in enumerate(edges) if distance[u] + w == distance[v] < np.inf), key=lambda i: distance[edges[i][0]])
        paths, onward = [int(v == source) for v in range(n)], [Fraction()] * n
        for i in tight:
            paths[edges[i][1]] += paths[edges[i][0]]
        for i in reversed(tight):
            u, v, _ = edges[i]
            flow = Fraction(paths[u], paths[v]) * (1 + onward[v])
            flows[i], onward[u] = flows[i] + flow, onward[u] + flow
            vertices[u] += flow if u != source else 0
    return np.array(vertices, float), np.array(flows, float)


@pytest.mark.parametrize("seed", range(12))
def test_exact_fractions_in_any_order_of_the_edges(seed):
    random = np.random.default_rng(seed)
    n = int(random.integers(2, 70))
    sources, targets, weights = *random.integers(0, n, (2, 3 * n)), random.integers(1, 4, 3 * n)
    vertices, edges = exact_betweenness(n, list(zip(sources, targets, weights, strict=True)))
    for method, threads in (("auto", 1), ("elimination", 3)):
        order = random.permutation(3 * n)
        found = apsp.Solver((sources[order], targets[order], weights[order] / 10), vertices=n, method=method, threads=threads).betweenness()
        assert_allclose(found.vertices, vertices, 1e-12)
        assert_allclose(found.edges, edges[order], 1e-12)


@pytest.mark.parametrize(("name", "undirected"), [("rome99.gr", False), ("USpowerGrid_4941.mtx", True), ("email-Eu-core.txt", False)])
def test_real_graphs_against_igraph(name, undirected):
    if not (DATA / "graphs" / name).exists():
        pytest.skip("the public data is not here")
    solver = apsp.Solver(DATA / "graphs" / name)
    sources, targets, weights = solver.graph.edges
    theirs = igraph.Graph(solver.graph.vertices, np.c_[sources, targets].tolist(), directed=not undirected)
    found = solver.betweenness()
    assert_allclose(found.vertices, theirs.betweenness(weights=weights.tolist()), 1e-9)
    assert_allclose(found.edges, theirs.edge_betweenness(weights=weights.tolist()), 1e-9)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_normalized_and_for_some_pairs_as_in_networkx(kind):
    network = kind(nx.karate_club_graph())
    solver = apsp.Solver(network)
    found = solver.betweenness(normalized=True)
    assert_allclose(found.vertices, list(nx.betweenness_centrality(network, weight="weight").values()))
    assert_allclose(found.edges, list(nx.edge_betweenness_centrality(network, weight="weight").values()))
    sources, targets = [0, 5, 20], [33, 16, 5]
    theirs = igraph.Graph.from_networkx(network)
    assert_allclose(solver.betweenness(sources, targets).vertices, theirs.betweenness(weights="weight", sources=sources, targets=targets))


@pytest.mark.parametrize("along", [{}, {"km": np.ones((3, 3))}])
def test_an_undirected_matrix_counts_each_edge_once(along):
    weights = np.array([[0, 1, np.inf], [1, 0, 1], [np.inf, 1, 0]])
    solver = apsp.Solver(weights, undirected=True, along=along)
    found = solver.betweenness()
    assert found.vertices.tolist() == [0, 1, 0] and found.edges.tolist() == [[0, 2, 0], [2, 0, 2], [0, 2, 0]]
    assert solver.loads([5], [0], [1]).tolist() == [[0, 5, 0], [5, 0, 0], [0, 0, 0]]


@pytest.mark.parametrize("form", ["csr", "coo"])
def test_a_symmetric_sparse_matrix_has_no_parallel_edges(form):
    network = nx.karate_club_graph()
    solver = apsp.Solver(nx.to_scipy_sparse_array(network, format=form), undirected=True)
    found, expected = solver.betweenness(), nx.edge_betweenness_centrality(network, weight="weight", normalized=False)
    assert_allclose(found.vertices, list(nx.betweenness_centrality(network, weight="weight", normalized=False).values()))
    assert_allclose(found.edges, [expected[min(u, v), max(u, v)] for u, v, _ in zip(*solver.graph.edges, strict=True)])


def test_forms_of_demand():
    solver = apsp.Solver(([0, 1, 0, 2, 3], [1, 3, 2, 3, 4], [1.0, 1, 1, 1, 1]))
    demand = np.array([[10, 2], [0, 4]])
    assert_array_equal(solver.loads(demand, [0, 1], [3, 4]), [6, 10, 6, 6, 6])
    assert_array_equal(solver.loads(np.asfortranarray(demand, float)[::-1], [1, 0], [3, 4]), [6, 10, 6, 6, 6])
    assert_array_equal(solver.loads([10, 2, 4, 7], [0, 0, 1, 2], [3, 4, 4, 2]), [6, 10, 6, 6, 6])
    assert_array_equal(solver.loads([demand, 2 * demand], [0, 1], [3, 4])[1], [12, 20, 12, 12, 12])
    assert_array_equal(solver.loads({"cars": [2], "vans": [4]}, [0], [3])["vans"], [2, 2, 2, 2, 0])
    solver.reweight([np.inf, 1, 1, 1, 1])
    with pytest.warns(apsp.UnservedDemandWarning, match="demand of 3 has no path") as told:
        assert_array_equal(solver.loads([3, 1], [0, 0], [1, 3]), [0, 0, 1, 1, 0])
    assert (told[0].message.total, told[0].message.pairs) == (3, 1)
    with pytest.raises(apsp.InvalidInputError, match="row 0, column 1"):
        solver.loads([[1, np.nan]], [0], [1, 2])
    with pytest.raises(apsp.InvalidInputError, match="shape"):
        solver.loads(5, [0], [1])


def test_the_busiest_streets(tmp_path):
    town = nx.MultiDiGraph(nx.grid_2d_graph(5, 5))
    for u, v, facts in town.edges(data=True):
        is_high_street = u[0] == v[0] == 2
        facts.update(name="High Street" if is_high_street else f"Lane {u[1] + v[1]}", length="10.5" if is_high_street else "99.5")
    nx.write_graphml(nx.convert_node_labels_to_integers(town), tmp_path / "town.graphml")
    streets = runpy.run_path(str(ROOT / "examples/python/busiest_streets.py"))["busiest_streets"](str(tmp_path / "town.graphml"), 3)
    assert streets[0][0] == "High Street" and streets[0][1] > streets[1][1] > 0


def test_assignment_converges(tmp_path):
    example = runpy.run_path(str(ROOT / "examples/python/assignment.py"))
    _, gaps = example["assign"](example["invented"](), 60)
    assert 0 < gaps[-1] < gaps[0] / 100
    example["plot"](gaps, str(tmp_path / "gaps.png"))
    assert (tmp_path / "gaps.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(not (DATA / "assignment").exists(), reason="the public data is not here")
def test_assignment_approaches_the_published_flows_of_sioux_falls():
    example, stem = runpy.run_path(str(ROOT / "examples/python/assignment.py")), DATA / "assignment/SiouxFalls"
    flows, _ = example["assign"](example["from_tntp"](f"{stem}_net.tntp", f"{stem}_trips.tntp"), 1000)
    assert_allclose(flows, np.loadtxt(f"{stem}_flow.tntp", skiprows=1)[:, 2], 0.01)
