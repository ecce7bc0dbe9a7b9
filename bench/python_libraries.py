"""The NetworkX backend beside NetworkX, and data frames beside pandas' own factorizing. Conversion is always included."""

import inspect
import statistics
from collections import deque
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from typing import Any

import python_graphs as graphs
from python_graphs import Figures, apsp, np, repeated, seconds
from report import Cell, Row, Table

nx: Any = import_module("networkx")
_SAMPLE = 100


def roads(side: int) -> Any:
    g = nx.from_scipy_sparse_array(graphs.roads(side))
    return g.subgraph(max(nx.connected_components(g), key=len)).copy()


def centrality(g: Any, name: str) -> Figures:
    """On a large graph NetworkX gets a sample of the sources, and its time is scaled up."""
    is_whole = len(g) < 3000
    sample = list(g) if is_whole else list(g)[::len(g) // _SAMPLE]
    if name == "betweenness":
        ours, theirs = (partial(nx.betweenness_centrality, g, k, weight="weight") for k in (None, len(sample)))
    else:
        ours = partial(nx.closeness_centrality, g, distance="weight")
        theirs = partial(lambda: {u: nx.closeness_centrality(g, u, "weight") for u in sample})
    found: list[dict[int, float]] = []
    figures = {"NetworkX": 1e3 * seconds(lambda: found.append(theirs())) * len(g) / len(sample),
               "apsp": 1e3 * seconds(lambda: found.append(ours(backend="apsp")))}
    if is_whole or name == "closeness":
        np.testing.assert_allclose([found[1][v] for v in sample], [found[0][v] for v in sample], 1e-9, 1e-15)
    return figures


def accepted_calls(g: Any, repetitions: int) -> Row:
    backend, ratios = import_module("apsp._networkx"), {}

    def call(name: str, options: dict[str, Any], by: str) -> None:
        try:
            found = getattr(nx, name)(g, backend=by, **options)
            deque(found if isinstance(found, Iterator) else (), 0)
        except nx.NetworkXException:
            pass

    for name in import_module("_apsp_networkx").FUNCTIONS:
        known = inspect.signature(getattr(nx, name)).parameters
        for options in ({}, *({key: value} for key, value in (("weight", "weight"), ("distance", "weight"), ("cutoff", 2), ("k", 15)) if key in known)):
            if backend.should_run(name, (g,), options) is True and not (name.startswith("floyd") and len(g) > 150):
                ours, theirs = (partial(call, name, options, by) for by in ("apsp", "networkx"))
                ratios[name, str(options)] = statistics.median(seconds(ours) / seconds(theirs) for _ in range(repetitions))
    figures = {"calls": len(ratios), "median": statistics.median(ratios.values() or [0]), "worst": max(ratios.values(), default=0)}
    return {column: Cell((figure,), max(ratios, key=ratios.__getitem__)[0] if ratios else "") for column, figure in figures.items()}


def frame_conversion(labels: int) -> Figures:
    pandas, random = import_module("pandas"), np.random.default_rng(1)
    names = np.array([f"stop {i}" for i in random.permutation(labels)], object)
    frame = pandas.DataFrame({"source": names[random.integers(0, labels, 10**6)], "target": names[random.integers(0, labels, 10**6)],
                              "weight": random.random(10**6)})
    return {"factorize": 1e3 * seconds(lambda: pandas.factorize(pandas.concat([frame["source"], frame["target"]]))),
            "apsp": 1e3 * seconds(partial(apsp.Graph, frame))}


def measure(wanted: list[str], repetitions: int) -> dict[str, Table]:
    nx.config.cache_converted_graphs = False
    tables: dict[str, Table] = {}
    if "networkx" in wanted:
        tables["networkx"] = {f"{name}, {len(g):,} crossings": repeated(repetitions, partial(centrality, g, name))
                              for g in (roads(46), roads(116)) for name in ("betweenness", "closeness")}
    if "accepted" in wanted:
        shapes = {"path of 30": nx.path_graph(30), "path of 60": nx.path_graph(60), "star of 150": nx.star_graph(149), "grid of 64": nx.grid_2d_graph(8, 8),
                  "complete, 25": nx.complete_graph(25), "complete, 60": nx.complete_graph(60), "half full, 100": nx.gnp_random_graph(100, 0.5, 1),
                  "one way, 120": nx.gnp_random_graph(120, 0.02, 1, directed=True), "40 cliques of 10": nx.caveman_graph(40, 10)}
        for g in shapes.values():
            nx.set_edge_attributes(g, dict(zip(g.edges, np.random.default_rng(1).uniform(1, 9, len(g.edges)).tolist(), strict=True)), "weight")
        tables["accepted"] = {name: accepted_calls(g, repetitions) for name, g in shapes.items()}
    if "frames" in wanted:
        tables["frames"] = {f"{labels:,} labels": repeated(repetitions, partial(frame_conversion, labels)) for labels in (1000, 100_000, 1_000_000)}
    return tables
