"""Tables of edges: data frames, and lists of tuples or records. The readers of files choose their columns."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from numbers import Number
from typing import Any

import numpy as np

from . import _doubts, _native
from ._errors import InvalidInputError, ReadError, in_python_terms
from ._labels import as_list, number_ends
from ._weights import Array, as_numbers

_SAMPLE_ROWS = 64
_GAPS = "", "nan", "None", "<NA>", "NaT"


@dataclass
class Edges:
    """Between the numbers of `labels`."""

    labels: list[Hashable] | None
    ends: Sequence[Array]
    weights: Array
    along: dict[str, Array]
    undirected: bool = False
    notes: list[str] = field(default_factory=list)


@dataclass
class Table:
    names: list[str] | None
    columns: list[Any]

    @staticmethod
    def of_records(records: Sequence[Mapping[Any, Any]]) -> "Table":
        keys = list(dict.fromkeys(key for record in records for key in record))
        return Table(list(map(str, keys)), [[record.get(key) for record in records] for key in keys])

    @staticmethod
    def of_rows(rows: Any) -> "Table":
        rows = as_list(rows)
        if rows and all(isinstance(row, Mapping) for row in rows):
            return Table.of_records(rows)
        widths = {len(row) if isinstance(row, tuple | list) else 0 for row in rows} or {2}
        if len(widths) > 1 or min(widths) < 2:
            raise InvalidInputError("each edge of a list is a tuple of two ends and any weight, and all have the same length")
        columns = [[row[c] for row in rows] for c in range(min(widths))]
        if len(columns) > 2 and isinstance(columns[-1][0], Mapping):  # as NetworkX lists them
            facts = Table.of_records(columns[-1])
            return Table(["source", "target", *(facts.names or [])], columns[:2] + facts.columns)
        return Table(list(rows[0]._fields) if rows and hasattr(rows[0], "_fields") else None, columns)

    @staticmethod
    def of_frame(frame: Any, asked: list[str]) -> "Table":
        if not hasattr(frame, "iloc"):
            return Table(frame.columns, frame.get_columns())
        table = Table(list(map(str, frame.columns)), [frame.iloc[:, c] for c in range(frame.shape[1])])
        if frame.index.nlevels == 1 and (frame.index.name is None or _names_ends(table)):
            return table
        levels = frame.index.to_frame(index=False)  # OSMnx keeps the ends there
        whole = Table([*map(str, levels.columns), *(table.names or ())], [levels[name] for name in levels] + table.columns)
        return whole if frame.index.nlevels > 1 or _names_ends(whole) or str(frame.index.name) in asked else table


def is_frame(data: object) -> bool:
    return any(kind.__name__ == "DataFrame" and kind.__module__.partition(".")[0] in ("pandas", "polars") for kind in type(data).__mro__)


def has_equal_margins(frame: Any) -> bool:
    return frame.shape[0] == frame.shape[1] and list(getattr(frame, "index", ())) == list(frame.columns)


def cells_of(frame: Any) -> Array:
    """Of a frame that is a matrix. pandas gives its nullable numbers as objects."""
    cells = np.asarray(frame)
    return as_numbers(cells.ravel().tolist()).reshape(cells.shape) if cells.dtype.kind == "O" else cells


def _is_matrix(frame: Any, table: Table) -> bool:
    if frame.shape[0] + 1 == frame.shape[1] > 2 and list(map(str, as_list(table.columns[0]))) == (table.names or [])[1:]:
        raise InvalidInputError("this is a matrix with its labels in a column; make that the index, or if each row is an edge, say format='edges'")
    if frame.shape[0] != frame.shape[1] or not all(isinstance(cell, Number) or str(cell) == "<NA>" for cell in np.asarray(frame[:1]).ravel().tolist()):
        return False
    return has_equal_margins(frame) or not _names_ends(table)


def _is_square_array(data: Any) -> bool:
    if len(data) != len(data[0]) and not (len(data[0]) > 0 and isinstance(data[0][0], tuple | list | np.ndarray)):
        return False
    try:
        cells = np.asarray(data)
    except ValueError:
        return False
    return cells.dtype.kind in "biuf" and cells.shape[-1] == cells.shape[-2]


def as_table(data: Any, is_said: bool, asked: list[str]) -> Table | None:
    """None for what is a matrix, unless it `is_said` to be edges. Some columns may have been `asked` for."""
    if is_frame(data):
        table = Table.of_frame(data, asked)
        return None if not is_said and _is_matrix(data, table) else table
    if hasattr(data, "iloc") and data.index.nlevels > 1:  # a stacked matrix
        return Table.of_frame(data.to_frame("weight"), asked)
    if isinstance(data, np.ndarray) and data.dtype.names:
        return Table(list(data.dtype.names), [data[name] for name in data.dtype.names])
    if is_said:
        return Table.of_rows(data)
    first = data[0] if isinstance(data, list) and data else None
    has_labels = isinstance(first, list) and any(isinstance(cell, str) for cell in first)
    return Table.of_rows(data) if isinstance(first, Mapping) or has_labels or (isinstance(first, tuple) and not _is_square_array(data)) else None


def _as_text(names: list[str] | None, columns: Sequence[list[Any]]) -> bytes:
    def cell(value: Any) -> str:
        text = str(value)
        return text if isinstance(value, int | float) and value == value else "" if text in _GAPS else re.sub(r"[^\w.+-]", "_", text[:40])

    header = [['"' + name.replace('"', '""') + '"' for name in names]] if names else []
    return "".join("\t".join(row) + "\n" for row in [*header, *zip(*(map(cell, column) for column in columns), strict=True)]).encode()


def _sample(table: Table) -> bytes:
    """The first rows, one for each value of a column that may hold directions, and one where a column that starts with gaps has none."""
    rows = set(range(min(len(table.columns[0]), _SAMPLE_ROWS)))
    for name, column in zip(table.names or (), table.columns, strict=False):
        if rows and all(str(value) in _GAPS for value in as_list(getattr(column, "iloc", column)[:_SAMPLE_ROWS])):
            rows.add(next((i for i, value in enumerate(as_list(column)) if str(value) not in _GAPS), 0))
        if re.search("dir|way|^type$", name, re.IGNORECASE):
            places = {text: i for i, text in enumerate(map(str, as_list(column)))}
            rows.update(list(places.values())[:_SAMPLE_ROWS])
    order = sorted(rows)
    columns = (own.iloc[order].tolist() if hasattr(own, "iloc") else [own[i] for i in order] for own in table.columns)
    # A duration counts as a number here, so that it is chosen and then refused, and not passed over.
    return _as_text(table.names, [[1 if isinstance(value, timedelta | np.timedelta64) else value for value in column] for column in columns])


@contextmanager
def _as_table_errors(first_line: int | None = None) -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        place = f"row {error.line - first_line} of the table: " if first_line and error.line >= first_line else ""
        raise InvalidInputError(place + in_python_terms(str(error).partition(" ")[2])) from None


def _names_ends(table: Table) -> bool:
    try:
        return len(table.columns) > 1 and _native.choose_columns("", _as_text(table.names, []), {"header": True, "weight": "none"})[0]
    except ReadError:
        return False


def _numbers(table: Table, c: int) -> Array:
    column = table.columns[c]
    cells = None if isinstance(column, list) else np.asarray(column)
    return cells if cells is not None and cells.dtype.kind in "iuf" else as_numbers(as_list(column))


def _read_ways(table: Table, edges: Edges, wanted: list[int], options: dict[str, Any]) -> Edges:
    """A row may make no edge or two, by rules that are the reader's."""
    names = [table.names[c] for c in wanted] if table.names else None
    content = _as_text(names, [*map(as_list, edges.ends), *(as_list(table.columns[c]) for c in wanted[2:])])
    with _as_table_errors(2 if names else 1):
        found: Any = _native.read("", content, options | {"format": "edges", "source": "1", "target": "2"})
    (sources, targets, weights), values, ids, notes, _, undirected = found
    numbers = np.array(ids, np.int64)
    return Edges(edges.labels, (numbers[sources], numbers[targets]), weights, dict(zip(edges.along, values, strict=True)), undirected, notes)


