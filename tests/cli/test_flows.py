"""apsp betweenness and apsp loads."""

import csv

import networkx as nx
import numpy as np
from tool import ToolTest

ROADS = "from,to,minutes\n30,10,1\n10,20,1\n10,20,1\n20,40,2\n30,40,9\n"
NETWORK = """<NUMBER OF ZONES> 3
<NUMBER OF NODES> 4
<FIRST THRU NODE> 4
<NUMBER OF LINKS> 4
<END OF METADATA>
1 2 900 1 1 0.15 4 30 0 1 ;
2 3 900 1 1 0.15 4 30 0 1 ;
4 3 900 1 5 0.15 4 30 0 1 ;
1 4 900 1 5 0.15 4 30 0 1 ;
"""
TRIPS = "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 17.5\n<END OF METADATA>\n\nOrigin \t1\n  1 : 0.5;  2 : 3;\n 3 : 10.0; \n~ a comment\nOrigin 3\n 1 : 4;\n"


class Flows(ToolTest):
    def column(self, name, column):
        with (self.dir / name).open() as file:
            return [float(row[column]) for row in csv.DictReader(file)]

    def test_betweenness_as_in_networkx(self):
        network = nx.les_miserables_graph()
        self.write("g.csv", "source,target,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in network.edges(data="weight")))
        for normalized in (False, True):
            summary = self.apsp("betweenness", "g.csv", "--undirected", "-o", "v.csv", "--edges", "e.csv", *["--normalized"] * normalized)
            self.assertRegex(summary, "central +Valjean")
            with (self.dir / "v.csv").open() as file:
                found = {row["vertex"]: float(row["betweenness"]) for row in csv.DictReader(file)}
            expected = nx.betweenness_centrality(network, weight="weight", normalized=normalized)
            np.testing.assert_allclose([found[v] for v in expected], list(expected.values()))
            expected = nx.edge_betweenness_centrality(network, weight="weight", normalized=normalized)
            np.testing.assert_allclose(self.column("e.csv", "betweenness"), list(expected.values()))
        self.assertIn("say --undirected", self.apsp("betweenness", "g.csv"))

    def test_trips_keep_out_of_zones_and_none_is_lost(self):
        asked = ["loads", self.write("net.tntp", NETWORK), "--demand", self.write("trips.tntp", TRIPS), "-o", "out.csv"]
        found = self.report(*asked)
        self.assertEqual((found["demand"], found["unserved_demand"], found["unserved_pairs"]), (17.5, 4, 1))
        self.assertEqual((self.dir / "out.csv").read_text(), "source,target,load\n1,2,3\n2,3,0\n4,3,10\n1,4,10\n")
        self.assertIn("of which 4 has no path", self.apsp(*asked, "--through-zones"))
        self.assertEqual(self.column("out.csv", "load"), [13, 10, 0, 0])
        self.write("trips.tntp", TRIPS[:TRIPS.index("Origin 3")])
        self.assertIn("is the file whole?", self.apsp(*asked))

    def test_zones_are_matched_by_label(self):
        self.write("g.csv", ROADS)
        for text in (",40,20\n10,4,2\n30,,6\n", "zone;20;40\n30;6,0;-\n10;2,0;4,0\n", '"40" "20"\n"10" 4 2\n"30" 0 6\n', "30 20 6\n10 40 4\n10 20 2\n",
                     "id,destination,origin,trips\n1,20,30,5\n2,40,10,4\n3,20,10,2\n4,20,30,1\n"):
            self.apsp("loads", "g.csv", "--demand", self.write("od.csv", text), "-o", "out.csv")
            self.assertEqual(self.column("out.csv", "load"), [6, 6, 6, 4, 0], text)

    def test_classes(self):
        asked = ["loads", self.write("g.csv", ROADS), "--demand", self.write("od.csv", "from,to,cars,vans\n30,40,8,2\n"), "-o", "out.csv"]
        self.apsp(*asked)
        self.assertEqual((self.column("out.csv", "cars"), self.column("out.csv", "vans")), ([8, 4, 4, 8, 0], [2, 1, 1, 2, 0]))
        self.apsp(*asked, "--amount", "vans")
        self.assertEqual(self.column("out.csv", "load"), [2, 1, 1, 2, 0])
        self.apsp(*asked, "--undirected", "--demand", self.write("back.csv", "from,to\n20,10\n20,10\n"))
        self.assertEqual((self.column("out.csv", "od.csv vans"), self.column("out.csv", "back.csv")), ([2, 1, 1, 2, 0], [0, 1, 1, 0, 0]))

    def test_bad_demand_is_refused_where_it_stands(self):
        self.write("g.csv", ROADS)
        for text, words in ((",10,20\n30,1,-2\n", "od.csv:2: .*the column '20' has '-2'"), ("from,to,n\n10,20,1\n10,40,nan\n", "od.csv:3: .*'n' has 'nan'"),
                            (",10,20,99\n30,1,2,0\n", "od.csv:1: the graph has no vertex '99'"), ("0,1,2,3\n1,0,2,3\n1,2,0,3\n1,2,3,0\n", "needs labels"),
                            ("0,10,20\n10,0,20\n10,20,0\n", "needs labels"), (NETWORK, "od.csv:6: expected 'Origin N'")):
            self.assertRegex(self.apsp("loads", "g.csv", "--demand", self.write("od.csv", text), "-o", "out.csv", status=1), words)
        self.assertEqual(self.files(), ["g.csv", "od.csv"])
        self.assertIn("named twice", self.apsp("loads", "g.csv", "--demand", "od.csv", "-o", "od.csv", status=2))
