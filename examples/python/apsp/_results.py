"""What the solvers return. Arguments and lists name vertices by their labels, if they have any; arrays go by number."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np

from . import _frames
from ._errors import InvalidInputError
from ._graph import Graph
from ._weights import Array, minus_infinity

Made = TypeVar("Made", bound="Labelled")


class Labelled:
    """What `to_frame` needs, kept apart from the fields."""

    _labels: _frames.Labels = None
    _axes: tuple[Array | None, ...] = ()  # None is all vertices

    def _of(self: Made, graph: Graph, *axes: Array | None) -> Made:
        vars(self).update(_labels=graph._shown_labels, _axes=axes)
        return self


@dataclass(frozen=True, eq=False)
class Row(Labelled):
    """The distances from `source`, or for a table from each of a list of sources, with any predecessors and sums.

    No path is inf, or an integer type's largest value. A predecessor is the number of the vertex before the target, or -1.
    """

    source: Hashable | list[Hashable]
    distances: Array
    predecessors: Array | None
    sums: dict[str, Array]

    def to_frame(self, along: str | None = None) -> Any:
        """The distances, or the sums of that name, as a pandas frame with a row for each source."""
        return _frames.matrix_frame(self._labels, self._axes[0], self._axes[1], np.atleast_2d(self.distances if along is None else self.sums[along]))


@dataclass(frozen=True, eq=False)
class Result:
    """All distances, a row for each source; for a stack, a matrix for each graph.

    No path is inf, or an integer type's largest value, and a marked pair is -inf, or the least value. A predecessor is the
    number of the vertex before the target, or -1. `sums` has a matrix for each name in `along=`. `method` is the one that ran.
    """

    distances: Array
    predecessors: Array | None
    sums: dict[str, Array]
    method: str
    _graph: Graph = field(repr=False)

    @property
    def labels(self) -> list[Hashable] | None:
        """The vertices, if they are not mere numbers, in the order of the rows."""
        return self._graph.labels

    def distance(self, source: Hashable, target: Hashable) -> float:
        """One cell of `distances`."""
        found: float = self.distances[self._pair(source, target)].item()
        return found

    def path(self, source: Hashable, target: Hashable) -> list[Hashable]:
        """The vertices of a shortest path, both ends included; empty if there is none."""
        if self.predecessors is None:
            raise InvalidInputError("this result has no paths: solve with paths=True")
        u, v = self._pair(source, target)
        route = [v]
        while self.predecessors[u, route[-1]] >= 0 and len(route) <= self._graph.vertices:
            route.append(int(self.predecessors[u, route[-1]]))
        is_whole = route[-1] == u and self.distances[u, u] != minus_infinity(self.distances.dtype)
        return [self._graph._label(x) for x in reversed(route)] if is_whole else []

    def to_frame(self, along: str | None = None) -> Any:
        """The distances, or the sums of that name, as a labelled pandas frame."""
        if self.distances.ndim != 2:
            raise InvalidInputError("this result is a stack; index its arrays instead")
        return _frames.matrix_frame(self._graph._shown_labels, None, None, self.distances if along is None else self.sums[along])

    def _pair(self, source: Hashable, target: Hashable) -> tuple[int, int]:
        if self.distances.ndim != 2:
            raise InvalidInputError("this result is a stack; index its arrays instead")
        u, v = self._graph._find([source, target]).tolist()
        return u, v


@dataclass(frozen=True, eq=False)
class Betweenness:
    """For each vertex and each of the graph's `edges`, the pairs whose shortest paths use it. Tied paths share equally."""

    vertices: Array
    edges: Array
    _graph: Graph = field(repr=False)

    def to_frame(self, *, edges: bool = False) -> Any:
        """A pandas frame with a row for each vertex, or else for each edge."""
        return self._graph.to_frame(betweenness=self.edges) if edges else _frames.vertex_frame(self._graph._shown_labels, {"betweenness": self.vertices})


class Demand(NamedTuple):
    """For each class, by name, an amount for each pair of `sources` and `targets`; and what the reader has to say."""

    amounts: dict[str, Array]
    sources: list[Hashable]
    targets: list[Hashable]
    notes: list[str]


class Forest(NamedTuple):
    """For each vertex, the distance from the nearest seed; with paths, also the vertex before it and that seed, by number or -1."""

    distances: Array
    predecessors: Array | None
    nearest_seeds: Array | None


@dataclass(frozen=True)
class Plan:
    """The `method` that is taken and the `reason`; and for each of the `candidates`, its name, the seconds expected and a note."""

    method: str
    reason: str
    candidates: list[tuple[str, float, str]]
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text.rstrip()


class _PairArrays(NamedTuple):
    sources: Array
    targets: Array
    distances: Array


class Pairs(_PairArrays, Labelled):
    """Some pairs of vertices, by number, with their distances."""

    def to_frame(self) -> Any:
        """A pandas frame with their labels."""
        return _frames.pair_frame(self._labels, self.sources, self.targets, {"distance": _frames.readable(self.distances)})


@dataclass(frozen=True, eq=False)
class PairTable:
    """The answers to a list of pairs, in its order. `sources` and `targets` are their numbers, and `sums` has an array for each name in `along=`.

    With paths, `vertices` and `edges` have the numbers along one path after another; those of pair i run from offset i to offset i + 1.
    Without, those four are empty.
    """

    sources: Array
    targets: Array
    distances: Array
    sums: dict[str, Array]
    vertices: Array
    vertex_offsets: Array
    edges: Array
    edge_offsets: Array
    _graph: Graph = field(repr=False)

    def path(self, i: int) -> list[Hashable]:
        """The vertices of pair i's path, both ends included; empty if there is none."""
        if len(self.vertex_offsets) == 0:
            raise InvalidInputError("these pairs have no paths: make the Solver with paths=True")
        return [self._graph._label(v) for v in self.vertices[self.vertex_offsets[:-1][i]:self.vertex_offsets[1:][i]].tolist()]

    def to_frame(self) -> Any:
        """A pandas frame with a row for each pair: its labels, its distance, and any sums and path."""
        paths = {"path": [self.path(i) for i in range(len(self.sources))]} if len(self.vertex_offsets) > 0 else {}
        return _frames.pair_frame(self._graph._shown_labels, self.sources, self.targets, {"distance": _frames.readable(self.distances), **self.sums, **paths})


@dataclass(frozen=True, eq=False)
class Statistics(Labelled):
    """Figures over the ordered pairs of distinct vertices that have a shortest path.

    The arrays have a figure for each vertex, over the distances from it; those `_toward` it, which are NetworkX's, are empty
    unless asked for. So is `histogram`, which lists (from, below, pairs) for each bin that has any.
    """

    eccentricity: Array
    closeness: Array
    harmonic: Array
    closeness_toward: Array
    harmonic_toward: Array
    diameter: float
    radius: float
    mean_distance: float
    global_efficiency: float
    reachable_pairs: int
    histogram: list[tuple[float, float, int]]

    def to_frame(self) -> Any:
        """The arrays as a pandas frame, with a row for each vertex."""
        return _frames.vertex_frame(self._labels, {name: own for name, own in vars(self).items() if isinstance(own, np.ndarray)})
