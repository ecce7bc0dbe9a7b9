"""What NetworkX asks before a call: whether we can make it, and whether we would be the faster."""

import inspect
import math
from functools import cache
from itertools import islice
from typing import Any

from . import measures, paths
from .network import VERSION, Network

# Microseconds, roughly: ours to start, to convert a vertex and an edge, and to solve a pair; and NetworkX's to search.
_START, _CONVERT_VERTEX, _CONVERT_EDGE, _SOLVE_PAIR = 300, 0.6, 0.25, 0.002
_START_SEARCH, _SETTLE, _SCAN, _SCAN_WEIGHTED = 1.5, 0.05, 0.012, 0.06
_PROBES = 3
_NEED_CONNECTED = "average_shortest_path_length", "barycenter", "center", "centroid", "diameter", "eccentricity", "periphery", "radius", "wiener_index"


def convert_from_nx(graph: Any, *_arguments: Any, **_options: Any) -> Network:
    return Network(graph)


def convert_to_nx(result: Any, **_options: Any) -> Any:
    return result.graph if isinstance(result, Network) else result


@cache
def _parameters(name: str) -> dict[str, Any]:
    function = getattr(paths, name, None) or getattr(measures, name)
    return {own.name: own.default for own in inspect.signature(function).parameters.values()}


def _arguments(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
    return _parameters(name) | dict(zip(_parameters(name), args, strict=False)) | kwargs


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Weights that we cannot take show only later, and raise NotImplementedError."""
    given = _arguments(name, args, kwargs)
    if len(given) > len(_parameters(name)) or len(args) > len(given):
        return "it has arguments that apsp does not know"
    if any(given.get(own) is not None for own in ("e", "sp")):
        return "the distances are given"
    if given.get("attr") is not None:
        return "it would change the graph"
    if callable(given.get("weight")) and ("floyd" if VERSION < (3, 7) else "numpy") in name + str(given.get("method")):
        return "NetworkX's Floyd-Warshall takes no function for a weight"
    if given.get("k") == 0:
        return "the sample is empty"
    if given.get("k") is not None and VERSION < (3, 6):
        return "samples were scaled otherwise before NetworkX 3.6"
    return True


def _search_takes(graph: Any, source: Any, is_weighted: bool, levels: float, enough: float) -> bool:
    """Whether one of NetworkX's own takes that long. It finds out in no more time than that."""
    rows, seen, level, taken = graph._adj, {source}, [source], _START_SEARCH
    while level and levels > 0 and (is_weighted or len(seen) < len(rows)):
        following = []
        for u in level:
            taken += _SETTLE + len(rows[u]) * (_SCAN_WEIGHTED if is_weighted else _SCAN)
            if taken >= enough:
                return True
            following += [v for v in rows[u] if v not in seen]
            seen.update(rows[u])
            if not is_weighted and len(seen) == len(rows):
                return False
        level, levels = following, levels - 1
    return False


def _source_count(graph: Any, given: dict[str, Any]) -> int:
    counts = [len(graph), given.get("k") or len(graph)]
    for some in (given[own] for own in ("u", "v", "nbunch", "sources") if given.get(own) is not None):
        counts.append(len(some) if hasattr(some, "__len__") and some not in graph else 1)
    return min(counts)


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    given = _arguments(name, args, kwargs)
    graph = convert_to_nx(given["G"])
    n, is_weighted = len(graph), given.get("weight") is not None or given.get("distance") is not None
    if name.startswith("floyd"):
        return n >= (100 if name.endswith("numpy") else 20) or "the graph is small"
    if given.get("usebounds") is True:
        return "bounds take only a few searches"
    sources = _source_count(graph, given)
    if sources < 12:
        return "there are few sources"
    edges = sum(map(len, graph._adj.values()))
    if name in ("center", "barycenter", "centroid") and not is_weighted and edges == 2 * n - 2:
        return "it may be a tree, which NetworkX does in linear time"
    if name in _NEED_CONNECTED and not measures.is_connected(graph):
        return "NetworkX sees at once that the graph is not connected"
    ours = (_START + _CONVERT_VERTEX * n + _CONVERT_EDGE * edges) / sources + (0 if hasattr(paths, name) else _SOLVE_PAIR * n)
    levels = math.inf if given.get("cutoff") is None else 1 if is_weighted else given["cutoff"]
    if "betweenness" in name:  # whose searches never stop early, and start by making dicts of all vertices
        is_weighted, ours = True, ours - _SETTLE * n
    probes = islice(graph, n // (2 * _PROBES), None, n // _PROBES)
    return sum(_search_takes(graph, v, is_weighted, levels, ours) for v in probes) > 1 or "NetworkX's own searches are short"
