"""Shortest paths without the whole matrix."""

import math
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._errors import InvalidInputError, UnservedDemandWarning
from ._job import Callback, Cycles, Progress, as_callback, as_graph, make_job
from ._results import Betweenness, Forest, Pairs, PairTable, Plan, Row, Statistics
from ._weights import Array, infinity, minus_infinity

Vertices = Iterable[Hashable] | None


class Solver:
    """Tables, streamed rows, the nearest and statistics. It searches until preparing would have paid, then prepares once and keeps that.

    The arguments are those of `solve`, and `memory` bounds the bytes for rows and dense matrices; by default to half of what is free.
    The arrays of the graph must not change meanwhile. Calls use all threads, so a Solver serves one at a time.
    Wherever `sources` or `targets` are None, they are all vertices.
    """

    def __init__(self, graph: object, *, method: str = "auto", paths: bool = False, negative_cycles: Cycles = "error",
                 threads: int | None = None, memory: float | None = None, **graph_options: Any) -> None:
        self.graph = as_graph(graph, graph_options)
        if self.graph._weights.ndim == 3:
            raise InvalidInputError("a Solver takes one graph, not a stack")
        self._settings = method, paths, negative_cycles, threads, memory
        self._paths = paths
        self._weights = self.graph._weights
        self._no_limit = np.full(1, infinity(self.graph.dtype), self.graph.dtype)
        self._chunk_bytes = min(2**26, (memory or np.inf) / 4)
        self._start()

    def _start(self) -> None:
        self._images: tuple[Array, Array] | None = None
        with self.graph._labelling_errors():
            self._rows = _native.Rows(make_job(self.graph, *self._settings), None)

    def __getstate__(self) -> dict[str, Any]:
        """A copy has the weights of the moment, and prepares again."""
        return {name: value for name, value in vars(self).items() if name not in ("_rows", "_images")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start()
        if self._weights is not self.graph._weights:
            self._rows.reweight(self._weights.ravel())

    @property
    def method(self) -> str:
        """The one that served the last call, or "auto" before the first."""
        return self._rows.method()

    def explain(self) -> Plan:
        """The plan for all that has been asked, or before any call for the whole matrix. Print it."""
        return Plan(*self._rows.explain())

    def table(self, sources: Vertices = None, targets: Vertices = None, *, limit: float = math.inf, progress: Progress = None) -> Row:
        """Matrices with a row for each source and a column for each target. Few targets cost less than all; pairs beyond `limit` get no path."""
        numbers = self.graph._find(sources)
        columns = None if targets is None else self.graph._find(targets)
        found = self._fill(numbers, columns, as_callback(progress), limit)
        return Row([self.graph._label(v) for v in numbers.tolist()], *found)._of(self.graph, numbers, columns)

    def rows(self, sources: Vertices = None, targets: Vertices = None) -> Iterator[Row]:
        """Yields the row of each source in turn. They are solved many at a time, and may be kept."""
        numbers = self.graph._find(sources)
        columns = None if targets is None else self.graph._find(targets)
        width = self.graph.vertices if columns is None else len(columns)
        step = max(int(self._chunk_bytes // (width * (12 + 8 * len(self.graph._along)) + 1)), 1)
        self._rows.expect(len(numbers), width)
        for first in range(0, len(numbers), step):
            distances, predecessors, sums = self._fill(numbers[first:first + step], columns, None)
            for i, source in enumerate(numbers[first:first + step].tolist()):
                yield Row(self.graph._label(source), distances[i], None if predecessors is None else predecessors[i],
                          {name: values[i] for name, values in sums.items()})._of(self.graph, numbers[first + i:first + i + 1], columns)

    def search(self, seeds: Iterable[Hashable], *, limit: float = math.inf, progress: Progress = None) -> Forest:
        """One search from all the `seeds` at once, as far as `limit`. A seed is its own nearest, unless a negative path leads to it."""
        with self.graph._labelling_errors():
            return Forest(*self._rows.search(self.graph._find(seeds), self._as_limit(limit), as_callback(progress)))

    def pairs(self, sources: Iterable[Hashable], targets: Iterable[Hashable], *, progress: Progress = None) -> PairTable:
        """For each i, the pair from `sources[i]` to `targets[i]`; with sums and paths if the Solver was made for them."""
        graph = self.graph
        ends = graph._find(sources), graph._find(targets)
        with graph._labelling_errors():
            distances, sums, vertices, vertex_offsets, edges, edge_offsets = self._rows.pairs(*ends, as_callback(progress))
        return PairTable(*ends, distances, dict(zip(graph._along, sums, strict=True)), vertices.view(np.int32), vertex_offsets.view(np.intp),
                         edges.view(np.intp), edge_offsets.view(np.intp), graph)

    def reweight(self, weights: ArrayLike) -> None:
        """Takes a copy of new weights, one for each of `graph.edges`, or a matrix for a matrix; inf closes an edge.

        What it has found of the graph's structure is kept. The type stays the same, and after an error so do the weights.
        """
        flat = self.graph._as_new_weights(weights)
        with self.graph._labelling_errors():
            self._rows.reweight(flat)
        self._weights, self._images = flat.copy(), None

    def path(self, source: Hashable, target: Hashable) -> list[Hashable]:
        """The vertices of a shortest path, both ends included; empty if there is none."""
        if not self._paths:
            raise InvalidInputError("this Solver finds no paths: make it with paths=True")
        u, v = self.graph._find([source, target]).tolist()
        with self.graph._labelling_errors():
            return [self.graph._label(x) for x in self._rows.path(u, v)]

    def within(self, limit: float, sources: Vertices = None, *, progress: Progress = None) -> Pairs:
        """The pairs of distinct vertices at most `limit` apart, source by source. Few pairs cost little."""
        with self.graph._labelling_errors():
            found = self._rows.near_pairs(0, self._as_limit(limit), self.graph._find(sources), self.graph._find([]), as_callback(progress))
        return Pairs(*found)._of(self.graph)

    def nearest(self, k: int, sources: Vertices = None, targets: Vertices = None, *, progress: Progress = None) -> Pairs:
        """The `k` nearest other vertices that each source reaches, in order of source, distance and number; zones last among ties."""
        graph = self.graph
        if k < 1 or k != int(k):
            raise InvalidInputError(f"k must be a whole number from 1, not {k}")
        with graph._labelling_errors():
            return Pairs(*self._rows.near_pairs(min(int(k), max(graph.vertices, 1)), self._no_limit, graph._find(sources), graph._find(targets),
                                                as_callback(progress)))._of(graph)

    def statistics(self, *, toward: bool = False, histogram: bool = False, progress: Progress = None) -> Statistics:
        """Eccentricity, closeness, diameter and the like. The two options cost time of their own."""
        with self.graph._labelling_errors():
            return Statistics(**self._rows.statistics(bool(toward), bool(histogram), as_callback(progress)))._of(self.graph)

    def betweenness(self, sources: Vertices = None, targets: Vertices = None, *, normalized: bool = False, progress: Progress = None) -> Betweenness:
        """Over the paths from `sources` to `targets`. A pair does not count for its own ends, and in an undirected graph it counts once."""
        graph = self.graph
        with graph._labelling_errors():
            vertices, edges = self._for_flows().betweenness(bool(normalized), graph._find(sources), graph._find(targets), as_callback(progress))
        ways = 2 if graph._is_mirrored and not normalized else 1
        return Betweenness(vertices / ways, self._by_edge(edges) / ways, graph)

    @overload
    def loads(self, demand: Mapping[str, ArrayLike], sources: Vertices = None, targets: Vertices = None, *,
              progress: Progress = None) -> dict[str, Array]: ...
    @overload
    def loads(self, demand: ArrayLike, sources: Vertices = None, targets: Vertices = None, *, progress: Progress = None) -> Array: ...

    def loads(self, demand: Any, sources: Vertices = None, targets: Vertices = None, *, progress: Progress = None) -> Any:
        """The load of each of `graph.edges`, when `demand` takes the shortest paths and tied ones share equally.

        `demand[i, j]` goes from `sources[i]` to `targets[j]`; or with one dimension, `demand[i]` to `targets[i]`. Several classes are
        a stack of matrices or a mapping from names, and so is the result. Demand without a path gives an `UnservedDemandWarning`.
        """
        graph, is_named = self.graph, isinstance(demand, Mapping)
        is_stack = not is_named and np.ndim(demand) == 3
        classes = [np.require(own, np.float64, "A") for own in (demand.values() if is_named else demand if is_stack else [demand])]
        if len({own.ndim for own in classes}) > 1 or any(own.ndim not in (1, 2) for own in classes):
            raise InvalidInputError(f"demand is matrices or lists, not of shape {', '.join(str(own.shape) for own in classes)}")
        with graph._labelling_errors():
            found = self._for_flows().loads([own if own.ndim == 2 else np.ascontiguousarray(own) for own in classes], graph._find(sources),
                                            graph._find(targets), as_callback(progress))
        total, pairs = sum(own[1] for own in found), sum(own[2] for own in found)
        if pairs > 0:
            warnings.warn(UnservedDemandWarning(f"demand of {total:.10g} has no path, and is on no edge (pairs: {pairs})", total, pairs), stacklevel=2)
        loads = [self._by_edge(own[0]) for own in found]
        return dict(zip(demand, loads, strict=True)) if is_named else np.array(loads) if is_stack else loads[0]

    def _for_flows(self) -> _native.Rows:
        """Parallel edges are paths of their own, so an edge that an undirected matrix has twice must be closed once."""
        if self._images is None:
            images, originals = self.graph._mirror_images(self._weights.ravel())
            if len(images) > 0:
                weights = self._weights.flatten()
                weights[images] = infinity(weights.dtype)
                self._rows.reweight(weights)
            self._images = images, originals
        return self._rows

    def _by_edge(self, flows: Array) -> Array:
        """In the shape of the weights. An undirected matrix has the whole flow of an edge in each of its two cells."""
        if self._images is not None:
            flows[self._images[0]] = flows[self._images[1]]
        flows = flows.reshape(self.graph._weights.shape)
        return flows + flows.T if self.graph._is_mirrored else flows

    def _as_limit(self, limit: float) -> Array:
        dtype = self.graph.dtype
        if limit == math.inf:
            return self._no_limit
        if limit != limit:
            raise InvalidInputError("the distance limit is NaN")
        bound = min(max(limit, minus_infinity(dtype)), infinity(dtype))
        with np.errstate(over="ignore"):
            return np.full(1, bound if dtype.kind == "f" else math.floor(bound), dtype)

    def _fill(self, sources: Array, targets: Array | None, progress: Callback | None, limit: float = math.inf,
              out: Array | None = None) -> tuple[Array, Array | None, dict[str, Array]]:
        graph = self.graph
        shape = len(sources), graph.vertices if targets is None else len(targets)
        distances = np.empty(shape, graph.dtype) if out is None else out
        predecessors = np.empty(shape, np.int32) if self._paths else None
        sums = np.empty((len(graph._along), *shape))
        with graph._labelling_errors():
            self._rows.table(sources, targets, self._as_limit(limit), distances, predecessors, sums.reshape(len(sums) * shape[0], shape[1]), progress)
        return distances, predecessors, dict(zip(graph._along, sums, strict=True))
