"""The commands, JSON keys and files that release ae00b85 added to 1.0.0. Never edit this file."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

TOOL = Path(os.environ["APSP_BUILD"]) / "apsp"
FILES = {
    "g.csv": "from,to,km,toll\nA,B,4,0\nA,C,1,0\nB,D,-1,2\nC,D,5,0\nD,C,5,0\nE,A,2,1\n",
    "loop.csv": "from,to,km\nA,B,2\nB,C,3\nC,B,-7\nA,D,6\n",
    "ties.csv": "source,target,weight,oneway\n#a,b,2,yes\nb,c,4,no\n",
    "net.tntp": "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 6\n<END OF METADATA>\n"
                "1 2 0 7 1 ;\n2 3 0 8 1 ;\n1 3 0 9 5 ;\n3 1 0 2 1 ;\n3 4 0 3 1 ;\n4 2 0 4 1 ;\n",
    "towns.gml": 'graph [ node [ id 0 label "x" name "Oslo" ] node [ id 1 label "y" name "Moss" ] edge [ source 0 target 1 weight 6 ] ]\n',
    "club.net": '*Vertices 2\n1 "x"\n2 "y"\n*Edges\n1 2 6\n',
    "hill.tsp": "NAME: hill\nTYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n6\nEOF\n",
}


class Release(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)
        for name, text in FILES.items():
            (self.dir / name).write_text(text)

    def apsp(self, line, status=0):
        done = subprocess.run([TOOL, *line.split()], cwd=self.dir, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout

    def report(self, line, **expected):
        found = json.loads(self.apsp(f"{line} --json"))
        self.assertEqual({key: found[key] for key in expected}, expected)

    def lines(self, name):
        return (self.dir / name).read_text().splitlines()

    def array(self, name):
        return np.load(self.dir / name).tolist()

    def test_the_nearest(self):
        self.report("solve g.csv --weight km --nearest 1 -o near.csv", reachable_pairs=5, streamed=True)
        self.assertEqual(self.lines("near.csv"), ["source,target,distance", "A,C,1", "B,D,-1", "C,D,5", "D,C,5", "E,A,2"])
        self.apsp("solve g.csv --weight km --nearest 2 --sources E,A --targets B,D --limit 5 -o near.csv")
        self.assertEqual(self.lines("near.csv")[1:], ["E,D,5", "A,D,3", "A,B,4"])
        self.apsp("solve g.csv --weight km --nearest 1 --verify", status=2)

    def test_sums(self):
        self.apsp("solve g.csv --weight km --along toll=toll.npy --along toll=toll.csv --sources E --targets D,C")
        self.assertEqual((self.array("toll.npy"), self.lines("toll.csv")), ([[3, 1]], [",D,C", "E,3,1"]))

    def test_zones(self):
        self.report("solve net.tntp -o D.npy --predecessors P.npy --verify", vertices=4, format="tntp", verified=True)
        self.assertEqual(self.array("D.npy"), [[0, 1, 5, 6], [2, 0, 1, 2], [1, 2, 0, 1], [np.inf, 1, np.inf, 0]])
        self.assertEqual(self.array("P.npy")[:2], [[-1, 0, 0, 2], [2, -1, 1, 2]])
        self.apsp("solve net.tntp --zones -o D.npy --along length=L.npy --method blocked --blocks 3,1")
        self.assertEqual((self.array("D.npy"), self.array("L.npy")), ([[0, 1], [2, 0]], [[0, 7], [10, 0]]))
        self.apsp("solve net.tntp --nearest 2 --sources 3 -o near.csv")
        self.assertEqual(self.lines("near.csv")[1:], ["3,4,1", "3,1,1"])
        self.report("solve net.tntp --limit 1", reachable_pairs=5)
        self.report("path net.tntp 1 4", distance=6, path=["1", "3", "4"])
        self.report("path net.tntp 1 4 --through-zones", distance=3)
        self.report("stats net.tntp", diameter=6, radius=1)

    def test_marked_cycles(self):
        self.report("solve loop.csv --negative-cycles mark -o D.csv", marked_pairs=4, reachable_pairs=1)
        self.assertEqual(self.lines("D.csv")[1], "A,0,-inf,-inf,6")
        self.apsp("solve loop.csv --negative-cycles error", status=3)

    def test_statistics(self):
        self.report("stats g.csv --weight km -o v.csv --harmonic --toward --histogram counts.csv", radius=4)
        self.assertEqual(self.lines("v.csv")[0], "vertex,eccentricity,closeness,harmonic,closeness_toward,harmonic_toward")
        self.assertEqual(self.lines("counts.csv")[1], "-1,0,1")
        self.assertGreater(json.loads(self.apsp("stats g.csv --weight km --json"))["global_efficiency"], 0)

    def test_methods(self):
        for method in ("sparsify", "symbolic"):
            self.report(f"solve g.csv --weight km --method {method}", method=method, distance_sum=37)

    def test_reading(self):
        self.report("solve ties.csv --hash-labels --direction oneway --strengths --keep-largest", reachable_pairs=4, diameter=0.75)
        self.report("path towns.gml Moss Oslo --names name", format="gml", distance=6)
        self.report("path club.net 1 2 --names id", format="pajek", distance=6)
        self.report("solve hill.tsp", format="tsplib", distance_sum=12)
