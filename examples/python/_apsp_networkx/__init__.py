"""What NetworkX asks of each backend whenever it is imported. It stands apart so that this does not load apsp and NumPy."""

FUNCTIONS = (
    "all_pairs_bellman_ford_path", "all_pairs_bellman_ford_path_length", "all_pairs_dijkstra", "all_pairs_dijkstra_path",
    "all_pairs_dijkstra_path_length", "all_pairs_shortest_path", "all_pairs_shortest_path_length", "average_shortest_path_length", "barycenter",
    "betweenness_centrality", "center", "closeness_centrality", "diameter", "eccentricity", "edge_betweenness_centrality", "floyd_warshall",
    "floyd_warshall_numpy", "floyd_warshall_predecessor_and_distance", "global_efficiency", "harmonic_centrality", "johnson", "periphery", "radius",
    "wiener_index")


def get_info() -> dict[str, object]:
    return {"backend_name": "apsp", "project": "apsp", "package": "apsp", "short_summary": "Exact all-pairs shortest paths on a CPU.",
            "functions": {name: {} for name in (*FUNCTIONS, "centroid")}}
