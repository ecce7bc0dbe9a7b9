"""Tables, igraph and GraphML going in; frames and pickles coming out; and the warnings."""

import gzip
import json
import math
import pickle
from collections import namedtuple
from pathlib import Path

import apsp
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("error::apsp.AmbiguousInputWarning")
SAVED = Path(__file__).resolve().parent.parent / "cli"
ROWS = [("b", "a", 4.0), ("a", "c", 1.5), ("b", "c", 9.0), ("c", "d", 2.0)]
FRAME = pd.DataFrame(ROWS, columns=["from", "to", "km"])
EXPECTED = [[0, 4, 5.5, 7.5], [math.inf, 0, 1.5, 3.5], [math.inf, math.inf, 0, 2], [math.inf] * 3 + [0]]


def polars_frame():
    return pytest.importorskip("polars").DataFrame(FRAME.to_dict("list"))


@pytest.mark.parametrize("make", [
    lambda: FRAME, lambda: FRAME[["km", "to", "from"]], lambda: FRAME.astype({"from": "category", "km": str}), lambda: FRAME.set_index(["from", "to"]),
    lambda: FRAME.set_index("from"), lambda: FRAME.set_index(["from", "to"])["km"], lambda: FRAME.rename_axis("number"),
    lambda: FRAME.to_records(index=False), lambda: FRAME.to_dict("records"), polars_frame, lambda: ROWS, lambda: list(map(list, ROWS)),
    lambda: [namedtuple("Road", "km source target")(w, u, v) for u, v, w in ROWS], lambda: [(u, v, {"length": w, "lanes": 2}) for u, v, w in ROWS],
    lambda: (FRAME["from"], FRAME["to"], FRAME["km"]), lambda: tuple(np.array(part) for part in zip(*ROWS, strict=True)),
    lambda: igraph.Graph.TupleList(ROWS, directed=True, weights=True),
])
def test_every_form_of_table(make):
    found = apsp.solve(make())
    assert found.labels == ["b", "a", "c", "d"] and found.distances.tolist() == EXPECTED


@pytest.mark.parametrize(("name", "options"), [
    ("as-saved-2/model_links.csv", {}), ("as-saved-2/timed_links.csv", {"weight": "travel_time_ab", "direction": "direction"}),
    ("as-saved-2/hill_edges.csv", {"weight": "travel_time", "along": "length"}), ("as-saved-2/od_from_r.csv", {"no_edge": math.nan}),
    ("as-saved/ways_closed.csv", {}),
])
def test_a_frame_is_read_as_its_file_is(name, options):
    found, expected = (apsp.solve(data, dtype=float, **options) for data in (pd.read_csv(SAVED / name), SAVED / name))
    assert found.labels == expected.labels and found.distances.tolist() == expected.distances.tolist()
    assert all(np.array_equal(found.sums[own], expected.sums[own]) for own in expected.sums)


def test_a_direction_far_down_a_frame_counts():
    frame = pd.DataFrame({"from": range(500), "to": range(1, 501), "dir": [1] * 499 + [-1]})
    assert apsp.Solver(frame).pairs([500], [499]).distances[0] == 1


def test_a_square_frame_stays_a_matrix():
    frame = pd.DataFrame([[0, 1, 5], [1, 0, 2], [5, 2, 0]], list("uvw"), list("uvw"))
    for own in (frame, frame.convert_dtypes(), frame.astype(object)):
        assert apsp.solve(own).distances[0].tolist() == [0, 1, 3]
    with pytest.raises(apsp.InvalidInputError, match="make that the index"):
        apsp.solve(frame.reset_index())


def test_weights_that_start_late():
    frame = pd.DataFrame({0: range(100), 1: range(1, 101), "km": [math.nan] * 70 + [2.5] * 30})
    assert apsp.solve(frame, source=0, target=1, no_edge=math.nan).distance(70, 100) == 75


