"""apsp-mpi as a batch system starts it."""

import json
import os

from tool import BUILD, ISLANDS, ToolTest

MPIRUN = os.environ["APSP_MPIRUN"]


class Jobs(ToolTest):
    def test_a_path_may_have_colons(self):
        (self.dir / "run-12:30").mkdir()
        self.execute([MPIRUN, "-n", 2, BUILD / "apsp-mpi", "solve", ISLANDS, "-o", "run-12:30/D:1.npy"])
        self.apsp("solve", ISLANDS, "-o", "D.npy")
        self.assertEqual(os.listdir(self.dir / "run-12:30"), ["D:1.npy"])
        self.assertEqual(self.load("run-12:30/D:1.npy").tolist(), self.load("D.npy").tolist())

    def test_ranks_share_the_processors_of_the_job(self):
        self.apsp("generate", "complete", "--vertices", 400, "-o", "g.npy")
        processors = sorted(os.sched_getaffinity(0))[:2]
        found = self.execute([MPIRUN, "-n", 2, BUILD / "apsp-mpi", "solve", "g.npy", "--json"], preexec_fn=lambda: os.sched_setaffinity(0, processors))
        self.assertEqual(json.loads(found)["threads"], 1)
