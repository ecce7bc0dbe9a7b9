"""The ends of edges, of any type, as numbers of vertices. As in a file, whole numbers are put in ascending order, and other labels come as first seen."""

import re
import sys
from collections.abc import Hashable
from itertools import chain
from typing import Any

import numpy as np

from ._errors import InvalidInputError
from ._weights import Array


def as_list(column: Any) -> list[Any]:
    listed: list[Any] = column.tolist() if hasattr(column, "tolist") else list(column)
    return listed


def as_ids(labels: list[Any]) -> list[Any]:
    """A file's labels are integers if all of them are."""
    return list(map(int, labels)) if all(re.fullmatch(r"0|-?[1-9][0-9]{0,30}", label) for label in labels) else labels


def _by_pandas(sources: Any, targets: Any) -> tuple[list[Any], Array]:
    pandas = sys.modules["pandas"]
    codes, distinct = pandas.factorize(pandas.concat([sources, targets], ignore_index=True))
    codes = codes.reshape(2, -1)
    if codes.min(initial=0) < 0:
        raise InvalidInputError(f"an end of edge {codes.min(axis=0).argmin()} is missing")
    first = np.full(len(distinct), codes.size)
    for side in (0, 1):
        np.minimum.at(first, codes[side], np.arange(side, codes.size, 2))
    order = np.argsort(first)
    return np.asarray(distinct.take(order), object).tolist(), _ranks(order)[codes]


def _ranks(order: Array) -> Array:
    ranks = np.empty(len(order), np.int64)
    ranks[order] = np.arange(len(order))
    return ranks


def _by_dict(sources: Any, targets: Any) -> tuple[list[Any], Array]:
    numbers: dict[Any, int] = {}
    ends = chain.from_iterable(zip(as_list(sources), as_list(targets), strict=True))
    codes = np.array([numbers.setdefault(label, len(numbers)) for label in ends], np.int64).reshape(-1, 2).T
    for label in numbers:
        if label is None or label != label:
            raise InvalidInputError(f"an end of edge {(codes == numbers[label]).any(axis=0).argmax()} is missing")
    return list(numbers), codes


def in_final_order(labels: list[Any], codes: Array) -> tuple[list[Hashable], Array]:
    if not all(isinstance(label, int | np.integer) or (isinstance(label, float) and label.is_integer()) for label in labels):
        return labels, codes
    ids = list(map(int, labels))
    order = np.argsort(np.array(ids, np.int64 if max(map(abs, ids), default=0) < 2**63 else object))
    return [ids[v] for v in order.tolist()], _ranks(order)[codes]


def number_ends(sources: Any, targets: Any) -> tuple[list[Hashable], Array]:
    """The labels, and two rows of numbers."""
    if len(sources) != len(targets):
        raise InvalidInputError(f"there are {len(sources)} sources, but {len(targets)} targets")
    are_series = "pandas" in sys.modules and all(isinstance(ends, sys.modules["pandas"].Series) for ends in (sources, targets))
    are_series = are_series and (sources.dtype == targets.dtype or sources.dtype.kind == targets.dtype.kind == "O")  # or they could meet as floats
    return in_final_order(*(_by_pandas if are_series else _by_dict)(sources, targets))