def test_ids_are_labels():
    assert apsp.Graph(pd.DataFrame({"source": [2**60 + 1], "target": np.uint64([2**60 + 2])})).vertices == 2
    assert apsp.solve(([1342000000, 7], [7, 9], [2, 3])).labels == [7, 9, 1342000000]
    assert apsp.solve([(2, 1), (2, 3), (3, 1)]).labels == apsp.solve(([2, 2], [1, 3]), format="edges").labels == [1, 2, 3]
    assert apsp.solve(pd.DataFrame([(1, 2, 5), (2, 3, 6), (1, 3, 20)], columns=["u", "v", "w"])).distance(1, 3) == 11
    assert apsp.solve([((0, 0), (0, 1), 2.5)]).distance((0, 0), (0, 1)) == 2.5


@pytest.mark.parametrize(("cause", "table", "options"), [
    ("any of 'a', 'b' could be the weight; choose one with weight=", FRAME.drop(columns="km").assign(a=1, b=2), {}),
    ("no column 'miles'", FRAME, {"weight": "miles"}),
    ("an end of edge 2 is missing", FRAME.assign(to=["a", "c", None, "d"]), {}),
    ("row 1 of the table has no weight", FRAME.assign(km=[1, None, 2, 3]), {}),
    ("row 3 of the table: expected a direction", FRAME.assign(oneway=["yes", "no", "no", "maybe"]), {}),
    ("no number", FRAME.assign(km=pd.to_timedelta(FRAME["km"], "min")), {}),
    ("expected a weight", FRAME.assign(km=pd.to_timedelta(FRAME["km"], "min"), oneway="yes"), {}),
    ("same length", [("a", "b"), ("b", "c", 1)], {}),
    ("format='edges'", np.ones((5, 3)), {}),
])
def test_faults_of_tables(cause, table, options):
    with pytest.raises(apsp.InvalidInputError, match=cause):
        apsp.solve(table, **options)


def partly_timed():
    return nx.DiGraph([(0, 1, {"time": 5}), (1, 2, {"time": 5}), (0, 2)])


MARKED = np.array([[0, 4.5, 9999], [4.5, 0, 9999], [9999, 9999, 0]])
TRIPLES = [(0, 1, 5), (1, 2, 4), (0, 2, 20)]


@pytest.mark.parametrize(("data", "options", "keyword", "kept", "settled"), [
    (nx.to_numpy_array(nx.path_graph(4)), {}, {"no_edge": 0}, 0, 2),
    (MARKED, {}, {"no_edge": 9999.0}, 9999, math.inf),
    (nx.DiGraph([(0, 1, {"length": "5"}), (1, 2, {"length": "6"})]), {}, {"weight": "length"}, 2, 11),
    (partly_timed(), {"weight": "time"}, {"default_weight": math.inf}, 1, 10),
    (TRIPLES, {}, {"format": "edges"}, 5, 9),
])
def test_a_warning_keeps_the_result_and_names_the_keyword(data, options, keyword, kept, settled):
    with pytest.warns(apsp.AmbiguousInputWarning, match=f"{next(iter(keyword))}=") as caught:
        assert apsp.solve(data, **options).distance(0, 2) == kept
    assert caught[0].filename == __file__
    assert apsp.solve(data, **options, **keyword).distance(0, 2) == settled


def test_a_vertex_0_that_no_edge_has():
    with pytest.warns(apsp.AmbiguousInputWarning, match="vertices=4"):
        assert len(apsp.solve(([1, 2], [2, 3])).distances) == 4
    assert len(apsp.solve(([1, 2], [2, 3]), vertices=4).distances) == 4


def test_a_weight_function_may_hide_an_edge_or_tell_its_ways_apart():
    assert apsp.solve(nx.cycle_graph(5), weight=lambda u, v, _: None if u + v == 1 else 1).distance(0, 1) == 4
    assert apsp.solve(nx.path_graph(2), weight=lambda u, v, _: 1 + v).distances.tolist() == [[0, 2], [1, 0]]


GRAPHML = [case for case in json.loads((SAVED / "as-saved/expected.json").read_text()) if case["file"].endswith(".graphml") and not case["args"]]


