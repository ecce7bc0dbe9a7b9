"""The backend beside NetworkX itself, and under NetworkX's own tests."""

import inspect
import math
import os
import pickle
import random
import re
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import apsp
import networkx as nx
import numpy as np
import pytest
from _apsp_networkx import FUNCTIONS
from apsp import _networkx as backend

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")


def network(kind, seed, weigh, n=40, is_connected=True):
    chance = random.Random(seed)
    labels = chance.sample([*range(n), *map(str, range(n)), *zip(range(n), range(n), strict=True)], n)
    g = kind()
    g.add_nodes_from(labels)
    ring = zip(labels, labels[1:] + labels[:1], strict=True) if is_connected else []
    for u, v in [*ring, *(chance.choices(labels, k=2) for _ in range(n * (2 if is_connected else 1)))]:
        g.add_edge(u, v, weight=weigh(chance))
    return g


def outcome(name, g, **options):
    try:
        found = getattr(nx, name)(g, **options)
        return list(found) if isinstance(found, Iterator) else found
    except nx.NetworkXException as error:
        return type(error)


def check_same(found, expected, in_order=True):
    assert type(found) is type(expected)
    if isinstance(expected, dict):
        assert list(found) == list(expected) if in_order else set(found) == set(expected)
        for key in expected:
            check_same(found[key], expected[key], in_order)
    elif isinstance(expected, list | tuple):
        assert len(found) == len(expected)
        for mine, theirs in zip(found, expected, strict=True):
            check_same(mine, theirs, in_order)
    elif isinstance(expected, float | np.ndarray):
        np.testing.assert_allclose(found, expected, 1e-11, 1e-13)
    else:
        assert found == expected


def check_call(name, g, **options):
    check_same(outcome(name, g, backend="apsp", **options), outcome(name, g, backend="networkx", **options), "bellman" not in name)


def weight_keyword(name):
    return next((own for own in ("weight", "distance") if own in inspect.signature(getattr(nx, name)).parameters), None)


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_types_order_and_exceptions(name, kind):
    theirs = list(inspect.signature(getattr(nx, name).orig_func).parameters)
    assert list(inspect.signature(getattr(backend, name)).parameters)[:len(theirs)] == theirs
    has_own_ties = name in ("all_pairs_bellman_ford_path", "floyd_warshall_predecessor_and_distance")
    for seed, weigh in enumerate([lambda r: r.uniform(1, 9), *([] if has_own_ties else [lambda r: r.randint(1, 3)])]):
        for g in (network(kind, seed, weigh), network(kind, seed, weigh, is_connected=False), network(kind, seed, weigh, n=1)):
            keyword = weight_keyword(name)
            if name == "floyd_warshall_predecessor_and_distance":
                check_same(*(outcome(name, g, backend=own) for own in ("apsp", "networkx")), in_order=False)
                continue
            check_call(name, g, **({keyword: "weight"} if keyword else {}))
            if keyword and not has_own_ties:
                check_call(name, g, **{keyword: None})


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize(("name", "options"), [
    *[("betweenness_centrality", {"k": k, "seed": 3, "normalized": normalized, "endpoints": endpoints})
      for k in (None, 1, 9) for normalized in (False, True) for endpoints in (False, True)],
    ("edge_betweenness_centrality", {"k": 9, "seed": 3, "normalized": False}),
    ("closeness_centrality", {"wf_improved": False, "distance": lambda u, v, facts: facts["weight"] + len(str(u))}),
    ("all_pairs_dijkstra", {"cutoff": 4, "weight": lambda u, v, facts: None if facts["weight"] == 2 else facts["weight"]}),
    ("all_pairs_shortest_path", {"cutoff": 1.5}),
    ("harmonic_centrality", {"nbunch": range(20), "sources": range(10, 40)}),
    ("average_shortest_path_length", {"weight": "weight", "method": "floyd-warshall"}),
])
def test_options(name, options, kind):
    for is_connected in (False, True):
        check_call(name, network(kind, 5, lambda r: r.randint(1, 3), is_connected=is_connected), **options)


