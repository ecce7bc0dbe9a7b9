"""apsp.csgraph beside SciPy, on the same calls."""

import inspect
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import apsp
import numpy as np
import pytest
import scipy.sparse
from apsp import csgraph as ours
from graphs import check_predecessors, edges_of, random_weights
from scipy.sparse import csgraph as theirs

FUNCTIONS = ["shortest_path", "floyd_warshall", "dijkstra", "bellman_ford", "johnson"]


def sparse(kind, index=np.int32):
    def make(weights):
        sources, targets, stored = edges_of(weights)
        return getattr(scipy.sparse, kind)(scipy.sparse.coo_array((stored, (sources.astype(index), targets.astype(index))), weights.shape))
    return make


def dense(weights, absent=0):
    return np.where(np.isfinite(weights), weights, absent)


FORMS = {
    "zeros": dense,
    "infinities": lambda w: w,
    "nans": lambda w: dense(w, np.nan),
    "tiny": lambda w: dense(w, 9e-9),
    "int8": lambda w: dense(w).astype(np.int8),
    "bool": np.isfinite,
    "swapped": lambda w: dense(w).astype(">f4"),
    "fortran": np.asfortranarray,
    "strided": lambda w: np.repeat(w, 2, axis=1)[:, ::2],
    "masked": lambda w: np.ma.masked_array(dense(w + 1, 7), ~np.isfinite(w)),
    "csr_64": sparse("csr_array", np.int64),
    **{kind: sparse(kind) for kind in ("csr_array", "csr_matrix", "csc_array", "coo_array", "lil_array", "dok_array", "bsr_array")},
}


