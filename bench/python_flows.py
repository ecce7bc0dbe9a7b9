"""Betweenness beside igraph, and link loads beside AequilibraE and SciPy."""

import logging
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import python_graphs as graphs
from python_graphs import Figures, Matrix, apsp, np, peak_bytes, repeated, scipy, seconds
from report import Table


def betweenness(matrix: Matrix) -> Figures:
    """A symmetric graph is undirected for both. igraph refuses a weight of 0, so both get a small one."""
    undirected = (matrix != matrix.T).nnz == 0
    entries = (graphs.sparse.triu(matrix) if undirected else matrix).tocoo()
    weights = np.maximum(entries.data, 1e-3)
    weights = weights.astype(np.int32) if (weights % 1 == 0).all() else weights
    peer = import_module("igraph").Graph(matrix.shape[0], np.c_[entries.row, entries.col].tolist(), directed=not undirected)
    peers_weights = None if (weights == 1).all() else weights.tolist()
    found: list[Any] = []

    def ours(threads: int | None) -> None:
        solver = apsp.Solver((entries.row, entries.col, weights), vertices=matrix.shape[0], undirected=undirected, threads=threads)
        found.append(solver.betweenness().vertices)

    figures = {"igraph": 1e3 * seconds(lambda: found.append(peer.betweenness(weights=peers_weights))),
               "one thread": 1e3 * seconds(partial(ours, 1)), "all threads": 1e3 * seconds(partial(ours, None))}
    np.testing.assert_allclose(found[1], found[0], 1e-6, 1e-6)
    return figures | {"peak MB": peak_bytes(partial(ours, None)) / 1e6}


def aequilibrae_round(sources: Any, targets: Any, weights: Any, demand: Any) -> tuple[float, float]:
    """The seconds of one more iteration, which leaves its setting up out; and the cost of its loads."""
    traffic, zones = import_module("aequilibrae.traffic"), np.arange(len(demand)) + 1
    logging.disable(logging.WARNING)
    links = import_module("pandas").DataFrame({"link_id": np.arange(len(weights)) + 1, "a_node": sources + 1, "b_node": targets + 1, "direction": 1,
                                               "modes": "c", "time": weights, "capacity": 1e12})
    network = import_module("aequilibrae.routing").Network(links, centroids=zones)
    cars = traffic.TrafficClass(mode="c", cost="time", demand=import_module("aequilibrae.matrix").from_dict({"cars": demand}, zones),
                                graph_options={"block_centroid_flows": True})
    assignment = traffic.TrafficAssignment(network=network, classes=[cars], time_field="time", capacity_field="capacity", algorithm="msa",
                                           vdf=import_module("aequilibrae.traffic.vdf").bpr, name_mapping={"alpha": 0.15, "beta": 4.0})
    one, two = (seconds(partial(assignment.execute, max_iterations=count, rgap=0, cores=1)) for count in (1, 2))
    return two - one, float(assignment.results()["PCE_tot"].loc[links["link_id"]].to_numpy() @ weights)


def loads(path: Path) -> Figures:
    graph = apsp.read(path, dtype=float)
    sources, targets, free_flow = graph.edges
    random, zones = np.random.default_rng(1), graph.labels[:len(graph._zones)]
    demand, weights = random.uniform(0, 2, (len(zones), len(zones))), np.maximum(free_flow * random.uniform(1, 2, len(free_flow)), 1e-3)
    found: list[Any] = []

    def ours(threads: int | None) -> float:
        solver = apsp.Solver(graph, threads=threads)
        solver.loads(demand, zones, zones)
        return 1e3 * seconds(lambda: found.append(solver.reweight(weights) or solver.loads(demand, zones, zones)))

    peer, cost = aequilibrae_round(sources, targets, weights, demand)
    figures = {"AequilibraE": 1e3 * peer, "one thread": ours(1), "all threads": ours(None)}
    np.testing.assert_allclose(found[0] @ weights, cost, 1e-9)
    matrix = graphs.from_edges(graph.vertices, sources, targets, weights, both_ways=False)
    return figures | {"SciPy's trees": 1e3 * seconds(partial(scipy.dijkstra, matrix, indices=range(len(zones)), return_predecessors=True))}


def measure(wanted: list[str], files: list[Path], undirected: list[Path], repetitions: int) -> dict[str, Table]:
    tables: dict[str, Table] = {}
    if "betweenness" in wanted:
        matrices = {path.stem: graphs.from_file(path, path in undirected) for path in files + undirected} or {"10,000 crossings": graphs.roads(100)}
        tables["betweenness"] = {name: repeated(repetitions, partial(betweenness, matrix)) for name, matrix in matrices.items()}
    if "loads" in wanted:
        tables["loads"] = {path.stem: repeated(repetitions, partial(loads, path)) for path in files if path.suffix == ".tntp"}
    return tables
