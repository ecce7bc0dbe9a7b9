"""Any numbers as one of the five weight types, with none changed on the way."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._errors import InvalidInputError

Array = NDArray[Any]

TYPES = tuple(map(np.dtype, (np.int16, np.int32, np.int64, np.float32, np.float64)))
_WIDENED = {"b1": "i4", "i1": "i4", "u1": "i4", "u2": "i4", "u4": "i8", "u8": "i8", "f2": "f4"}


def infinity(dtype: np.dtype[Any]) -> float:
    """No edge going in, and no path coming out."""
    return np.inf if dtype.kind == "f" else np.iinfo(dtype).max


def minus_infinity(dtype: np.dtype[Any]) -> float:
    return -np.inf if dtype.kind == "f" else np.iinfo(dtype).min


def _weight_type(given: np.dtype[Any], wanted: DTypeLike | None) -> np.dtype[Any]:
    if wanted is None and given in TYPES:
        return given
    if given.kind not in "biuf" or given.itemsize > 8:
        raise TypeError(f"weights must be integers or reals of up to 64 bits, not {given}")
    code = (given if wanted is None else np.dtype(wanted)).str[1:]
    chosen = np.dtype(_WIDENED.get(code, code) if wanted is None else code)
    if chosen not in TYPES:
        raise TypeError(f"dtype must be one of {', '.join(map(str, TYPES))}, not {chosen}")
    return chosen


def as_weights(given: ArrayLike, dtype: DTypeLike | None = None, no_edge: float | None = None) -> Array:
    """Aligned and in native byte order, with `infinity` for what is masked, False or `no_edge`. It copies only if it must."""
    cells = np.asarray(given)
    chosen = _weight_type(cells.dtype, dtype)
    if cells.dtype == chosen and no_edge in (None, np.inf) and not isinstance(given, np.ma.MaskedArray):
        return cells if cells.flags.aligned else cells.copy()

    absent = np.ma.getmaskarray(given).copy() if isinstance(given, np.ma.MaskedArray) else np.zeros(cells.shape, bool)
    if no_edge is not None:
        absent |= np.isnan(cells) if np.isnan(no_edge) else cells == no_edge
    if cells.dtype.kind == "b":
        absent |= ~cells
    elif cells.dtype.kind == "f" or cells.itemsize >= 4 or cells.dtype.str[1:] == "i2":
        absent |= cells == infinity(cells.dtype)
    with np.errstate(all="ignore"):
        weights = cells.astype(chosen)
    # Reals may round. NaN and -inf pass into them, where the solver names the edge.
    is_changed = np.isinf(weights) & ~np.isinf(cells) if chosen.kind == "f" else (weights != cells) | (weights == infinity(chosen))
    is_changed &= ~absent
    if is_changed.any():
        raise InvalidInputError(f"the weight {cells[is_changed][0]} does not fit {chosen}")
    weights[absent] = infinity(chosen)
    return weights


def as_vertices(given: ArrayLike) -> NDArray[np.int64]:
    numbers = np.asarray(given)
    if numbers.dtype.kind not in "iu" and numbers.size > 0:
        raise TypeError(f"vertices are numbered by integers, not by {numbers.dtype}")
    if numbers.ndim != 1:
        raise InvalidInputError(f"a list of vertices has one dimension, not the shape {numbers.shape}")
    return numbers.astype(np.int64, copy=not (numbers.flags.c_contiguous and numbers.flags.aligned))


def as_numbers(values: list[Any]) -> Array:
    """Attributes of edges, which may be numbers kept as text. A missing one is NaN."""
    try:
        found = np.array(values)
        if found.ndim == 1 and found.dtype.kind not in "OUS":
            return found
        if all(isinstance(value, str) and value.removeprefix("-").isdecimal() and len(value) < 19 for value in values):
            return np.array(list(map(int, values)))
        return np.array([np.nan if value is None or str(value) in ("", "<NA>") else float(value) for value in values])
    except (TypeError, ValueError) as error:
        raise InvalidInputError(f"an edge's attribute is no number: {error}") from None


def as_real(distances: Array) -> Array:
    """With true infinities."""
    if distances.dtype.kind == "f":
        return distances
    reals = distances.astype(np.float64)
    reals[distances == infinity(distances.dtype)] = np.inf
    reals[distances == minus_infinity(distances.dtype)] = -np.inf
    return reals
