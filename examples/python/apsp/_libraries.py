"""The graphs of NetworkX and igraph. Whoever has one has imported its library already."""

import sys
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _doubts
from ._errors import InvalidInputError
from ._tables import Edges, likely_weight
from ._weights import Array, as_numbers

WeightFunction = Callable[[Any, Any, Any], float | None]


def is_graph_of(library: str, data: object) -> bool:
    return library in sys.modules and isinstance(data, sys.modules[library].Graph)


class _Attributes:
    """Of each edge, None where it has none."""

    def __init__(self, labels: Sequence[Hashable], ends: Array, first: Mapping[Any, Any], column: Callable[[str], list[Any]]) -> None:
        self._labels, self._ends, self._first, self._column = labels, ends, first, column

    def _lack(self, values: list[Any], name: str) -> str:
        i = next(i for i, value in enumerate(values) if value is None)
        return f"the edge {tuple(self._labels[v] for v in self._ends[:, i])} has no attribute {name!r}"

    def values(self, name: str) -> Array:
        values = self._column(name)
        if any(value is None for value in values):
            raise InvalidInputError(self._lack(values, name))
        return as_numbers(values)

    def weights(self, name: str, default: float | None) -> Array:
        if name == "none":
            return np.ones(self._ends.shape[1], np.int64)
        values = self._column(name or "weight")
        lacking = sum(value is None for value in values)
        if default is None and 0 < lacking == len(values):
            if name not in ("", "weight"):
                raise InvalidInputError(self._lack(values, name))
            if other := likely_weight(self._first):
                _doubts.warn(f"no edge has a 'weight', so each weighs 1; to use {other!r}, say weight={other!r}, and else weight=None")
        elif default is None and lacking > 0:
            _doubts.warn(f"{self._lack(values, name or 'weight')}, and weighs 1 (edges like it: {lacking}); say default_weight=1 if that is meant, "
                         "or default_weight=math.inf to leave them out")
        return as_numbers([(1 if default is None else default) if value is None else value for value in values] if lacking else values)


def _by_function(edges: Edges, weight: WeightFunction, facts: Callable[[int, Any, Any], Any]) -> Edges:
    """None hides an edge. If the function tells the two ways of an undirected edge apart, the ways back become edges of their own."""
    labels: Any = edges.labels or range(1 + int(max(ends.max(initial=0) for ends in edges.ends)))

    def weigh(sources: Array, targets: Array) -> list[float]:
        pairs = ((labels[u], labels[v]) for u, v in zip(sources.tolist(), targets.tolist(), strict=True))
        return [np.inf if (w := weight(u, v, facts(i, u, v))) is None else w for i, (u, v) in enumerate(pairs)]

    sources, targets = edges.ends
    there = weigh(sources, targets)
    back = weigh(targets, sources) if edges.undirected else there
    if back == there:
        return Edges(edges.labels, edges.ends, as_numbers(there), edges.along, edges.undirected)
    return Edges(edges.labels, (np.r_[sources, targets], np.r_[targets, sources]), as_numbers(there + back),
                 {name: np.tile(values, 2) for name, values in edges.along.items()})


def from_networkx(network: Any, weight: str | WeightFunction, along: list[str], default: float | None) -> Edges:
    labels, listed = list(network), list(network.edges(data=True))
    numbers = {label: v for v, label in enumerate(labels)}
    ends = np.array([[numbers[edge[side]] for edge in listed] for side in (0, 1)], np.int64)
    own = _Attributes(labels, ends, listed[0][2] if listed else {}, lambda name: [facts.get(name) for _, _, facts in listed])
    weights = own.weights("none" if callable(weight) else weight, default)
    edges = Edges(labels, list(ends), weights, {name: own.values(name) for name in along}, not network.is_directed())
    return _by_function(edges, weight, lambda _, u, v: network[u][v]) if callable(weight) else edges


def from_igraph(network: Any, weight: str | WeightFunction, along: list[str], default: float | None) -> Edges:
    names = network.vs["name"] if "name" in network.vs.attributes() else None
    labels = names if names and None not in names and len(set(names)) == len(names) else None
    ends = np.array(network.get_edgelist(), np.int64).reshape(-1, 2).T
    own = _Attributes(labels or range(network.vcount()), ends, network.es[0].attributes() if network.ecount() else {},
                      lambda name: network.es[name] if name in network.es.attributes() else [None] * network.ecount())
    weights = own.weights("none" if callable(weight) else weight, default)
    edges = Edges(labels, list(ends), weights, {name: own.values(name) for name in along}, not network.is_directed())
    return _by_function(edges, weight, lambda i, _, __: network.es[i].attributes()) if callable(weight) else edges
