"""Every form of input as a matrix or as lists of edges."""

import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _doubts, _frames
from ._errors import Error, InvalidInputError
from ._labels import number_ends
from ._libraries import WeightFunction, from_igraph, from_networkx, is_graph_of
from ._tables import Edges, as_table, cells_of, edges_of, has_equal_margins, is_frame
from ._weights import Array, as_numbers, as_vertices, as_weights, infinity

Along = str | Sequence[str] | Mapping[str, Any]
_INDEX_TYPES = np.dtype(np.int32), np.dtype(np.int64)


def is_sparse(data: object) -> bool:
    """Whoever has such a matrix has imported SciPy already."""
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(data))


def stored_entries(matrix: Any) -> tuple[Array, Array, Array]:
    """The rows, columns and values of a sparse matrix, zeros and repeats included."""
    entries = matrix.tocoo(copy=False)
    return entries.row, entries.col, entries.data


def compressed_rows(matrix: Any) -> tuple[Array, Array]:
    """The starts and the targets of a CSR matrix; as they are, unless somebody has put odd arrays into it."""
    starts, targets = (part if part.dtype in _INDEX_TYPES and part.flags.carray else np.array(part, np.int64) for part in (matrix.indptr, matrix.indices))
    return starts, targets


def names_of(along: Along) -> list[str]:
    names = [along] if isinstance(along, str) else list(along)
    if isinstance(along, Mapping) or not all(isinstance(name, str) for name in names):
        raise TypeError("for a file, a table or a graph with attributes, along= takes the names of columns or attributes")
    return names


def _are_numbers(ends: Any) -> bool:
    """Ids as large as OpenStreetMap's cannot be meant for numbers of vertices."""
    if len(ends) == 0:
        return True
    if not isinstance(ends.iloc[0] if hasattr(ends, "iloc") else ends[0], int | np.integer | list | np.ndarray):
        return False
    numbers = np.asarray(ends)
    return numbers.dtype.kind in "iu" and numbers.max(initial=0) < 2**27 + 2 * numbers.size


def _as_labelled_edges(data: Any, format: str, weight: str | WeightFunction, along: Along, default_weight: float | None, vertices: int | None,
                       options: dict[str, Any]) -> Edges | None:
    """None for a matrix, or arrays of vertex numbers."""
    if format not in ("auto", "edges", "matrix"):
        raise InvalidInputError(f"format is 'auto', 'edges' or 'matrix', not {format!r}")
    if isinstance(data, Edges):
        return data
    for library, convert in (("networkx", from_networkx), ("igraph", from_igraph)):
        if is_graph_of(library, data):
            return convert(data, weight, names_of(along), default_weight)
    if callable(weight) or default_weight is not None:
        raise TypeError("a function for weight=, and default_weight=, are for a graph of NetworkX or igraph")
    if format == "matrix" or is_sparse(data):
        return None
    if isinstance(data, tuple):
        is_sound = len(data) in (2, 3) and all(hasattr(part, "__len__") and not isinstance(part, tuple | str) for part in data[:2])
        if not is_sound or weight not in ("", "none") or (format == "auto" and (vertices is not None or all(map(_are_numbers, data[:2])))):
            return None
        labels, ends = number_ends(*data[:2])
        return Edges(labels, list(ends), data[2] if len(data) == 3 else np.ones(ends.shape[1], np.int32), {})
    names_columns = any(options[name] for name in ("source", "target", "direction")) or (is_frame(data) and weight not in ("", "none"))
    table = as_table(data, format == "edges" or names_columns, [options["source"], options["target"]])
    return None if table is None else edges_of(table, [] if isinstance(along, Mapping) else names_of(along), options | {"weight": weight})


