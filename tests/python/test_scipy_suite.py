"""SciPy's own installed tests, with our functions in the place of theirs."""

import importlib.util

from apsp import csgraph

SPEC = importlib.util.find_spec("scipy.sparse.csgraph.tests.test_shortest_path")
THEIRS = importlib.util.module_from_spec(SPEC)
SPEC.loader.exec_module(THEIRS)
vars(THEIRS).update({name: getattr(csgraph, name) for name in csgraph.__all__ if name in vars(csgraph)})
globals().update({name: test for name, test in vars(THEIRS).items() if name.startswith("test_")})


def test_they_call_our_functions():
    assert THEIRS.test_directed.__globals__["shortest_path"].__module__ == "apsp.csgraph"