def outcome(module, name, *arguments, **options):
    """What it returned, or the kind of error; and its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = getattr(module, name)(*arguments, **options)
        except theirs.NegativeCycleError:
            found = "cycle"
        except ValueError as error:
            found = str(error)
    return found, {(w.category, str(w.message)) for w in caught}


def check_alike(name, *arguments, **options):
    (expected, warned), (found, warns) = outcome(theirs, name, *arguments, **options), outcome(ours, name, *arguments, **options)
    assert warns == warned
    for mine, other in zip(*((x if isinstance(x, tuple) else (x,)) for x in (found, expected)), strict=True):
        np.testing.assert_array_equal(mine, other, strict=True)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_signatures(name):
    documented = getattr(theirs, name).__doc__.strip().split("\n\n")[0].removeprefix(name)
    expected = inspect.signature(eval(f"lambda {' '.join(documented.split())[1:-1]}: 0"))
    assert [(p.name, p.default) for p in inspect.signature(getattr(ours, name)).parameters.values()] == \
           [(p.name, p.default) for p in expected.parameters.values()]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(3))
def test_every_form_of_input(form, seed):
    graph = FORMS[form](random_weights((9, 40, 140)[seed], (0.4, 0.1, 0.02)[seed], seed))
    for directed in (True, False):
        for unweighted in (False, True):
            for name in ("dijkstra", "johnson"):
                check_alike(name, graph, directed, unweighted=unweighted)
            check_alike("dijkstra", graph, directed, [[2], [-1], [2]], unweighted=unweighted, limit=40)
            check_alike("dijkstra", graph, directed, unweighted=unweighted, limit=6)
            check_alike("dijkstra", graph, directed, [1, 5], unweighted=unweighted, limit=60, min_only=True)
            if form != "fortran" and form.split("_")[0] not in ("coo", "dok", "bsr"):  # SciPy's own refuses or garbles those
                check_alike("floyd_warshall", graph, directed, unweighted=unweighted)
                check_alike("shortest_path", graph, directed=directed, unweighted=unweighted)


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("n", [30, 150])
def test_negative_weights_and_predecessors(name, n):
    weights = random_weights(n, 3 / n, n, negative=name != "dijkstra")
    graph = sparse("csr_array")(weights)
    distances, before = getattr(ours, name)(graph, return_predecessors=True)
    np.testing.assert_array_equal(distances, theirs.bellman_ford(graph))
    check_predecessors(weights, distances, before, range(n), none=-9999)


CHAIN = np.array([[0, 1.0, 0], [0, 0, 2], [0, 0, 0]])
FALLING = CHAIN * [1, -1, 1]
LOOPED = CHAIN - np.diag([0, 1, 0])
FAR_CYCLE = np.array([[0, 1.0, 0, 0], [-2, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0]])


@pytest.mark.parametrize(("name", "graph", "options"), [
    *[("shortest_path", CHAIN, {"indices": i}) for i in (1, -1, 3, -4, [], [[0, 1]])],
    *[(name, graph, {}) for name in ("shortest_path", "floyd_warshall", "johnson", "bellman_ford") for graph in (LOOPED, FAR_CYCLE)],
    *[(name, FAR_CYCLE, {"indices": i}) for name in ("shortest_path", "bellman_ford", "johnson") for i in (0, 2)],
    *[(name, FALLING, {"unweighted": plain}) for name in FUNCTIONS for plain in (False, True)],
    *[("shortest_path", graph, {}) for graph in (np.zeros((0, 0)), np.ones(3), np.ones((2, 3)), scipy.sparse.csr_array((2, 3)))],
    ("shortest_path", FALLING, {"directed": False}),
    ("shortest_path", CHAIN, {"method": "X"}),
    ("shortest_path", CHAIN, {"method": "FW", "indices": 0}),
    ("shortest_path", scipy.sparse.csr_array(([np.nan, 2], ([0, 1], [1, 2])), shape=(3, 3)), {}),
    ("dijkstra", scipy.sparse.csr_array(([3.0, 1], [1, 1], [0, 2, 2]), shape=(2, 2)), {}),
    ("dijkstra", scipy.sparse.coo_array(([3.0, 1], ([0, 0], [1, 1])), shape=(2, 2)), {}),
    ("dijkstra", np.ma.masked_array(CHAIN, np.tri(3)), {}),
    ("dijkstra", CHAIN, {"limit": -1}),
    ("dijkstra", CHAIN, {"limit": 1, "return_predecessors": True}),
    ("dijkstra", CHAIN, {"min_only": True, "return_predecessors": True}),
    ("dijkstra", CHAIN, {"min_only": True, "indices": []}),
    ("dijkstra", CHAIN, {"min_only": True, "indices": 0, "limit": 2, "return_predecessors": True}),
])
def test_corners(name, graph, options):
    check_alike(name, graph, **options)


def test_only_overwrite_changes_the_input():
    graph = CHAIN.copy()
    ours.floyd_warshall(graph, unweighted=True)
    np.testing.assert_array_equal(graph, CHAIN)
    assert ours.floyd_warshall(graph, overwrite=True) is graph and graph[0, 2] == 3


def test_a_cycle_is_both_kinds_of_error():
    with pytest.raises(theirs.NegativeCycleError) as caught:
        ours.johnson(FAR_CYCLE)
    assert isinstance(caught.value, apsp.NegativeCycleError) and pickle.loads(pickle.dumps(caught.value)).cycle == [0, 1]
    assert ours.connected_components is theirs.connected_components


def test_scipy_is_not_needed():
    script = """if True:
        import sys
        sys.modules["scipy"] = None
        from apsp import csgraph
        try:
            csgraph.johnson([[0, 1], [-2, 0]])
        except csgraph.NegativeCycleError:
            print(csgraph.dijkstra([[0, 4], [0, 0]], indices=0))"""
    done = subprocess.run([sys.executable, "-B", "-c", script], cwd=Path(apsp.__file__).parent.parent, capture_output=True, text=True, check=True)
    assert done.stdout == "[0. 4.]\n"


def test_floyd_warshall_is_symmetric_to_the_bit():
    points = np.random.default_rng(1).random((700, 2))
    lengths = np.linalg.norm(points[:, None] - points, axis=2)
    near = np.where(lengths < 0.08, lengths, 0)
    for found in (ours.floyd_warshall(np.triu(near), directed=False), ours.floyd_warshall(scipy.sparse.csr_array(near))):
        assert np.array_equal(found, found.T)
        np.testing.assert_allclose(found, theirs.dijkstra(near))


@pytest.mark.parametrize("n", [100, 1500])
@pytest.mark.parametrize("limit", [0.3, 0.6, 7.7, 50])
def test_a_limit_keeps_what_scipy_keeps(n, limit):
    path = scipy.sparse.diags_array([0.1] * (n - 1), offsets=1, format="csr")
    found, expected = (module.dijkstra(path, False, limit=limit) for module in (ours, theirs))
    assert (np.isfinite(found) >= np.isfinite(expected)).all() and found[np.isfinite(found)].max() <= limit


def test_a_star_gives_all_of_scipys_names():
    names = {}
    exec("from apsp.csgraph import *", names)
    assert set(theirs.__all__) <= set(names) and names["dijkstra"] is ours.dijkstra


def test_pydatas_arrays():
    graph = pytest.importorskip("sparse").COO.from_numpy(CHAIN)
    for name in FUNCTIONS:
        check_alike(name, graph)


def random_call(random):
    """Weights are whole eighths, so every sum is exact. Entries repeat, and some are zero or NaN."""
    n, name = int(random.choice([1, 2, 7, 30, 140])), str(random.choice(FUNCTIONS))
    dtype = random.choice(["f8", "f4", "i4", "u1", "?"])
    ends = np.sort(random.integers(0, n, int(n * random.choice([0.5, 2, n / 2]))))
    data = (random.integers(0, 40, len(ends)) / (8 if dtype[0] == "f" else 1)).astype(dtype)
    if dtype == "f8" and name != "shortest_path":
        data[random.random(len(data)) < 0.05] = np.nan
    graph = scipy.sparse.csr_array((data, random.integers(0, n, len(ends)).astype(np.int32), np.searchsorted(ends, np.arange(n + 1)).astype(np.int32)), (n, n))
    options = {"directed": bool(random.integers(2)), "unweighted": random.random() < 0.3, "return_predecessors": bool(random.integers(2))}
    if name != "floyd_warshall":
        options["indices"] = [None, int(random.integers(-n, n)), random.integers(0, n, 9)][random.integers(3)]
    if name == "dijkstra":
        options |= {"limit": random.choice([np.inf, np.nan, 0, 2.5, 30]), "min_only": random.random() < 0.3}
    if name in ("floyd_warshall", "shortest_path"):
        options["overwrite"] = bool(random.integers(2))
    return name, graph.toarray() if random.random() < 0.3 else graph, options


@pytest.mark.parametrize("seed", range(8))
def test_random_calls(seed):
    random = np.random.default_rng(seed)
    for _ in range(100):
        name, graph, options = random_call(random)
        expected, found = (outcome(module, name, graph.copy(), **options)[0] for module in (theirs, ours))
        expected, found = (own if isinstance(own, tuple) else (own,) for own in (expected, found))
        np.testing.assert_array_equal(found[0], np.asarray(expected[0]), strict=True, err_msg=f"{name} {options} {graph!r}")
        for mine, other in zip(found[1:], expected[1:], strict=True):
            assert mine.shape == other.shape and mine.dtype == other.dtype and (options.get("min_only") or ((mine < 0) == (other < 0)).all())