@pytest.mark.parametrize("case", GRAPHML, ids=lambda case: case["file"])
def test_graphml_as_people_save_it(case):
    found = apsp.solve(SAVED / "as-saved" / case["file"], dtype=float)
    order = [list(map(str, found.labels)).index(label) for label in next(own for own in case["labels"] if own[0] in map(str, found.labels))]
    np.testing.assert_allclose(found.distances[np.ix_(order, order)], np.nan_to_num(np.array(case["distances"], float), nan=np.inf))


def test_graphml_goes_straight_in(tmp_path):
    g = nx.MultiGraph([(12, 3, {"length": "2.5", "time": 1}), (3, 7, {"length": "1", "time": 4})])
    g.add_node(5)
    nx.write_graphml(g, tmp_path / "g.xml.gz")
    found = apsp.solve(tmp_path / "g.xml.gz", along="time")
    assert found.labels == [3, 5, 7, 12] and found.distance(7, 12) == 3.5 and found.to_frame("time").loc[7, 12] == 5
    assert apsp.solve(tmp_path / "g.xml.gz", zones=np.array([3, 5])).distance(7, 12) == math.inf
    (tmp_path / "cut.graphml").write_bytes(gzip.decompress((tmp_path / "g.xml.gz").read_bytes())[:-20])
    with pytest.raises(apsp.ReadError, match="broken XML"):
        apsp.read(tmp_path / "cut.graphml")


def test_gzip_has_a_cap(tmp_path, monkeypatch):
    (tmp_path / "g.gz").write_bytes(gzip.compress(b"") * 1000 + gzip.compress(b"1 2\n" * 10**6))
    assert apsp.read(tmp_path / "g.gz").labels == [1, 2]
    monkeypatch.setattr(apsp._native, "available_memory", lambda: 3e6)
    with pytest.raises(apsp.ReadError, match="a third of the available memory"):
        apsp.read(tmp_path / "g.gz")


def test_results_as_frames():
    solver = apsp.Solver(FRAME.assign(km=[4, 1, 9, 2]), paths=True)
    matrix = apsp.solve(solver.graph).to_frame()
    assert matrix.loc["b", "d"] == 7 and matrix.loc["d", "b"] == math.inf
    assert solver.table(["a", "b"], ["d"]).to_frame().to_dict() == {"d": {"a": 3, "b": 7}}
    assert list(solver.rows(["a", "c"]))[1].to_frame().loc["c", "d"] == 2
    assert solver.pairs(["b"], ["c"]).to_frame().to_dict("records") == [{"source": "b", "target": "c", "distance": 5, "path": ["b", "a", "c"]}]
    assert solver.nearest(1, ["b"]).to_frame().to_numpy().tolist() == [["b", "a", 4]]
    assert solver.statistics().to_frame().loc["a", "eccentricity"] == 3
    assert solver.betweenness().to_frame().loc["c", "betweenness"] == 2
    assert solver.betweenness().to_frame(edges=True).iloc[1].tolist() == ["a", "c", 1, 4]
    assert solver.graph.to_frame(load=solver.loads([10], ["b"], ["c"]))["load"].tolist() == [10, 10, 0, 0]
    again = apsp.solve(matrix)
    assert again.distance(0, 3) == 7 and again.to_frame().equals(matrix) and apsp.solve(matrix, format="matrix").distance("b", "d") == 7


def test_a_pickled_solver_has_the_weights_of_the_moment():
    solver = apsp.Solver(FRAME, paths=True, zones=["d"], undirected=True)
    assert apsp.solve(pickle.loads(pickle.dumps(solver.graph))).distance("d", "b") == 7.5
    solver.reweight([4, math.inf, 9, 2])
    assert pickle.loads(pickle.dumps(solver)).path("a", "d") == ["a", "b", "c", "d"]
    assert pickle.loads(pickle.dumps(solver.within(2))).to_frame()["source"].tolist() == ["c", "d"]
