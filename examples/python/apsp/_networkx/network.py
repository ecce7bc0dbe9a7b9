"""A NetworkX graph as compressed rows, made when a weight is first asked for and kept with the graph."""

import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from .. import _native
from .._graph import Graph
from .._solver import Solver
from .._weights import Array

VERSION = tuple(int(part) for part in re.findall(r"\d+", nx.__version__)[:2])
Weight = Hashable | Callable[[Any, Any, Any], Any]


@dataclass(frozen=True)
class Arcs:
    """One for each neighbour of each vertex, in NetworkX's order. Of parallel edges it has the lightest."""

    labels: list[Hashable]
    sources: Array
    targets: Array
    weights: Array
    are_whole: bool

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, range(len(self.labels)), strict=True))

    def find(self, labels: Iterable[Hashable]) -> Array:
        return np.array([self.numbers[label] for label in labels], np.int64)

    def reversed(self) -> "Arcs":
        order = np.argsort(self.targets, kind="stable")
        return replace(self, sources=self.targets[order], targets=self.sources[order], weights=self.weights[order])

    def for_dijkstra(self) -> "Arcs":
        if self.weights.min(initial=0) < 0:
            raise NotImplementedError("with negative weights, the results of NetworkX's Dijkstra are undefined")
        return self

    def graph(self) -> Graph:
        is_small = self.are_whole and np.abs(self.weights).max(initial=0) * len(self.labels) < 2**30
        weights = self.weights.astype(np.int32) if is_small else self.weights
        return Graph((self.sources, self.targets, weights), vertices=len(self.labels), no_edge=np.inf)

    def totals(self, sources: Array | None = None) -> tuple[Array, Array, Array]:
        """By vertex: how many others it reaches, and the sum and the greatest of their distances."""
        return Solver(self.graph())._rows.totals(np.arange(len(self.labels)) if sources is None else sources, None)

    def dict_rows(self, potentials: Array | None = None) -> _native.DictRows:
        keys = self.weights if potentials is None else np.maximum(self.weights + potentials[self.sources] - potentials[self.targets], 0)
        starts = np.searchsorted(self.sources, np.arange(len(self.labels) + 1))
        return _native.DictRows(self.labels, starts, self.targets, self.weights, keys, self.are_whole)

    def as_python(self, values: Array) -> list[float]:
        """Of finite distances."""
        found: list[float] = (values.astype(np.int64) if self.are_whole or len(self.labels) == 1 else values).tolist()
        return found


def _weights_of(graph: Any, weight: Weight) -> list[Any]:
    rows = graph._adj
    if callable(weight):
        return [weight(u, v, facts) for u, row in rows.items() for v, facts in row.items()]
    if graph.is_multigraph():
        return [min(facts.get(weight, 1) for facts in parallel.values()) for row in rows.values() for parallel in row.values()]
    return [facts.get(weight, 1) for row in rows.values() for facts in row.values()]


def _convert(graph: Any, weight: Weight) -> Arcs:
    labels, rows = list(graph._adj), graph._adj.values()
    numbers = dict(zip(labels, range(len(labels)), strict=True))
    sources = np.arange(len(labels)).repeat(np.fromiter(map(len, rows), np.int64))
    targets = np.fromiter(map(numbers.__getitem__, chain.from_iterable(rows)), np.int64, len(sources))
    if weight is None:
        return Arcs(labels, sources, targets, np.ones(len(sources)), True)
    listed = _weights_of(graph, weight)
    kinds = set(map(type, listed))
    if type(None) in kinds:  # which hides an edge
        is_kept = np.array([w is not None for w in listed])
        sources, targets, listed = sources[is_kept], targets[is_kept], [w for w in listed if w is not None]
    if not all(issubclass(kind, int | float | np.integer | np.floating | None) for kind in kinds):
        raise NotImplementedError("weights must be integers or floats")
    weights, are_whole = np.array(listed, float), not any(issubclass(kind, float | np.floating) for kind in kinds)
    if not np.abs(weights).max(initial=0) * len(labels)**2 < (2**53 if are_whole else np.inf):
        raise NotImplementedError("weights must be finite, and whole ones small enough for exact sums")
    return Arcs(labels, sources, targets, weights, are_whole)


class Network:
    """NetworkX keeps this for the next call, and drops it when the graph changes."""

    __networkx_backend__ = "apsp"

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self._arcs: dict[Weight, Arcs] = {}

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        """A copy or a pickle of the graph gets none, and so does not need apsp."""
        return type(None), ()

    def is_directed(self) -> bool:
        return bool(self.graph.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.graph.is_multigraph())

    def arcs(self, weight: Weight) -> Arcs:
        if callable(weight) or hasattr(self.graph, "_graph"):  # a function may answer otherwise next time, and a view is not told of changes
            return _convert(self.graph, weight)
        if weight not in self._arcs:
            self._arcs[weight] = _convert(self.graph, weight)
        return self._arcs[weight]