def test_decimal_weights_choose_the_same_vertices():
    g = nx.cycle_graph(300)
    nx.set_edge_attributes(g, dict(zip(g.edges, [0.1, 0.2, 0.7] * 100, strict=True)), "weight")
    for name in ("center", "periphery", "barycenter", "diameter", "radius"):
        assert getattr(nx, name)(g, weight="weight", backend="apsp") == getattr(nx, name)(g, weight="weight")


def test_negative_weights():
    g = network(nx.DiGraph, 1, lambda r: r.randint(1, 9))
    lift = {v: 3 * i for i, v in enumerate(g)}
    g.add_weighted_edges_from([(u, v, w + lift[u] - lift[v]) for u, v, w in g.edges(data="weight")])
    for name in ("johnson", "all_pairs_bellman_ford_path_length", "floyd_warshall"):
        check_call(name, g)
    g.add_edge("x", "x", weight=-1)
    check_call("johnson", g)
    for name in ("floyd_warshall", "all_pairs_dijkstra"):
        with pytest.raises((NotImplementedError, nx.NetworkXUnbounded)):
            getattr(nx, name)(g, backend="apsp")


def test_priority_takes_what_pays_and_keeps_the_graph(monkeypatch):
    conversions = []
    convert = backend.network._convert
    monkeypatch.setattr(backend.network, "_convert", lambda *given: conversions.append(1) or convert(*given))
    g = nx.grid_2d_graph(15, 15)
    with nx.config.backend_priority(algos=["apsp"]):
        nx.closeness_centrality(nx.path_graph(5))
        nx.closeness_centrality(nx.empty_graph(5000))
        nx.diameter(nx.complete_graph(100))
        nx.closeness_centrality(g, u=(0, 0))
        assert nx.diameter(g, e={0: 7}) == 7 and not conversions
        assert nx.diameter(g) == 28 and nx.radius(g) == 14 and len(conversions) == 1
        g.add_edge((0, 0), (14, 14), weight=Fraction(1, 3))
        assert nx.eccentricity(g)[0, 0] == 14 and len(conversions) == 2
        assert nx.eccentricity(g, weight="weight")[0, 0] == 14 and math.isfinite(nx.wiener_index(g, "weight"))


def test_networkx_does_not_load_us_unasked():
    code = "import sys, networkx; assert 'apsp' in networkx.johnson.backends and 'apsp' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], env=os.environ | {"PYTHONPATH": str(Path(apsp.__file__).parent.parent)}, check=True)


THEIRS = ["shortest_paths", "centrality/tests/test_betweenness_centrality.py", "centrality/tests/test_closeness_centrality.py",
          "centrality/tests/test_harmonic_centrality.py", "tests/test_distance_measures.py", "tests/test_wiener.py", "tests/test_efficiency.py"]


def test_networkxs_own_tests(tmp_path):
    """What we decline, and every other function, falls back to NetworkX; docs/python.md lists the former."""
    root = Path(nx.__file__).parent
    environment = {"PYTHONPATH": str(Path(apsp.__file__).parent.parent), "NETWORKX_TEST_BACKEND": "apsp", "NETWORKX_FALLBACK_TO_NX": "True"}
    done = subprocess.run([sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", f"--log-file={tmp_path / 'log'}", "--log-file-level=DEBUG",
                           *(str(root / "algorithms" / part) for part in THEIRS)], env=os.environ | environment, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    served = set(re.findall(r"Using backend 'apsp' for call to '(\w+)'", (tmp_path / "log").read_text()))
    assert served | {"floyd_warshall"} == {getattr(nx, name).name for name in FUNCTIONS}  # the tests of 3.7 never call that one


def test_neither_a_view_nor_a_pickle_keeps_the_converted_graph():
    g = nx.cycle_graph(20)
    view = g.subgraph(range(20))
    assert nx.diameter(view, backend="apsp") == nx.diameter(g, backend="apsp") == 10
    assert b"apsp._networkx" not in pickle.dumps(g) and nx.diameter(pickle.loads(pickle.dumps(g)), backend="apsp") == 10
    g.remove_edge(0, 1)
    assert nx.diameter(view, backend="apsp") == 19
