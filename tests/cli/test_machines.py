"""The tool among pipes, shared folders and limits."""

import io
import json
import os
import resource
import subprocess

import numpy as np
from tool import BUILD, ISLANDS, ToolTest

LABELS = "Harbour\nGull Rock\nLong Sand\nSeal Point\nNorth Light\n"


class Streams(ToolTest):
    def shell(self, line, status=0):
        return self.execute(["bash", "-o", "pipefail", "-c", line, "-", BUILD / "apsp", ISLANDS], status)

    def test_a_descriptor_is_written_where_it_stands(self):
        os.symlink("/dev/stdout", self.dir / "link")
        for name, redirection in [("/dev/stdout", ">>"), ("link", ">>"), ("/dev/fd/7", "7>>"), ("/proc/self/fd/2", "2>>")]:
            self.write("log", "earlier\n")
            self.shell(f'"$1" solve "$2" --labels {name} {redirection} log')
            self.assertTrue((self.dir / "log").read_text().startswith("earlier\n" + LABELS), name)
        self.shell('{ echo first; "$1" solve "$2" --labels /dev/stdout; echo last; } > log')
        self.assertRegex((self.dir / "log").read_text(), f"(?s)^first\n{LABELS}graph .*\nlast\n$")
        self.assertEqual(self.files(), ["link", "log"])

    def test_a_descriptor_that_was_not_given_is_refused(self):
        for name in ["/dev/fd/3", "/dev/fd/9", "/dev/stdin"]:
            said = self.shell(f'"$1" solve "$2" -o D.npy --labels {name} < /dev/null', status=1)
            self.assertIn("not open for writing", said)
        self.assertEqual(self.files(), [])

    def test_a_table_on_standard_output_is_alone_there(self):
        self.apsp("solve", ISLANDS, "-o", "D.csv")
        self.assertEqual(self.shell('"$1" solve "$2" -o /dev/stdout | cat'), (self.dir / "D.csv").read_text())

    def test_a_pipe_gets_its_rows_in_order(self):
        self.apsp("generate", "grid", "--rows", 30, "--cols", 30, "-o", "g.gr")
        os.mkfifo(self.dir / "pipe.npy")
        for method in ["auto", "blocked"]:
            command = [BUILD / "apsp", "solve", "g.gr", "--method", method, "-o", "pipe.npy", "-o", "D.npy"]
            with subprocess.Popen(command, cwd=self.dir, stdout=subprocess.DEVNULL) as tool:
                piped = np.load(io.BytesIO((self.dir / "pipe.npy").read_bytes()))
            self.assertEqual(tool.returncode, 0)
            np.testing.assert_array_equal(piped, self.load("D.npy"))
        self.assertTrue((self.dir / "pipe.npy").is_fifo())

    def test_devices(self):
        self.assertEqual(self.report("solve", ISLANDS, "-o", "/dev/null", "--labels", "/dev/null")["vertices"], 5)
        self.assertIn("No space left", self.apsp("solve", ISLANDS, "--labels", "/dev/full", status=1))


class SharedFolders(ToolTest):
    def test_two_runs_with_one_process_id_have_their_own_partial_files(self):
        # The shell plants what the same process id of another container would be writing, and becomes the tool.
        line = 'echo theirs > D.npy.$$.partial; exec "$0" solve - -o D.npy'
        with subprocess.Popen(["bash", "-c", line, BUILD / "apsp"], cwd=self.dir, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as tool:
            tool.communicate(ISLANDS.read_bytes())
        self.assertEqual(tool.returncode, 0)
        self.assertEqual((self.dir / f"D.npy.{tool.pid}.partial").read_text(), "theirs\n")
        self.assertEqual(self.load("D.npy").shape, (5, 5))


class Limits(ToolTest):
    def test_under_ulimit_the_rows_are_streamed(self):
        if "-fsanitize" in (BUILD / "CMakeCache.txt").read_text():
            self.skipTest("the sanitizers reserve terabytes of addresses")

        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (400_000_000, 400_000_000))

        n = 11_000
        self.apsp("generate", "grid", "--rows", 1, "--cols", n, "--min-weight", 1, "--max-weight", 1, "-o", "g.gr")
        found = json.loads(self.apsp("solve", "g.gr", "--threads", 2, "--json", preexec_fn=limit))
        self.assertEqual((found["streamed"], found["distance_sum"]), (True, (n**3 - n) // 3))
        self.assertIn("are available", self.apsp("solve", "g.gr", "--method", "blocked", status=1, preexec_fn=limit))
