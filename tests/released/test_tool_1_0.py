"""The commands, JSON keys, exit statuses and files of release 1.0.0. Never edit this file."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

TOOL = Path(os.environ["APSP_BUILD"]) / "apsp"
ROADS = "from,to,km,toll\nA,B,4,0\nA,C,1,0\nB,D,-1,2\nC,D,5,0\nD,C,5,0\nE,A,2,1\n"
X = 2**31 - 1
DISTANCES = [[0, 4, 1, 3, X], [X, 0, 4, -1, X], [X, X, 0, 5, X], [X, X, 5, 0, X], [2, 6, 3, 5, 0]]
COMMON = {"vertices", "edges", "format", "directed", "weight", "parallel_edges", "notes", "method", "type", "isa", "threads", "streamed", "seconds"}
TOTALS = {"reachable_pairs": 11, "distance_sum": 37, "diameter": 6, "mean_distance": 37 / 11}
METHODS = ["auto", "blocked", "kleene", "multitile", "heterogeneous", "homogeneous", "graph-extension", "floyd-warshall", "squaring",
           "clustered-homogeneous", "clustered-heterogeneous", "bridge-closure", "elimination", "multi-source", "johnson"]


class Release(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)
        (self.dir / "g.csv").write_text(ROADS)

    def apsp(self, line, status=0, stdin=None):
        done = subprocess.run([TOOL, *line.split()], cwd=self.dir, input=stdin, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout

    def report(self, line, **expected):
        found = json.loads(self.apsp(f"{line} --json"))
        self.assertLessEqual(COMMON, set(found))
        self.assertLessEqual({"read", "solve", "write"}, set(found["seconds"]))
        self.assertEqual({key: found[key] for key in expected}, expected)

    def text(self, name):
        return (self.dir / name).read_text()

    def array(self, name):
        return np.load(self.dir / name).tolist()

    def test_outputs(self):
        self.report("solve g.csv --weight km -o D.npy -o D.csv -o D.png --predecessors P.npy --labels rows.txt --verify",
                    vertices=5, edges=6, format="edges", directed=True, weight="km", parallel_edges=0, type="i32", streamed=False, verified=True, **TOTALS)
        self.assertEqual(self.array("D.npy"), DISTANCES)
        self.assertEqual(self.array("P.npy")[4], [4, 0, 0, 1, -1])
        self.assertEqual(self.text("D.csv").splitlines()[:3], [",A,B,C,D,E", "A,0,4,1,3,inf", "B,inf,0,4,-1,inf"])
        self.assertEqual(self.text("rows.txt"), "A\nB\nC\nD\nE\n")
        self.assertEqual((self.dir / "D.png").read_bytes()[:4], b"\x89PNG")
        for written in ["D.npy", "D.csv"]:
            self.report(f"solve {written}", **TOTALS)

    def test_methods_and_their_options(self):
        (self.dir / "c.txt").write_text("x\nx\ny\ny\nx\n")
        for method in METHODS:
            ran = {} if method == "auto" else {"method": method}
            self.report(f"solve g.csv --weight km --method {method} --kappa 3 --clusters c.txt", **ran, **TOTALS)
            self.report(f"stats g.csv --weight km --method {method} --memory 1M", **TOTALS)
        self.report("solve g.csv --weight km --blocks 3,2 --threads 1 --isa scalar", method="blocked", threads=1, isa="scalar")
        self.report("solve g.csv --weight km --memory 200", **TOTALS)
        for name in ["i16", "i32", "i64", "f32", "f64"]:
            self.report(f"solve g.csv --weight km --type {name}", type=name, **TOTALS)

    def test_parts_of_the_matrix(self):
        (self.dir / "list.txt").write_text("D\nA\n")
        self.report("solve g.csv --weight km --sources E,B --targets @list.txt -o D.npy", streamed=True, distance_sum=6)
        self.assertEqual(self.array("D.npy"), [[5, 2], [-1, X]])
        self.report("solve g.csv --weight km --limit 1 -o near.csv", reachable_pairs=2)
        self.assertEqual(self.text("near.csv"), "source,target,distance\nA,C,1\nB,D,-1\n")
        self.report("path g.csv E D --weight km", distance=5, path=["E", "A", "B", "D"])
        self.report("path g.csv D E --weight km", distance=None, path=[])
        self.report("stats g.csv --weight km -o v.csv", **TOTALS)
        self.assertEqual(self.text("v.csv").splitlines()[:2], ["vertex,eccentricity,closeness", "A,4,0.28125"])

    def test_reading_options(self):
        self.report("solve g.csv --format edges --source 2 --target from --weight none --undirected --header --text-labels --decimal . --through-zones",
                    directed=False, weight=None, diameter=3)
        self.report("solve g.csv --weight toll --no-edge 0", reachable_pairs=2)
        self.assertEqual(json.loads(self.apsp("solve - --no-header --json", stdin="1 2 5\n2 3 5\n3 4 5\n4 5 5\n"))["diameter"], 20)

    def test_generating_and_streaming(self):
        self.apsp("generate complete --vertices 9 --seed 3 --min-weight 2 --max-weight 2 -o g.gr -o g.npy")
        for name in ["g.gr", "g.npy"]:
            self.report(f"solve {name}", edges=72, distance_sum=144)
        self.assertTrue(self.apsp("generate random --vertices 9 --edges 20").startswith("p sp 9 20\na "))
        self.apsp("generate clustered --vertices 100 --edges 900 --clusters 4 --bridge-vertices 10 --bridge-edges 12 --labels c.txt")
        self.assertEqual(len(set(self.text("c.txt").split())), 4)
        self.apsp("generate grid --rows 1 --cols 900 --min-weight 1 --max-weight 1 -o line.gr")
        self.report("solve line.gr --memory 2M", streamed=True, distance_sum=(900**3 - 900) // 3)
        self.apsp("solve line.gr --memory 2M --method blocked", status=1)

    def test_exit_statuses(self):
        self.apsp("solve missing.gr", status=1)
        self.apsp("solve g.csv --method best", status=2)
        self.apsp("solve g.csv --limit 3 --verify", status=2)
        self.apsp("solve g.csv --weight km --undirected", status=3)
        self.assertIn("--method", self.apsp("solve --help"))
