"""All lengths and all paths."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from .. import _native
from .._errors import NegativeCycleError
from .._results import Result
from .._solve import solve
from .._solver import Solver
from .._weights import Array, as_real
from .network import Arcs, Network, Weight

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


def _as_dicts(G: Network, weight: Weight, distances: Array) -> dict[Hashable, Lengths]:
    """A row starts with its own vertex and its neighbours. A missing weight is 1.0 here, and so no integer."""
    labels = list(G.graph)
    rows: dict[Hashable, Lengths] = {label: defaultdict(_infinity, {label: 0}) for label in labels}
    are_whole = G.arcs(weight).are_whole
    for u, v, facts in G.graph.edges(data=True):
        are_whole = are_whole and weight in facts
        rows[u][v] = 0
        if not G.is_directed():
            rows[v][u] = 0
    for label, row in zip(labels, distances, strict=True):
        values = as_real(row).tolist()
        rows[label].update(zip(labels, [d if d == math.inf else int(d) for d in values] if are_whole else values, strict=True))
        rows[label][label] = 0
    return rows


def floyd_warshall(G: Network, weight: Weight = "weight") -> dict[Hashable, Lengths]:
    return _as_dicts(G, weight, _whole_matrix(G.arcs(weight)).distances)


def floyd_warshall_predecessor_and_distance(G: Network, weight: Weight = "weight") -> tuple[dict[Hashable, Any], dict[Hashable, Lengths]]:
    arcs = G.arcs(weight)
    found: Any = _whole_matrix(arcs, paths=True)
    labels, loops = arcs.labels, arcs.sources[arcs.sources == arcs.targets]
    found.predecessors[loops, loops] = loops
    before = ({label: labels[u] for label, u in zip(labels, row.tolist(), strict=True) if u >= 0} for row in found.predecessors)
    return {label: row for label, row in zip(labels, before, strict=True) if row}, _as_dicts(G, weight, found.distances)