class Graph:
    """A graph in the form that the solvers take. Zero is a weight, and the weights keep their type.

    Parameters
    ----------
    data
        A square array, in which inf, the largest value of int16 or a wider integer type, False or a masked cell is no edge;
        a stack of them, of shape (b, n, n); a SciPy sparse matrix, whose stored entries are the edges;
        a tuple of arrays (sources, targets) or (sources, targets, weights), of vertex numbers or of labels;
        a table of edges, as a data frame or a list of tuples; or a graph of NetworkX or igraph.
    format
        "edges" says that each row is an edge, and that integers at its ends are labels; "matrix", that a square input is one.
    undirected
        Every edge goes both ways.
    weight
        A column or an attribute, or NetworkX's function of an edge. None makes every edge of any graph weigh 1.
    default_weight
        That of an edge without the attribute. If it is not given it is 1, with a warning.
    source, target, direction
        Columns of a table, which are otherwise found as in a file.
    along
        What to add up along the paths: names of columns or attributes; or else a mapping from a name to a matrix of values, or for
        edge arrays to one value an edge.
    no_edge
        Another value that means no edge, such as 0 or nan.
    dtype
        int16, int32, int64, float32 or float64, if the weights' own type is not to be kept.
    vertices
        For edge arrays, their number; by default, one more than the largest.
    zones
        Vertices that a path may start or end at, but not pass through.

    Attributes
    ----------
    vertices : int
    labels : list or None
        The vertices, if they are not mere numbers, in the order of the rows.
    notes : list of str
        What the reader of a file or a table has to say.
    """

    _frame_labels: list[Hashable] | None = None  # of a matrix in a frame, which calls go by number for

    def __init__(self, data: object, *, undirected: bool = False, weight: str | WeightFunction | None = "", along: Along = (),
                 no_edge: float | None = None, dtype: DTypeLike | None = None, vertices: int | None = None, zones: Iterable[Hashable] = (),
                 format: str = "auto", source: str = "", target: str = "", direction: str = "", default_weight: float | None = None) -> None:
        self.labels: list[Hashable] | None = None
        self.notes: list[str] = []
        self._ends: tuple[Array, Array] | None = None  # if the weights are a list of edges
        self._compressed: tuple[Array, Array] | None = None  # if they are compressed rows
        weight = "none" if weight is None else str(weight) if is_frame(data) and not callable(weight) else weight
        edges = _as_labelled_edges(data, format, weight, along, default_weight, vertices,
                                   {"source": str(source), "target": str(target), "direction": str(direction), "no_edge": no_edge})
        if edges is not None:
            self.labels, self.notes = edges.labels, edges.notes
            vertices = data.vcount() if edges.labels is None else len(edges.labels)  # type: ignore[attr-defined]
            data, along, undirected = (*edges.ends, edges.weights), edges.along or along, undirected or edges.undirected
        elif weight not in ("", "none"):
            raise InvalidInputError(f"only a file, a table or a graph with attributes has a weight called {weight!r}")
        elif is_frame(data):
            self._frame_labels = list(data.columns) if has_equal_margins(data) else None  # type: ignore[attr-defined]
            self.labels, data = self._frame_labels if format == "matrix" else None, cells_of(data)
        if not isinstance(along, Mapping) and len(along) > 0:
            raise TypeError("for arrays, along= takes a mapping from names to values, such as {'km': km}")

        self._is_matrix = not isinstance(data, tuple)
        given = self._take_shape(data, vertices)
        self._weights = as_weights(given, dtype, no_edge)
        if given.ndim > 1 and format == "auto" and _doubts.may_be_edges(data, np.asarray(given)):
            _doubts.warn(f"this is taken for {'a matrix' if given.ndim == 2 else 'a stack of matrices'}; if each row is an edge, say format='edges', "
                         "and else format='matrix'")
        elif no_edge is None and not isinstance(given, np.ma.MaskedArray) and given.dtype.kind != "b":
            _doubts.check_weights(self._weights)
        if isinstance(data, tuple) and vertices is None and self._ends is not None:
            _doubts.check_numbers(*self._ends, self.vertices)
        if weight == "none":
            self._weights = as_weights(self._weights != infinity(self._weights.dtype), dtype)
        if self._compressed is not None:
            self._weights = np.ascontiguousarray(self._weights)
        self._along = {name: self._as_values(name, values, data) for name, values in (along.items() if isinstance(along, Mapping) else ())}
        self._zones: list[int] = [] if isinstance(zones, tuple) and not zones else self._find(zones).tolist()
        self._undirected = bool(undirected)
        self._is_mirrored = self._undirected and self._weights.ndim > 1 and not self._along  # the dense solver is quicker on a plain matrix
        if self._is_mirrored:
            self._weights, self._undirected = np.minimum(self._weights, self._weights.swapaxes(-1, -2)), False

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the weights, and of the distances."""
        return self._weights.dtype

    @property
    def edges(self) -> tuple[Array, Array, Array]:
        """The sources, targets and weights, by edge number. A matrix has an edge for each cell, row by row."""
        if self._ends is not None:
            return *self._ends, self._weights
        if self._compressed is not None:
            starts, targets = self._compressed
            return np.repeat(np.arange(self.vertices), np.diff(starts)), targets[:len(self._weights)], self._weights
        sources, targets = np.indices(self._weights.shape)[-2:]
        return sources.ravel(), targets.ravel(), self._weights.ravel()

    def __repr__(self) -> str:
        return f"<apsp.Graph of {self.vertices} vertices, {self.dtype}>"

    def to_frame(self, **columns: ArrayLike) -> Any:
        """A pandas frame with a row for each edge, and any more `columns` by edge number, such as `load=`. A matrix has a row for each cell that is one."""
        sources, targets, weights = self.edges
        kept = weights != infinity(self.dtype) if self._is_matrix else slice(None)
        values = {"weight": _frames.readable(weights[kept])} | {name: np.ravel(own)[kept] for name, own in (self._along | columns).items()}
        return _frames.pair_frame(self._shown_labels, sources[kept], targets[kept], values)

    @property
    def _shown_labels(self) -> list[Hashable] | None:
        return self.labels or self._frame_labels

    def _take_shape(self, data: Any, vertices: int | None) -> Any:
        """Returns the weights, as they were given."""
        if is_sparse(data):
            if len(data.shape) != 2 or data.shape[0] != data.shape[1]:
                raise InvalidInputError(f"a sparse matrix of weights must be square, not of shape {data.shape}")
            self.vertices, self._compressed = data.shape[0], compressed_rows(data) if data.format == "csr" else None
            data = data.data[:data.nnz] if self._compressed else stored_entries(data)
        elif isinstance(data, tuple):
            if len(data) not in (2, 3) or all(isinstance(part, tuple) for part in data):
                raise InvalidInputError("a tuple is (sources, targets) or (sources, targets, weights), each an array or a list; "
                                        "give a matrix as an array")
            self.vertices = 1 + max(int(as_vertices(ends).max(initial=-1)) for ends in data[:2]) if vertices is None else vertices
        else:
            cells = np.asanyarray(data)
            if cells.ndim == 0 and cells.dtype.kind in "OUS":
                raise TypeError(f"a graph is an array, a sparse matrix, a table, a tuple of edge arrays or a graph of NetworkX or igraph, "
                                f"not {type(data).__name__}")
            if cells.ndim not in (2, 3) or cells.shape[-1] != cells.shape[-2]:
                raise InvalidInputError(f"an array of weights has the shape (n, n) or (b, n, n), not {cells.shape}; "
                                        "if each row is an edge, say format='edges'")
            data, self.vertices = cells, cells.shape[-1]
        if self.vertices < 0 or vertices not in (None, self.vertices):
            raise InvalidInputError(f"this graph cannot have {vertices} vertices")
        if not isinstance(data, tuple):
            return data
        self._ends = as_vertices(data[0]), as_vertices(data[1])
        weights = np.asanyarray(data[2]) if len(data) == 3 else np.ones(len(self._ends[0]), np.int32)
        weights = as_numbers(weights.tolist()) if weights.dtype.kind in "OU" and weights.ndim == 1 else weights
        if not self._ends[0].shape == self._ends[1].shape == weights.shape:
            raise InvalidInputError(f"the edge arrays differ in shape: {', '.join(str(np.shape(part)) for part in data)}")
        return weights

    def _as_values(self, name: str, given: Any, data: Any) -> Array:
        ends = stored_entries(data)[:2] if self._compressed else self._ends
        if is_sparse(given) and ends is not None:
            *own_ends, stored = stored_entries(given)
            given = stored if all(map(np.array_equal, own_ends, ends)) else given  # which keeps parallel edges apart
        values: Any = given.tocsr() if is_sparse(given) else np.asarray(given, np.float64)
        if ends is not None and values.shape == (self.vertices, self.vertices):
            values = np.asarray(values[ends]).ravel() if self._weights.size > 0 else np.zeros(0)
        if values.shape != self._weights.shape or values.ndim == 3:
            raise InvalidInputError(f"values of shape {values.shape} for {name!r} cannot be added up along weights of shape {self._weights.shape}")
        return np.require(values.toarray() if is_sparse(values) else values, np.float64, ["C", "A"])

    def _as_new_weights(self, given: ArrayLike) -> Array:
        if np.shape(given) not in (self._weights.shape, (self._weights.size,)):
            raise InvalidInputError(f"the new weights have the shape {np.shape(given)}, but the graph's have {self._weights.shape}")
        try:
            weights = as_weights(given, self.dtype).reshape(self._weights.shape)
        except InvalidInputError as error:
            raise InvalidInputError(f"{error}; a Solver keeps its type, so make it with dtype=float") from None
        return (np.minimum(weights, weights.T) if self._is_mirrored else weights).ravel()

    def _mirror_images(self, weights: Array) -> tuple[Array, Array]:
        """The entries of an undirected matrix that repeat one across the diagonal, and so are no edges of their own; and those others."""
        if not (self._undirected and self._is_matrix):
            return np.zeros(0, int), np.zeros(0, int)
        sources, targets, _ = self.edges
        facts = [np.minimum(sources, targets), np.maximum(sources, targets), weights, *(values.ravel() for values in self._along.values())]
        order = np.lexsort([sources, *facts])
        first, second = order[:-1], order[1:]
        is_image = np.logical_and.reduce([sources[first] != sources[second], *(fact[first] == fact[second] for fact in facts)])
        return second[is_image], first[is_image]

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: v for v, label in enumerate(self.labels or ())}

    def _label(self, v: int) -> Hashable:
        return v if self.labels is None else self.labels[v]

    def _find(self, vertices: Iterable[Hashable] | None) -> Array:
        """The numbers of these vertices, or of all."""
        if vertices is None:
            return np.arange(self.vertices, dtype=np.int64)
        if isinstance(vertices, str) or not isinstance(vertices, Iterable):
            raise TypeError(f"expected a list of vertices, such as [{vertices!r}]")
        listed: Any = vertices if isinstance(vertices, np.ndarray) else list(vertices)
        numbers = as_vertices(listed if self.labels is None else [self._numbers.get(v, -1) for v in listed])
        for i in np.flatnonzero((numbers < 0) | (numbers >= self.vertices))[:1]:
            raise InvalidInputError(f"the graph has no vertex {listed[i]!r}")
        return numbers

    @contextmanager
    def _labelling_errors(self) -> Iterator[None]:
        try:
            yield
        except Error as error:
            if self.labels is not None:
                error._relabel(self._label)
            raise
