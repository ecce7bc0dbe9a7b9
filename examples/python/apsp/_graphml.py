"""GraphML as a table of edges. The tool's reader needs pugixml, which pip cannot provide, and Python has a parser of its own."""

from collections.abc import Hashable
from typing import Any
from xml.etree import ElementTree

import numpy as np

from ._errors import InvalidInputError, ReadError
from ._labels import as_ids, in_final_order
from ._tables import Edges, Table, edges_of

Element = ElementTree.Element


def _attributes(root: Element, kind: str, elements: list[Element]) -> dict[str, list[Any]]:
    """By name, a value or None for each element. NetworkX may declare one name for several types, and Cytoscape one for the wrong kind."""
    keys = root.findall("{*}key")
    is_own = {key: key.get("for", "all") in (kind, "all") for key in keys}
    names = {key.get("id"): key.get("attr.name") or key.get("id", "") for key in sorted(keys, key=is_own.__getitem__)}
    columns: dict[str, list[Any]] = {}
    for key in keys:
        if is_own[key] and (default := key.findtext("{*}default")) is not None:
            columns[names[key.get("id")]] = [default.strip()] * len(elements)
    for i, element in enumerate(elements):
        for data in element.iterfind("{*}data"):
            name = names.get(data.get("key"), data.get("key", ""))
            if name not in columns:
                columns[name] = [None] * len(elements)
            columns[name][i] = (data.text or "").strip()
    return columns


def _labels(root: Element, nodes: list[Element], names: str) -> list[Any]:
    columns = {name.lower(): values for name, values in _attributes(root, "node", nodes).items()} if names not in ("", "id") else {}
    labels = [node.get("id") for node in nodes] if names in ("", "id") else columns.get(names.lower(), [None])
    if not all(labels) or len(set(labels)) < len(nodes):
        raise InvalidInputError(f"a node's {names or 'id'} is missing or occurs twice")
    return labels


def _read(root: Element, options: dict[str, Any]) -> Edges:
    graphs = root.findall(".//{*}graph")
    if len(graphs) != 1 or graphs[0].find("{*}hyperedge") is not None:
        raise InvalidInputError("expected exactly one <graph>, with no nested graphs or hyperedges")
    nodes, links = graphs[0].findall("{*}node"), graphs[0].findall("{*}edge")
    numbers: dict[Hashable, int] = {name: v for v, name in enumerate(_labels(root, nodes, "id"))}
    try:
        ends = np.array([[numbers[link.get(side)] for link in links] for side in ("source", "target")], np.int64)
    except KeyError as stranger:
        raise InvalidInputError(f"the end {stranger} of an edge is not a node of the graph") from None
    labels = _labels(root, nodes, options["names"])
    by_default = graphs[0].get("edgedefault", "").lower() != "undirected"
    are_directed = [link.get("directed", str(by_default)).lower() in ("true", "1") for link in links]
    is_mixed = len(set(are_directed)) > 1

    columns = _attributes(root, "edge", links)
    weight = options["weight"] or next((name for usual in ("weight", "length") for name in columns if name.lower() == usual), "")
    wanted = {name.lower() for name in (weight, *options["along"])}
    texts = {key.get("attr.name") for key in root.findall("{*}key") if key.get("attr.type") in ("string", "boolean")}
    columns = {name: values for name, values in columns.items() if name.lower() in wanted or name not in texts}
    table = Table(["(from)", "(to)", "directed", *columns], [*ends.tolist(), are_directed, *columns.values()])
    chosen = {"source": "1", "target": "2", "direction": "3" if is_mixed else "none", "weight": weight}
    edges = edges_of(table, options["along"], chosen | {name: options[name] for name in ("no_edge", "strengths")},
                     in_final_order(labels if options["text_labels"] else as_ids(labels), ends))
    edges.undirected = options["undirected"] or not any(are_directed or [by_default])
    return edges


def read_graphml(name: str, content: bytes, options: dict[str, Any]) -> Edges:
    """`options` are those of `read`."""
    try:
        return _read(ElementTree.fromstring(content), options)
    except ElementTree.ParseError as error:
        raise ReadError(f"{name}:{error.position[0]}: broken XML: {error}", error.position[0]) from None
    except InvalidInputError as error:
        raise ReadError(f"{name}: {error}") from None
