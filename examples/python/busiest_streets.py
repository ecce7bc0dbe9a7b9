"""The streets of a GraphML file, such as OSMnx saves, that most shortest routes use."""

import sys

import apsp
import networkx as nx


def busiest_streets(path: str, count: int = 10) -> list[tuple[str, float]]:
    """Their names, each with the share of all routes that its busiest block carries."""
    streets = nx.read_graphml(path)
    shares = apsp.Solver(streets, weight="length").betweenness(normalized=True).edges
    busiest: dict[str, float] = {}
    for (_, _, name), share in zip(streets.edges(data="name", default="(no name)"), shares, strict=True):
        busiest[name] = max(busiest.get(name, 0), share)
    return sorted(busiest.items(), key=lambda street: -street[1])[:count]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: busiest_streets.py FILE.graphml")
    for street, share in busiest_streets(sys.argv[1]):
        print(f"{share:6.1%}  {street}")
