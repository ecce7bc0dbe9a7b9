"""SciPy's shortest paths, with its signatures and conventions, all by apsp's fastest method.

In a dense input, 0, NaN, an infinity and anything within 1e-8 of zero are no edge; in a sparse or masked one a stored zero is an
edge. Distances are float64, and no predecessor is -9999. Any other name is looked up in `scipy.sparse.csgraph`.
"""

import importlib
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _errors, _native
from ._graph import compressed_rows, is_sparse
from ._weights import Array

__all__ = ["NegativeCycleError", "bellman_ford", "dijkstra", "floyd_warshall", "johnson", "shortest_path"]

_FLOAT = np.dtype(np.float64)


class _WithoutSciPy(Exception):
    """Stands in for SciPy's NegativeCycleError."""


try:
    NegativeCycleError: Any = importlib.import_module("scipy.sparse.csgraph").NegativeCycleError
    __all__ += sorted(set(importlib.import_module("scipy.sparse.csgraph").__all__) - set(__all__))
except ImportError:
    NegativeCycleError = _WithoutSciPy


class _CycleError(_errors.NegativeCycleError, NegativeCycleError):  # type: ignore[misc]
    """Either class catches it."""


def __getattr__(name: str) -> Any:
    if name.startswith("_") or NegativeCycleError is _WithoutSciPy:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module("scipy.sparse.csgraph"), name)


def _warn_of_negative_weights(depth: int) -> None:
    warnings.warn("Graph has negative weights: dijkstra will give inaccurate results if the graph contains negative cycles. "
                  "Consider johnson or bellman_ford.", stacklevel=depth + 1)


def _without_pydata(csgraph: Any) -> Any:
    return csgraph.to_scipy_sparse(accept_fv=[0, np.inf, np.nan]) if hasattr(csgraph, "to_scipy_sparse") else csgraph


def _dense_weights(csgraph: Any) -> Array:
    cells = np.asarray(csgraph)
    if cells.ndim != 2:
        raise ValueError("graph should have two dimensions")
    if cells.shape[0] != cells.shape[1]:
        raise ValueError("graph should be a square array")
    if cells.dtype.kind in "SUV":
        raise TypeError(f"weights must be numbers, not {cells.dtype}")
    weights = cells.astype(np.float64, order="C")
    mask = np.ma.getmaskarray(csgraph) if isinstance(csgraph, np.ma.MaskedArray) else None
    step = 2**15 // max(len(cells), 1) + 1  # rows that stay in cache through several passes
    for first in range(0, len(cells), step):
        part = weights[first:first + step]
        is_edge = np.isfinite(part) & (np.abs(part) > 1e-8 if mask is None else ~mask[first:first + step])
        np.putmask(part, ~is_edge, np.inf)
    return weights


