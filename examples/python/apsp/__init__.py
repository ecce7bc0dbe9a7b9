"""Exact all-pairs shortest paths, for dense, clustered and sparse graphs.

`solve` gives the whole matrix, and a `Solver` gives parts of it. `apsp.csgraph` has the same behind SciPy's functions.
"""

from . import _native
from ._errors import (
    AmbiguousInputWarning,
    CancelledError,
    DistanceOverflowError,
    Error,
    InvalidInputError,
    NegativeCycleError,
    OutOfMemoryError,
    ReadError,
    UnservedDemandWarning,
)
from ._files import read, read_demand
from ._graph import Graph
from ._results import Betweenness, Demand, Forest, Pairs, PairTable, Plan, Result, Row, Statistics
from ._solve import solve
from ._solver import Solver

__all__ = ["AmbiguousInputWarning", "Betweenness", "CancelledError", "Demand", "DistanceOverflowError", "Error", "Forest", "Graph", "InvalidInputError",
           "NegativeCycleError", "OutOfMemoryError", "PairTable", "Pairs", "Plan", "ReadError", "Result", "Row", "Solver", "Statistics",
           "UnservedDemandWarning", "methods", "read", "read_demand", "solve"]

__version__: str = _native.version
methods: tuple[str, ...] = tuple(_native.methods)
"""The names that `method=` takes."""
