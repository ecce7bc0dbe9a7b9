"""Figures of a whole graph, and of each vertex or edge."""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from .._errors import NegativeCycleError
from .._solver import Solver
from .._weights import Array, as_real
from .network import VERSION, Arcs, Network, Weight

__all__ = ["average_shortest_path_length", "barycenter", "betweenness_centrality", "center", "closeness_centrality", "diameter", "eccentricity",
           "edge_betweenness_centrality", "global_efficiency", "harmonic_centrality", "periphery", "radius", "wiener_index"]

Scores = dict[Hashable, float]


def is_connected(graph: Any) -> bool:
    return bool(nx.is_strongly_connected(graph) if graph.is_directed() else nx.is_connected(graph))


def _round_as_networkx(arcs: Arcs, figures: Array, near: float, figure_of: Callable[[Iterable[float]], float]) -> None:
    """Which vertices share the least or greatest of some real figures depends on the last bits, so those `near` it are worked out NetworkX's way."""
    if arcs.are_whole:
        return
    rows = arcs.dict_rows()
    for v in np.flatnonzero(np.abs(figures - near) <= 1e-9 * near).tolist():
        rows.search(v, math.inf)
        figures[v] = figure_of(rows.lengths().values())


def eccentricity(G: Network, v: Any = None, sp: None = None, weight: Weight = None) -> Any:
    if len(G.graph) == 0 and VERSION >= (3, 7):
        raise nx.NetworkXPointlessConcept("Cannot compute eccentricity of a null graph.")
    arcs = G.arcs(weight).for_dijkstra()
    chosen = list(dict.fromkeys(G.graph.nbunch_iter(v)))
    numbers = arcs.find(chosen)
    reached, _, greatest = arcs.totals(numbers)
    if (reached[numbers] < len(arcs.labels) - 1).any():
        cause = "digraph is not strongly connected" if G.is_directed() else "graph is not connected"
        raise nx.NetworkXError(f"Found infinite path length because the {cause}")
    for extreme in (greatest[numbers].min(), greatest[numbers].max()) if chosen else ():
        _round_as_networkx(arcs, greatest, extreme, max)
    found = dict(zip(chosen, arcs.as_python(greatest[numbers]), strict=True))
    return found[v] if v in G.graph else found


def _at_extreme(eccentricities: Scores, extreme: Callable[[Iterable[float]], float]) -> list[Hashable]:
    value = extreme(eccentricities.values())
    return [v for v, own in eccentricities.items() if own == value]


def diameter(G: Network, e: None = None, usebounds: bool = False, weight: Weight = None) -> Any:
    return max(eccentricity(G, weight=weight).values())


def radius(G: Network, e: None = None, usebounds: bool = False, weight: Weight = None) -> Any:
    return min(eccentricity(G, weight=weight).values())


def periphery(G: Network, e: None = None, usebounds: bool = False, weight: Weight = None) -> list[Hashable]:
    return _at_extreme(eccentricity(G, weight=weight), max)


def _is_plain_tree(G: Network, weight: Weight) -> bool:
    """NetworkX has a way of its own for those, in linear time and with another order."""
    return weight is None and not G.is_directed() and nx.is_tree(G.graph) and hasattr(nx.tree, "centroid")


def center(G: Network, e: None = None, usebounds: bool = False, weight: Weight = None) -> Any:
    return nx.tree.center(G.graph) if _is_plain_tree(G, weight) else _at_extreme(eccentricity(G, weight=weight), min)


def barycenter(G: Network, weight: Weight = None, attr: None = None, sp: None = None) -> Any:
    if _is_plain_tree(G, weight):
        return nx.tree.centroid(G.graph)
    arcs = G.arcs(weight).for_dijkstra()
    reached, sums, _ = arcs.totals()
    if (reached < len(reached) - 1).any():
        raise nx.NetworkXNoPath(f"Input graph {G.graph} is disconnected, so every induced subgraph has infinite barycentricity.")
    _round_as_networkx(arcs, sums, sums.min(initial=math.inf), sum)
    return [arcs.labels[v] for v in np.flatnonzero(sums == sums.min(initial=math.inf))]


if VERSION >= (3, 7):  # before that, the name was for trees alone
    centroid = barycenter
    __all__ += ["centroid"]


def wiener_index(G: Network, weight: Weight = None) -> float:
    if not is_connected(G.graph):
        return math.inf
    arcs = G.arcs(weight).for_dijkstra()
    total = sum(arcs.as_python(arcs.totals()[1]))
    return total if G.is_directed() else total / 2


