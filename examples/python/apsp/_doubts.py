"""Input that is taken as it stands, but was probably meant otherwise. The rules are those for files, on a sample of a large array."""

import sys
import warnings
from types import FrameType

import numpy as np

from ._errors import AmbiguousInputWarning
from ._weights import Array, infinity

_SAMPLE = 2**14


def warn(message: str) -> None:
    """On behalf of the first caller outside the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "apsp":
        frame, level = frame.f_back, level + 1
    warnings.warn(AmbiguousInputWarning(message), stacklevel=level)


def pass_on(name: str, notes: list[str]) -> None:
    """Those of a reader's notes that ask something of the user."""
    for note in notes:
        if note.endswith("?") or "say " in note:
            warn(f"{name}: {note}")


def _check_marker(weights: Array) -> None:
    weights = weights[weights < infinity(weights.dtype)]
    heaviest = weights.max(initial=0)
    if heaviest < 99:
        return
    others = weights[weights < heaviest]
    count, second = weights.size - others.size, float(others.max(initial=0))
    is_nines = set(f"{heaviest:.15g}") == {"9"}
    if count > 1 and second > 0 and float(heaviest) / (2 if is_nines else 10 if 20 * count >= weights.size else 1000) >= second:
        warn(f"many weights are {heaviest!s}, far above all others; if that means no edge, say no_edge={heaviest!s}, and else no_edge=math.inf")


def check_weights(weights: Array) -> None:
    """Of edges, a matrix or a stack, for which no `no_edge` was given."""
    if weights.size == 0:
        return
    if weights.ndim == 1:
        return _check_marker(weights[::len(weights) // _SAMPLE + 1])
    matrix = weights if weights.ndim == 2 else weights[0]
    rows = np.arange(0, len(matrix), matrix.size // _SAMPLE + 1)
    cells = matrix[rows][rows[:, None] != np.arange(len(matrix))]
    none, least = infinity(weights.dtype), cells.min(initial=1)
    is_suspect = least == 0 or (least == -1 and (cells[cells < 0] == -1).all())
    if is_suspect and cells.max() < none and np.count_nonzero(weights == none) == np.count_nonzero(weights.diagonal(0, -2, -1) == none):
        warn(f"cells off the diagonal that are {least:g} are taken for edges of that weight; if they mean no edge, say no_edge={least:g}, "
             "and else no_edge=math.inf")
    _check_marker(cells)


def may_be_edges(given: object, cells: Array) -> bool:
    """A few edges can have the shape of a matrix, and edges between pairs that of a stack."""
    are_tuples = isinstance(given, list) and len(given) > 0 and isinstance(given[0], tuple)
    if cells.shape[-1] not in ((2, 3, 4, 5) if are_tuples else (3,)) or cells.dtype.kind not in "iuf" or (cells.ndim == 3 and not are_tuples):
        return False
    ends = cells[..., :2]
    are_numbers = np.isfinite(ends).all() and (ends % 1 == 0).all() and ends.min(initial=0) >= 0
    return bool(are_numbers and ((are_tuples and cells.shape[-1] < 4) or cells.diagonal().any()))


def check_numbers(sources: Array, targets: Array, vertices: int) -> None:
    if vertices > 4 * len(sources) + 1000:
        warn(f"the numbers at the ends of {len(sources)} edges make {vertices} vertices; if they are ids, say format='edges', and else vertices={vertices}")
    elif len(sources) > 0 and min(sources.min(), targets.min()) > 0:
        warn(f"there is a vertex 0 that no edge has; if the numbers are ids, say format='edges', and else vertices={vertices}")
