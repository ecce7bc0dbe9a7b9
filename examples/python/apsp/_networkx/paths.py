"""All lengths and all paths."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from .. import _native
from .._errors import NegativeCycleError
from .._results import Result
from .._solve import solve
from .._solver import Solver
from .._weights import Array, as_real
from .network import VERSION, Arcs, Network, Weight

__all__ = ["all_pairs_bellman_ford_path", "all_pairs_bellman_ford_path_length", "all_pairs_dijkstra", "all_pairs_dijkstra_path",
           "all_pairs_dijkstra_path_length", "all_pairs_shortest_path", "all_pairs_shortest_path_length", "floyd_warshall", "floyd_warshall_numpy",
           "floyd_warshall_predecessor_and_distance", "johnson"]

Lengths = dict[Hashable, float]
Paths = dict[Hashable, list[Hashable]]
Searches = Iterator[tuple[Hashable, _native.DictRows]]


def _searches(arcs: Arcs, cutoff: float | None = None) -> Searches:
    try:
        has_negative = arcs.weights.min(initial=0) < 0
        rows = arcs.dict_rows(Solver(arcs.graph()).search(range(len(arcs.labels))).distances if has_negative else None)
    except NegativeCycleError:
        raise nx.NetworkXUnbounded("Negative cycle detected.") from None
    for number, label in enumerate(arcs.labels):
        rows.search(number, math.inf if cutoff is None else float(cutoff))
        yield label, rows


def _by_levels(G: Network, cutoff: float | None) -> Searches:
    return _searches(G.arcs(None), None if cutoff is None else np.ceil(cutoff))


def all_pairs_shortest_path_length(G: Network, cutoff: float | None = None) -> Iterator[tuple[Hashable, Lengths]]:
    return ((source, row.lengths()) for source, row in _by_levels(G, cutoff))


def all_pairs_shortest_path(G: Network, cutoff: float | None = None) -> Iterator[tuple[Hashable, Paths]]:
    return ((source, row.paths()) for source, row in _by_levels(G, cutoff))


def all_pairs_dijkstra(G: Network, cutoff: float | None = None, weight: Weight = "weight") -> Iterator[tuple[Hashable, tuple[Lengths, Paths]]]:
    return ((source, (row.lengths(), row.paths())) for source, row in _searches(G.arcs(weight).for_dijkstra(), cutoff))


def all_pairs_dijkstra_path_length(G: Network, cutoff: float | None = None, weight: Weight = "weight") -> Iterator[tuple[Hashable, Lengths]]:
    return ((source, row.lengths()) for source, row in _searches(G.arcs(weight).for_dijkstra(), cutoff))


def all_pairs_dijkstra_path(G: Network, cutoff: float | None = None, weight: Weight = "weight") -> Iterator[tuple[Hashable, Paths]]:
    return ((source, row.paths()) for source, row in _searches(G.arcs(weight).for_dijkstra(), cutoff))


def all_pairs_bellman_ford_path_length(G: Network, weight: Weight = "weight") -> Iterator[tuple[Hashable, Lengths]]:
    return ((source, row.lengths()) for source, row in _searches(G.arcs(weight)))


def all_pairs_bellman_ford_path(G: Network, weight: Weight = "weight") -> Iterator[tuple[Hashable, Paths]]:
    return ((source, row.paths()) for source, row in _searches(G.arcs(weight)))


def johnson(G: Network, weight: Weight = "weight") -> dict[Hashable, Paths]:
    return dict(all_pairs_bellman_ford_path(G, weight))


def _whole_matrix(arcs: Arcs, paths: bool = False) -> Result:
    try:
        return solve(arcs.graph(), paths=paths)
    except NegativeCycleError:
        if VERSION >= (3, 7):
            raise nx.NetworkXUnbounded("Negative cycle detected.") from None
        raise NotImplementedError("with a negative cycle, the results of NetworkX's Floyd-Warshall are undefined") from None


def floyd_warshall_numpy(G: Network, nodelist: Any = None, weight: Weight = "weight") -> Array:
    if nodelist is not None and not len(nodelist) == len(G.graph) == len(set(nodelist)):
        raise nx.NetworkXError("nodelist must contain every node in G with no repeats. For a part of G, use G.subgraph(nodelist)")
    if nodelist is not None and (strangers := set(nodelist) - set(G.graph)):
        raise nx.NetworkXError(f"Nodes {strangers} in nodelist is not in G")
    arcs = G.arcs(weight)
    distances = as_real(_whole_matrix(arcs).distances)
    return distances if nodelist is None else distances[np.ix_(*[arcs.find(nodelist)] * 2)]


def _infinity() -> float:
    return math.inf


def _first_cells(G: Network, weight: Weight, arcs: Arcs) -> tuple[Iterable[tuple[Hashable, Hashable]], bool]:
    """Those that NetworkX fills before the rest, in its order; and whether its distances are integers."""
    own = [(label, label) for label in arcs.labels]
    if VERSION >= (3, 7):
        return [(arcs.labels[u], arcs.labels[v]) for u, v in zip(arcs.sources.tolist(), arcs.targets.tolist(), strict=True)] + own, arcs.are_whole
    edges = list(G.graph.edges(data=True))
    ways = 1 if G.is_directed() else 2
    return own + [ends for u, v, _ in edges for ends in ((u, v), (v, u))[:ways]], arcs.are_whole and all(weight in facts for _, _, facts in edges)


def _as_dicts(G: Network, weight: Weight, arcs: Arcs, distances: Array) -> dict[Hashable, Lengths]:
    rows: dict[Hashable, Lengths] = {label: defaultdict(_infinity) for label in arcs.labels}
    first_cells, are_whole = _first_cells(G, weight, arcs)
    for u, v in first_cells:
        rows[u][v] = 0
    for label, row in zip(arcs.labels, distances, strict=True):
        values = as_real(row).tolist()
        rows[label].update(zip(arcs.labels, [d if d == math.inf else int(d) for d in values] if are_whole else values, strict=True))
        rows[label][label] = 0
    return rows


def floyd_warshall(G: Network, weight: Weight = "weight") -> dict[Hashable, Lengths]:
    arcs = G.arcs(weight)
    return _as_dicts(G, weight, arcs, _whole_matrix(arcs).distances)


def floyd_warshall_predecessor_and_distance(G: Network, weight: Weight = "weight") -> tuple[dict[Hashable, Any], dict[Hashable, Lengths]]:
    arcs = G.arcs(weight)
    found: Any = _whole_matrix(arcs, paths=True)
    labels, loops = arcs.labels, arcs.sources[arcs.sources == arcs.targets]
    found.predecessors[loops, loops] = loops
    before = ({label: labels[u] for label, u in zip(labels, row.tolist(), strict=True) if u >= 0} for row in found.predecessors)
    return {label: row for label, row in zip(labels, before, strict=True) if row}, _as_dicts(G, weight, arcs, found.distances)