def average_shortest_path_length(G: Network, weight: Weight = None, method: str | None = None) -> float:
    n = len(G.graph)
    if method not in (None, "unweighted", "dijkstra", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy"):
        raise ValueError(f"method not supported: {method}")
    if n == 0:
        raise nx.NetworkXPointlessConcept("the null graph has no paths, thus there is no average shortest path length")
    if n == 1:
        return 0
    if not is_connected(G.graph):
        raise nx.NetworkXError("Graph is not strongly connected." if G.is_directed() else "Graph is not connected.")
    arcs = G.arcs(None if method == "unweighted" else weight)
    try:
        sums = (arcs.for_dijkstra() if method in (None, "dijkstra") else arcs).totals()[1]
    except NegativeCycleError:
        raise nx.NetworkXUnbounded("Negative cycle detected.") from None
    return sum(arcs.as_python(sums)) / (n * (n - 1))


def global_efficiency(G: Network) -> float:
    return Solver(G.arcs(None).graph()).statistics().global_efficiency if len(G.graph) > 1 else 0


def closeness_centrality(G: Network, u: Hashable = None, distance: Weight = None, wf_improved: bool = True, *, sp: None = None) -> Scores | float:
    if u is not None and u not in G.graph:
        raise nx.NodeNotFound(f"Source {u} is not in G")
    # NetworkX shows a function the edges of the reversed graph.
    arcs = Network(G.graph.reverse(copy=False)).arcs(distance) if G.is_directed() and callable(distance) else G.arcs(distance)
    arcs = arcs.reversed() if G.is_directed() and not callable(distance) else arcs
    reached, sums, _ = arcs.for_dijkstra().totals(None if u is None else arcs.find([u]))
    scores = np.divide(reached, sums, out=np.zeros(len(sums)), where=sums > 0) * (reached / max(len(sums) - 1, 1) if wf_improved else 1)
    found: Scores = dict(zip(arcs.labels, scores.tolist(), strict=True))
    return found if u is None else found[u]


def harmonic_centrality(G: Network, nbunch: Any = None, distance: Weight = None, sources: Any = None) -> Scores:
    ends, starts = (list(set(G.graph.nbunch_iter(some) if some is not None else G.graph.nodes)) for some in (nbunch, sources))
    arcs = G.arcs(distance).for_dijkstra()
    solver = Solver(arcs.reversed().graph())
    if len(ends) == len(starts) == len(arcs.labels):
        scores = solver.statistics().harmonic[arcs.find(ends)].tolist()
    else:
        rows = (as_real(row.distances) for row in solver.rows(arcs.find(ends), arcs.find(starts)))
        scores = [float((1 / row[row > 0]).sum()) for row in rows]
    return {v: score or 0 for v, score in zip(ends, scores, strict=True)}


def _sample(G: Network, arcs: Arcs, k: int | None, seed: Any) -> Array:
    return np.arange(len(arcs.labels)) if k is None else arcs.find(seed.sample(list(G.graph), k))


def _scaled(G: Network, counts: Array, sources: Array | int, others: int, normalized: bool) -> Array:
    """From counts over the pairs of so many `sources` and `others`, to a share, or to an estimate for all sources."""
    if others < 1:
        return counts
    scale = 1 / others if normalized else (others + 1) / (1 if G.is_directed() else 2)
    return counts * scale / np.where(np.asarray(sources) > 0, sources, np.nan)


def betweenness_centrality(G: Network, k: int | None = None, normalized: bool = True, weight: Weight = None, endpoints: bool = False,
                           seed: Any = None) -> Scores:
    arcs = G.arcs(weight).for_dijkstra()
    n = len(arcs.labels)
    sources = _sample(G, arcs, None if k == n else k, seed)
    found = Solver(arcs.graph()).betweenness(sources)
    if endpoints:  # each path that touches a vertex enters it or leaves it, and one that passes does both
        touching = np.bincount(arcs.sources, found.edges, n) + np.bincount(arcs.targets, found.edges, n)
        scores = _scaled(G, touching - found.vertices, len(sources), n - 1, normalized)
    else:
        scores = _scaled(G, found.vertices, len(sources) - np.bincount(sources, minlength=n), n - 2, normalized)
    return dict(zip(arcs.labels, scores.tolist(), strict=True))


def edge_betweenness_centrality(G: Network, k: int | None = None, normalized: bool = True, weight: Weight = None, seed: Any = None) -> Scores:
    arcs = G.arcs(weight).for_dijkstra()
    sources = _sample(G, arcs, k, seed)
    flows = _scaled(G, Solver(arcs.graph()).betweenness(sources).edges, len(sources), len(arcs.labels) - 1, normalized)
    scores: Scores = dict.fromkeys(G.graph.edges(), 0.0)
    for u, v, flow in zip(arcs.sources.tolist(), arcs.targets.tolist(), flows.tolist(), strict=True):
        ends = arcs.labels[u], arcs.labels[v]
        scores[ends if ends in scores else ends[::-1]] += flow
    return _shared_among_keys(G.graph, scores, weight) if G.is_multigraph() else scores


def _shared_among_keys(graph: Any, scores: dict[Any, float], weight: Weight) -> Scores:
    """The lightest of parallel edges share their pair's."""
    shared: Scores = dict.fromkeys(graph.edges, 0.0)
    for (u, v), score in scores.items():
        parallel = graph[u][v]
        own = {key: weight(u, v, {key: facts}) if callable(weight) else facts.get(weight, 1) for key, facts in parallel.items()}
        least = weight(u, v, parallel) if callable(weight) else min(own.values())
        keys = [key for key in own if own[key] == least]
        shared.update({(u, v, key): score / len(keys) for key in keys})
    return shared
