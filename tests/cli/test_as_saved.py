"""Files as people save them: each is read rightly, or its message gives advice that leads there."""

import json
import re
import shlex
import shutil
import sys
import unicodedata
from pathlib import Path

import numpy as np
from tool import BUILD, ToolTest, as_real

FOLDERS = sorted(Path(__file__).resolve().parent.glob("as-saved*"))
CASES = [case | {"folder": folder} for folder in FOLDERS for case in json.loads((folder / "expected.json").read_text())]
FLAGS = r"--(?:(?:source|target|weight|no-edge|format|direction) [^\s,;)]+|[a-z-]+)"
# What the message asks for where no flag would help.
EDITS = {"drive_mins.csv": lambda text: text.replace(" mins", ""), "orter.csv": lambda text: unicodedata.normalize("NFC", text)}


class AsSaved(ToolTest):
    def solve(self, file, arguments):
        return self.report("solve", file, *arguments, "-o", "D.npy", "--labels", "labels.txt")

    def is_right(self, case):
        found = as_real(self.load("D.npy"))
        labels = (self.dir / "labels.txt").read_text(encoding="utf-8").splitlines()
        expected = np.array(case["distances"], dtype=float)
        expected[np.isnan(expected)] = np.inf
        if case["labels"] is None:
            return found.shape == expected.shape and np.array_equal(np.sort(found, axis=None), np.sort(expected, axis=None))
        orders = [[labels.index(label) for label in naming] for naming in case["labels"] if sorted(naming) == sorted(labels)]
        return any(np.allclose(found[np.ix_(order, order)], expected, rtol=1e-6) for order in orders)

    def convert(self, file, message):
        """Runs the command on the message's last line, and returns the file that it makes."""
        command = message.splitlines()[-1].strip().replace("python3", shlex.quote(sys.executable)).replace("FILE", file)
        self.execute(["sh", "-c", command])
        return re.search(r"graph\.(?:net|gml|mtx|txt|csv)", command).group()

    def leads_to_right_graph(self, case, message):
        """Where a message offers two readings, one of them must be right."""
        self.assertTrue(any(word.lower() in message.lower() for word in case["words"]), message)
        if "FILE" in message:
            self.solve(self.convert(case["file"], message), case["args"])
            from_one = [str(v + 1) for v in range(len(case["distances"]))]
            return self.is_right(case | {"labels": [from_one]} if "count from 1" in message else case)
        if case["file"] in EDITS:
            path = self.dir / case["file"]
            path.write_text(EDITS[case["file"]](path.read_text(encoding="utf-8")), encoding="utf-8")
            self.solve(case["file"], case["args"])
            return self.is_right(case)
        for offer in re.findall(rf"{FLAGS}(?: {FLAGS})*", message):
            self.solve(case["file"], [*case["args"], *offer.split()])
            if self.is_right(case):
                return True
        return False

    def check(self, case):
        shutil.copy(case["folder"] / case["file"], self.dir)
        try:
            notes = self.solve(case["file"], case["args"])["notes"]
        except AssertionError:
            if case["expect"] == "read":
                raise
            message = self.apsp("solve", case["file"], *case["args"], status=1)
            self.assertTrue(self.leads_to_right_graph(case, message), message)
            return
        if not self.is_right(case):
            self.assertEqual(case["expect"], "read-refuse-or-warn", notes)
            self.assertTrue(self.leads_to_right_graph(case, "\n".join(notes)), notes)

    def test_every_sample(self):
        self.assertEqual(len(CASES), sum(path.name not in ("README.md", "expected.json") for folder in FOLDERS for path in folder.iterdir()))
        for case in CASES:
            with self.subTest(case["file"], kind=case["kind"]):
                self.check(case)

    def test_a_sif_file_with_many_targets_a_line_converts(self):
        self.write("many.sif", "a pp b c d\nb pp c\nd pd e a\n")
        converted = self.convert("many.sif", self.apsp("solve", "many.sif", status=1))
        self.assertEqual(self.report("path", converted, "d", "c")["path"], ["d", "a", "c"])

    def test_other_binary_formats_are_named(self):
        for name, start, word in [("g.parquet", b"PAR1\x15\0\0PAR1", "read_parquet"), ("g.xlsx", b"PK\3\4\0\0xl/workbook.xml", "CSV")]:
            (self.dir / name).write_bytes(start)
            self.assertIn(word, self.apsp("solve", name, status=1))

    def test_a_list_of_each_pair_once_gets_a_warning(self):
        self.write("once.txt", "1 2 5\n1 3 4\n2 4 1\n3 4 7\n4 5 2\n2 6 1\n")
        self.assertIn("--undirected", self.report("solve", "once.txt")["notes"][-1])
        self.assertEqual(self.report("solve", "once.txt", "--undirected")["notes"], [])
        self.write("ring.txt", "1 2 5\n2 3 4\n3 4 1\n4 1 7\n")
        self.assertEqual(self.report("solve", "ring.txt")["notes"], [])

    def test_a_huge_line_is_refused_by_the_limit_on_columns(self):
        self.write("commas.csv", "," * 5_000_000)
        self.assertIn("262144 columns", self.execute([BUILD / "apsp", "solve", "commas.csv"], status=1))