def edges_of(table: Table, along: list[str], options: dict[str, Any], known: tuple[list[Hashable], Array] | None = None) -> Edges:
    """`options` are the reader's. The labels and the numbers of the ends may be `known`."""
    if len(table.columns) < 2:
        raise InvalidInputError("a table of edges needs two columns or more")
    options = options | {"header": table.names is not None, "along": along}
    with _as_table_errors():
        _, source, target, weight, values, ways, notes = _native.choose_columns("", _sample(table), options)
    labels, ends = known or number_ends(table.columns[source], table.columns[target])
    edges = Edges(labels, list(ends), np.ones(ends.shape[1], np.int32), dict.fromkeys(along, np.zeros(0)), notes=notes)
    if ways or options.get("strengths"):
        wanted = list(dict.fromkeys([source, target, *([] if weight is None else [weight]), *values, *ways]))
        chosen = {"weight": "none" if weight is None else "3", "along": [str(wanted.index(c) + 1) for c in values]}
        if options.get("direction", "").lower() not in ("", "none"):
            chosen["direction"] = str(wanted.index(ways[0]) + 1)
        edges = _read_ways(table, edges, wanted, options | chosen)
        edges.notes = list(dict.fromkeys(notes + edges.notes))
    else:
        edges.weights = edges.weights if weight is None else _numbers(table, weight)
        edges.along = {name: _numbers(table, c) for name, c in zip(along, values, strict=True)}
        if options.get("no_edge") is None and np.isnan(edges.weights).any():
            raise InvalidInputError(f"row {np.isnan(edges.weights).argmax()} of the table has no weight; if that means no edge, say no_edge=math.nan")
    edges.notes = list(map(in_python_terms, edges.notes))
    _doubts.pass_on("the table", edges.notes)
    return edges


def likely_weight(facts: Mapping[Any, Any]) -> str | None:
    """Of the attributes of one edge, one that a file's reader would take for the weight, or ask about."""
    for name, value in facts.items():
        sample = _as_text(["source", "target", str(name), "other"], [[0], [1], [value], [1.5]])
        try:
            if _native.choose_columns("", sample, {"header": True})[3] == 2:
                return str(name)
        except ReadError:
            continue
    return None
