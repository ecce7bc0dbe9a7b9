"""The whole matrix."""

import copy
from typing import Any

import numpy as np

from ._errors import InvalidInputError
from ._graph import Graph
from ._job import Cycles, Progress, as_callback, as_graph, make_job
from ._results import Result
from ._solver import Solver
from ._weights import Array


def _check_out(out: Array, graph: Graph, shape: tuple[int, ...]) -> None:
    if out.shape != shape:
        raise InvalidInputError(f"out must have the shape {shape}, not {out.shape}")
    if out.dtype.newbyteorder("=") != graph.dtype:
        raise TypeError(f"out is {out.dtype}, but the weights are {graph.dtype}; dtype= converts them")
    if not out.flags.writeable:
        raise InvalidInputError("out is read-only")


def solve(graph: object, *, method: str = "auto", paths: bool = False, out: Array | None = None, negative_cycles: Cycles = "error",
          threads: int | None = None, progress: Progress = None, **graph_options: Any) -> Result:
    """The distances between all pairs of vertices.

    Parameters
    ----------
    graph
        A `Graph`, anything that makes one, or the path of a file.
    method
        One of `apsp.methods`.
    paths
        Also find the predecessors.
    out
        An array or a memory map for the distances, of the weights' type. It may be the input. After an error its cells are
        unspecified.
    negative_cycles
        With "mark", the pairs that can pass through one get -inf, or an integer type's least value.
    threads
        By default OpenMP's number.
    progress
        A tqdm bar; or a function of the fraction done, which cancels by returning False. It is called on this thread.
    **graph_options
        Those of `Graph`, or for a file of `read`, such as `undirected`, `weight`, `along`, `no_edge` and `dtype`.

    Examples
    --------
    >>> solve(([0, 1], [1, 2], [4, 5]), paths=True).path(0, 2)
    [0, 1, 2]
    """
    given, callback = as_graph(graph, graph_options), as_callback(progress)
    is_stack = given._weights.ndim == 3
    shape = given._weights.shape if is_stack else (given.vertices, given.vertices)
    if out is not None:
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
        _check_out(out, given, shape)
        if any(np.may_share_memory(out, cells) for cells in (given._weights, *given._along.values())):
            given = copy.copy(given)
            given._weights, given._along = given._weights.copy(), copy.deepcopy(given._along)
    needs_table = not is_stack and bool(paths or given._along)
    cells = out if out is not None and out.dtype.isnative and out.flags.aligned and (out.flags.c_contiguous or not needs_table) else None

    sums: dict[str, Array] = {}
    if cells is not None and needs_table:
        solver = Solver(given, method=method, paths=paths, negative_cycles=negative_cycles, threads=threads)
        cells, predecessors, sums = solver._fill(given._find(None), None, callback, out=cells)
        method = solver.method
    else:
        job = make_job(given, method, paths, negative_cycles, threads)
        with given._labelling_errors():
            if is_stack:
                cells = np.empty(shape, given.dtype) if cells is None else cells
                job.solve_stack(cells, predecessors := np.empty(shape, np.int32) if paths else None, callback)
            elif cells is not None:
                method, predecessors = job.solve_into(cells, callback), None
            else:
                method, cells, predecessors, found = job.solve(callback)
                sums = dict(zip(given._along, found, strict=True))
    if out is not None and cells is not out:
        out[...] = cells
    return Result(cells if out is None else out, predecessors, sums, method, given)
