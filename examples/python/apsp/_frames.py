"""Results as labelled frames. Only here is pandas needed."""

import importlib
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ._weights import Array, as_real, infinity, minus_infinity

Labels = Sequence[Hashable] | None


def index_of(labels: Labels, numbers: Array, name: str) -> Any:
    pandas = importlib.import_module("pandas")
    return pandas.Index(numbers, name=name) if labels is None else pandas.Index(labels, name=name, tupleize_cols=False).take(numbers)


def readable(distances: Array) -> Array:
    """Integers stay so unless one stands for an infinity, which pandas would add up with the rest."""
    is_finite = distances.max(initial=0) < infinity(distances.dtype) and distances.min(initial=0) > minus_infinity(distances.dtype)
    return distances if is_finite else as_real(distances)


def matrix_frame(labels: Labels, sources: Array | None, targets: Array | None, cells: Array) -> Any:
    rows, columns = (np.arange(size) if some is None else some for some, size in zip((sources, targets), cells.shape, strict=True))
    return importlib.import_module("pandas").DataFrame(readable(cells), index_of(labels, rows, "source"), index_of(labels, columns, "target"), copy=False)


def pair_frame(labels: Labels, sources: Array, targets: Array, columns: Mapping[str, Any]) -> Any:
    return importlib.import_module("pandas").DataFrame({"source": index_of(labels, sources, ""), "target": index_of(labels, targets, ""), **columns})


def vertex_frame(labels: Labels, columns: Mapping[str, Array]) -> Any:
    count = max(map(len, columns.values()))
    kept = {name: values for name, values in columns.items() if len(values) == count}
    return importlib.import_module("pandas").DataFrame(kept, index_of(labels, np.arange(count), "vertex"))