class _Input:
    """A graph by SciPy's conventions. A sparse one keeps the caller's own arrays; inf is no edge."""

    __slots__ = "n", "starts", "targets", "weights"

    def __init__(self, csgraph: Any, sums_repeats: bool = True) -> None:
        self.starts: Array | None = None
        self.targets: Array | None = None
        csgraph = _without_pydata(csgraph)
        if not is_sparse(csgraph):
            self.weights = _dense_weights(csgraph)
            self.n = len(self.weights)
            return
        shape = csgraph.shape
        if len(shape) != 2 or shape[0] != shape[1]:
            raise ValueError("compressed-sparse graph must be shape (N, N)")
        rows = csgraph.tocsr()
        if csgraph.format == "bsr" and np.lib.NumpyVersion(importlib.import_module("scipy").__version__) >= "1.18.0":  # zeros only pad its blocks
            rows = rows.copy()
            rows.eliminate_zeros()
        if sums_repeats and rows.data.dtype != _FLOAT and not rows.has_canonical_format:  # SciPy adds them up in converting
            rows = rows.copy().astype(_FLOAT)
        self.n, self.weights = shape[0], rows.data
        self.starts, self.targets = compressed_rows(rows)
        if self.weights.dtype != _FLOAT or not self.weights.flags.carray:
            self.weights = self.weights.astype(_FLOAT, order="C")

    def has_negative_weights(self) -> bool:
        return bool(np.fmin.reduce(self.weights, None, initial=0) < 0)

    def is_symmetric(self, distances: Array) -> bool:
        """Its `distances` mostly tell at once if it is not."""
        if self.n == 0 or abs(float(distances[0, -1]) - float(distances[-1, 0])) > 1e-9 * abs(distances[0, -1]):
            return False
        if self.starts is None or self.targets is None:
            return np.array_equal(self.weights, self.weights.T)
        sources = np.arange(self.n).repeat(np.diff(self.starts))
        targets = self.targets[:len(sources)]
        there, back = np.lexsort([targets, sources]), np.lexsort([sources, targets])
        return np.array_equal(sources[there], targets[back]) and np.array_equal(self.weights[there], self.weights[back])

    def drop_loops(self) -> None:
        """As SciPy's Floyd-Warshall does, even with a negative one."""
        if self.starts is None or self.targets is None:
            np.fill_diagonal(self.weights, np.inf)
        else:
            sources = np.arange(self.n).repeat(np.diff(self.starts))
            self.weights = np.where(sources == self.targets[:len(sources)], np.inf, self.weights[:len(sources)])

    def count_edges(self) -> bool:
        """Makes each weigh 1. Returns whether any weighed less than 0."""
        given, self.weights = self.weights, np.empty(self.weights.shape)
        return _native.count_edges(given.ravel(), self.weights)

    def solve(self, directed: bool, paths: bool, sources: list[int] | None = None, limit: float = np.inf, min_only: bool = False,
              out: Array | None = None, marks: bool = False) -> tuple[Any, ...]:
        """Whether a weight is negative, if there are `sources`; the distances, any predecessors, and for `min_only` the seeds."""
        weights, before = self.weights, None
        if not directed and self.starts is None:
            weights, directed = np.minimum(weights, weights.T), True
        if sources is not None and not min_only:
            out = np.empty((len(sources), self.n))
            before = np.empty(out.shape, np.int32) if paths else None
        try:
            found = _native.csgraph(self.n, weights, self.starts, self.targets, bool(directed), bool(paths), marks, sources, limit, min_only, out, before)
        except _errors.NegativeCycleError as error:
            raise _CycleError(str(error), error.cycle, error.weight) from None
        except _errors.InvalidInputError:
            if not np.isnan(weights).any():  # rare enough not to be looked for beforehand
                raise
            self.weights = np.fmin(weights, np.inf)
            return self.solve(directed, paths, sources, limit, min_only, out, marks)
        return found if out is None else (found[0], out, before)


def _mirror(distances: Array) -> None:
    """Floyd-Warshall rounds both ways alike, and `squareform` relies on it; our other methods need not."""
    step = 128
    for first in range(0, len(distances), step):
        last = first + step
        distances[first:last, first:last] = np.minimum(distances[first:last, first:last], distances[first:last, first:last].T)
        for column in range(last, len(distances), step):
            distances[column:column + step, first:last] = distances[first:last, column:column + step].T


def _as_sources(indices: Any, n: int) -> tuple[list[int], tuple[int, ...]]:
    """Those of them that count from the end are turned round. Also gives their shape."""
    if type(indices) is int:
        sources, shape = [indices], tuple[int, ...]()
    else:
        given = np.asarray(indices, np.int64)
        sources, shape = given.ravel().tolist(), given.shape
    if sources and (min(sources) < 0 or max(sources) >= n):
        if min(sources) < -n or max(sources) >= n:
            raise ValueError("indices out of range 0...N")
        sources = [v % n for v in sources]
    return sources, shape


def _solve(given: _Input, directed: bool, indices: Any, paths: bool, limit: float = np.inf, min_only: bool = False, *, skips_far_cycles: bool = False,
           warns: bool = False) -> Any:
    """If it `warns`, the weights are looked at only where the solver has not done so in any case."""
    if indices is None and not min_only and limit == np.inf:
        if warns and given.has_negative_weights():
            _warn_of_negative_weights(3)
        found = given.solve(directed, paths)
        return found[1:] if paths else found[1]
    sources, shape = (list(range(given.n)), (given.n,)) if indices is None else _as_sources(indices, given.n)
    if limit != limit:  # nothing is within it
        given.weights, limit = np.full(given.weights.shape, np.inf), np.inf
    try:
        found = given.solve(directed, paths, sources, limit, min_only)
    except _CycleError:
        if warns:
            _warn_of_negative_weights(3)
        if not skips_far_cycles or indices is None:
            raise
        found, warns = given.solve(directed, paths, sources, limit, min_only, marks=True), False
        if found[1].min(initial=0) == -np.inf:
            raise
    if warns and found[0]:
        _warn_of_negative_weights(3)
    if min_only or len(shape) == 1:
        return found[1:] if paths else found[1]
    return tuple(part.reshape(*shape, given.n) for part in found[1:]) if paths else found[1].reshape(*shape, given.n)


