"""Files, by the same readers as the command-line tool's."""

import gzip
import os
import re
import warnings
import zlib
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from numpy.typing import DTypeLike

from . import _native
from ._errors import ReadError
from ._graph import Along, Graph, names_of
from ._results import Demand

_SWITCHES = "undirected|text-labels|through-zones|hash-labels|keep-largest|strengths|header"


def _in_python_terms(text: str) -> str:
    """The readers give their advice as the tool's flags."""
    text = text.replace("--no-header", "header=False")
    text = re.sub(rf"--({_SWITCHES})\b", r"--\1=True", text)
    text = re.sub(r"--no-edge (inf|nan)\b", r"--no-edge=math.\1", text)
    text = re.sub(r"--no-edge (-?\d[\d.e+]*)", r"--no-edge=\1", text)
    text = re.sub(r"--(weight|direction|format|names|decimal|source|target) (none|matrix|edges|name|id|\d+|[.,])(?!\w)", r"--\1='\2'", text)
    return re.sub(r"--([a-z][a-z-]*)=?", lambda flag: flag[1].replace("-", "_") + "=", text)


@contextmanager
def _reading(path: str | os.PathLike[str]) -> Iterator[tuple[str, bytes]]:
    """Gives its name for messages, and its content."""
    name = os.fsencode(path).decode(errors="replace")
    content = Path(path).read_bytes()
    try:
        yield name, gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content
    except ReadError as error:
        raise ReadError(name + _in_python_terms(str(error).removeprefix(name)), error.line) from None
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ReadError(f"{name}: the gzip data is damaged or cut short") from error


def read(path: str | os.PathLike[str], *, format: str = "auto", undirected: bool = False, weight: str | None = "", along: Along = (),
         no_edge: float | None = None, dtype: DTypeLike | None = None, source: str = "", target: str = "", direction: str = "",
         header: bool | None = None, decimal: str = "", names: str = "", text_labels: bool = False, hash_labels: bool = False,
         keep_largest: bool = False, through_zones: bool = False, strengths: bool = False, zones: Iterable[Hashable] | None = None) -> Graph:
    """Reads an edge list, a matrix, DIMACS, Matrix Market, METIS, .npy, TNTP, GML, Pajek or TSPLIB; gzipped or not.

    Each option is the tool's flag of the same name, but `zones` is its --zone-list. A file that can be read in two ways raises
    `ReadError`, and one that is probably not meant as it stands gives a warning.
    Labels are integers if all of them are, and otherwise text.
    """
    columns = names_of(along)
    options: dict[str, object] = dict(
        format=format, undirected=undirected, weight="none" if weight is None else weight, along=columns, no_edge=no_edge,
        source=source, target=target,
        direction=direction, header=header, decimal=decimal, names=names, text_labels=text_labels, hash_labels=hash_labels,
        keep_largest=keep_largest, through_zones=through_zones, strengths=strengths)
    with _reading(path) as (name, content):
        weights, values, labels, notes, own_zones, undirected = _native.read(name, content, options)

    graph = Graph(weights, undirected=undirected, along=dict(zip(columns, values, strict=True)), dtype=dtype, vertices=len(labels))
    are_numbers = not text_labels and all(re.fullmatch(r"0|-?[1-9][0-9]{0,30}", label) for label in labels)
    graph.labels = [int(label) if are_numbers else label for label in labels]
    graph._zones = own_zones if zones is None else graph._find(zones).tolist()
    graph.notes = [_in_python_terms(note) for note in notes]
    for note, shown in zip(notes, graph.notes, strict=True):
        if "say --" in note:
            warnings.warn(f"{name}: {shown}", stacklevel=2)
    return graph


def read_demand(path: str | os.PathLike[str], graph: Graph, *, origin: str = "", destination: str = "", amounts: str | Sequence[str] = (),
                decimal: str = "") -> Demand:
    """Reads TNTP's trips, a labelled matrix or a table of pairs, for `Solver.loads`. Zones are matched with the graph's labels.

    In a table each column of numbers is a class, unless `amounts` names some. A single class is called "load".
    """
    labels = [graph._label(v) for v in range(graph.vertices)]
    with _reading(path) as (name, content):
        sources, targets, classes, columns, notes = _native.read_demand(name, content, list(map(str, labels)), origin, destination, names_of(amounts), decimal)
    for note in notes:
        if note.endswith("?"):
            warnings.warn(f"{name}: {note}", stacklevel=2)
    return Demand(dict(zip(classes, columns, strict=True)), [labels[v] for v in sources], [labels[v] for v in targets], notes)
