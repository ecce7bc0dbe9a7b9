"""Files, by the same readers as the command-line tool's."""

import gzip
import io
import math
import os
import zlib
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from numpy.typing import DTypeLike

from . import _doubts, _native
from ._errors import ReadError, in_python_terms
from ._graph import Along, Graph, names_of
from ._labels import as_ids
from ._results import Demand
from ._tables import Edges


def _unpacked(name: str, packed: bytes) -> bytes:
    most = _native.available_memory() / 3
    content = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as members:
            while content.tell() <= most and (chunk := members.read(2**20)):
                content.write(chunk)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ReadError(f"{name}: the gzip data is damaged or cut short") from error
    if content.tell() > most:
        raise ReadError(f"{name}: it unpacks to more than a third of the available memory")
    return content.getvalue()


@contextmanager
def _reading(path: str | os.PathLike[str]) -> Iterator[tuple[str, bytes]]:
    """Gives its name for messages, and its content."""
    name = os.fsencode(path).decode(errors="replace")
    content = Path(path).read_bytes()
    content = _unpacked(name, content) if content[:2] == b"\x1f\x8b" else content
    try:
        yield name, content
    except ReadError as error:
        raise ReadError(name + in_python_terms(str(error).removeprefix(name)), error.line) from None


def read(path: str | os.PathLike[str], *, format: str = "auto", undirected: bool = False, weight: str | None = "", along: Along = (),
         no_edge: float | None = None, dtype: DTypeLike | None = None, source: str = "", target: str = "", direction: str = "",
         header: bool | None = None, decimal: str = "", names: str = "", text_labels: bool = False, hash_labels: bool = False,
         keep_largest: bool = False, through_zones: bool = False, strengths: bool = False, zones: Iterable[Hashable] | None = None) -> Graph:
    """Reads an edge list, a matrix, DIMACS, Matrix Market, METIS, .npy, TNTP, GraphML, GML, Pajek or TSPLIB; gzipped or not.

    Each option is the tool's flag of the same name, but `zones` is its --zone-list. A file that can be read in two ways raises
    `ReadError`, and one that is probably not meant as it stands gives a warning.
    Labels are integers if all of them are, and otherwise text.
    """
    columns = names_of(along)
    options: dict[str, Any] = dict(
        format=format, undirected=undirected, weight="none" if weight is None else weight, along=columns, no_edge=no_edge,
        source=source, target=target,
        direction=direction, header=header, decimal=decimal, names=names, text_labels=text_labels, hash_labels=hash_labels,
        keep_largest=keep_largest, through_zones=through_zones, strengths=strengths)
    with _reading(path) as (name, content):
        found = _native.read(name, content, options)
    if found is None:
        from ._graphml import read_graphml  # XML takes a while to import
        return Graph(read_graphml(name, content, options), no_edge=no_edge, dtype=dtype, zones=() if zones is None else zones)

    weights, values, labels, notes, own_zones, undirected = found
    labels, sums = labels if text_labels else as_ids(labels), dict(zip(columns, values, strict=True))
    data = Edges(labels, weights[:2], weights[2], sums, undirected) if isinstance(weights, tuple) else weights
    graph = Graph(data, format="auto" if isinstance(data, Edges) else "matrix", undirected=undirected, no_edge=math.inf, dtype=dtype)
    graph.labels, graph.notes = labels, list(map(in_python_terms, notes))
    graph._zones = own_zones if zones is None else graph._find(zones).tolist()
    _doubts.pass_on(name, graph.notes)
    return graph


def read_demand(path: str | os.PathLike[str], graph: Graph, *, origin: str = "", destination: str = "", amounts: str | Sequence[str] = (),
                decimal: str = "") -> Demand:
    """Reads TNTP's trips, a labelled matrix or a table of pairs, for `Solver.loads`. Zones are matched with the graph's labels.

    In a table each column of numbers is a class, unless `amounts` names some. A single class is called "load".
    """
    labels = [graph._label(v) for v in range(graph.vertices)]
    with _reading(path) as (name, content):
        sources, targets, classes, columns, notes = _native.read_demand(name, content, list(map(str, labels)), origin, destination, names_of(amounts), decimal)
    _doubts.pass_on(name, notes)
    return Demand(dict(zip(classes, columns, strict=True)), [labels[v] for v in sources], [labels[v] for v in targets], notes)
