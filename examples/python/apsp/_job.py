"""What `solve` and `Solver` share: their arguments, checked."""

import os
from collections.abc import Callable
from typing import Any, Literal, Protocol, runtime_checkable

import numpy as np

from . import _native
from ._errors import InvalidInputError
from ._files import read
from ._graph import Graph


@runtime_checkable
class Bar(Protocol):
    """As tqdm's."""

    @property
    def total(self) -> float | None: ...
    @property
    def n(self) -> float: ...
    def update(self, n: Any = 1) -> object: ...


Callback = Callable[[float], object]
Progress = Callback | Bar | None
Cycles = Literal["error", "mark"]


def as_callback(progress: Progress) -> Callback | None:
    if progress is None:
        return None
    if callable(progress):
        return lambda done: False if (verdict := progress(done)) is np.False_ else verdict
    if not isinstance(progress, Bar):
        raise TypeError(f"progress must be a function of the fraction done, or a tqdm bar, not {type(progress).__name__}")
    total = progress.total or 100
    return lambda done: progress.update((round(done * total) if total > 1 else done * total) - progress.n) or None


def as_graph(data: object, options: dict[str, Any]) -> Graph:
    if isinstance(data, str | os.PathLike):
        return read(data, **options)
    if not isinstance(data, Graph):
        return Graph(data, **options)
    if options:
        raise TypeError(f"a Graph is made already; give {', '.join(options)} to Graph() or read() instead")
    return data


def make_job(graph: Graph, method: str, paths: bool, negative_cycles: Cycles, threads: int | None, memory: float | None = None) -> _native.Job:
    if negative_cycles not in ("error", "mark"):
        raise InvalidInputError(f"negative_cycles is 'error' or 'mark', not {negative_cycles!r}")
    if not isinstance(method, str):
        raise TypeError(f"method is one of the names in apsp.methods, not {method!r}")
    if threads is not None and not (1 <= threads <= 4096 and threads == int(threads)):
        raise InvalidInputError(f"the number of threads must be 1 to 4096, not {threads}")
    if memory is not None and not 1 <= memory < 2**63:
        raise InvalidInputError(f"memory is a positive number of bytes, not {memory}")
    sources, targets = graph._compressed or graph._ends or (None, None)
    return _native.Job(graph.vertices, graph._weights, sources, targets, graph._compressed is not None, list(graph._along.values()), graph._zones,
                       graph._undirected, method, bool(paths), negative_cycles == "mark", int(threads or 0), int(memory or 0))