def shortest_path(csgraph: Any, method: str = "auto", directed: bool = True, return_predecessors: bool = False, unweighted: bool = False,
                  overwrite: bool = False, indices: ArrayLike | None = None) -> Any:
    """As `scipy.sparse.csgraph.shortest_path`. `method` chooses only whose conventions hold."""
    if method == "FW":
        if indices is not None:
            raise ValueError("Cannot specify indices with method == 'FW'.")
        return floyd_warshall(csgraph, directed, return_predecessors, unweighted, overwrite)
    if method in ("D", "BF", "J"):
        named: Any = {"D": dijkstra, "BF": bellman_ford, "J": johnson}[method]
        return named(csgraph, directed, indices, return_predecessors, unweighted)
    if method != "auto":
        raise ValueError(f"unrecognized method '{method}'")
    csgraph = _without_pydata(csgraph)
    is_full = indices is None and is_sparse(csgraph) and 4 * csgraph.nnz >= csgraph.shape[0]**2
    given = _Input(csgraph, sums_repeats=not is_full)
    if is_full or (indices is None and given.starts is None and 4 * np.count_nonzero(given.weights < np.inf) >= given.n**2):
        return _floyd_warshall(given, directed, return_predecessors, unweighted, csgraph if overwrite else None)  # as SciPy would choose
    if unweighted and given.count_edges():
        _warn_of_negative_weights(2)
    return _solve(given, directed, indices, return_predecessors)


def _floyd_warshall(given: _Input, directed: bool, paths: bool, unweighted: bool, spare: Any) -> Any:
    if unweighted:
        given.weights = given.weights if given.starts is None else np.fmin(given.weights, np.inf)
        given.count_edges()
    is_reused = type(spare) is np.ndarray and spare.dtype == np.float64 and spare.flags.carray
    out = spare if is_reused and not paths else None
    try:
        found = given.solve(directed, paths, out=out)
    except (_CycleError, _errors.InvalidInputError):
        given.drop_loops()
        found = given.solve(directed, paths, out=out)
    is_exact = unweighted or (given.n <= 64 and found[1].tobytes() == found[1].tobytes("F"))
    if not is_exact and (not directed or given.is_symmetric(found[1])):
        _mirror(found[1])
    if is_reused and paths:
        spare[...] = found[1]
        return spare, found[2]
    return found[1:] if paths else found[1]


def floyd_warshall(csgraph: Any, directed: bool = True, return_predecessors: bool = False, unweighted: bool = False,
                   overwrite: bool = False) -> Any:
    """As `scipy.sparse.csgraph.floyd_warshall`."""
    return _floyd_warshall(_Input(csgraph, sums_repeats=False), directed, return_predecessors, unweighted, csgraph if overwrite else None)


def dijkstra(csgraph: Any, directed: bool = True, indices: ArrayLike | None = None, return_predecessors: bool = False,
             unweighted: bool = False, limit: float = np.inf, min_only: bool = False) -> Any:
    """As `scipy.sparse.csgraph.dijkstra`, but right with negative weights too; a negative cycle raises."""
    given = _Input(csgraph)
    if (given.count_edges() if unweighted else limit < 0 and given.has_negative_weights()):
        _warn_of_negative_weights(2)
    if limit < 0:
        raise ValueError("limit must be >= 0")
    return _solve(given, directed, indices, return_predecessors, float(limit), bool(min_only), skips_far_cycles=not min_only, warns=not unweighted)


def bellman_ford(csgraph: Any, directed: bool = True, indices: ArrayLike | None = None, return_predecessors: bool = False,
                 unweighted: bool = False) -> Any:
    """As `scipy.sparse.csgraph.bellman_ford`: a negative cycle raises only if one of the `indices` reaches it."""
    given = _Input(csgraph)
    if unweighted:
        given.count_edges()
    return _solve(given, directed, indices, return_predecessors, skips_far_cycles=True)


def johnson(csgraph: Any, directed: bool = True, indices: ArrayLike | None = None, return_predecessors: bool = False,
            unweighted: bool = False) -> Any:
    """As `scipy.sparse.csgraph.johnson`."""
    given = _Input(csgraph)
    if unweighted and given.count_edges():
        _warn_of_negative_weights(2)
    return _solve(given, directed, indices, return_predecessors)
