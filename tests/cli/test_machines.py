"""The tool among pipes, shared folders and limits."""

import io
import json
import os
import resource
import signal
import subprocess
import time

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

    def test_threads_whose_stacks_do_not_fit_are_not_started(self):
        if "-fsanitize" in (BUILD / "CMakeCache.txt").read_text():
            self.skipTest("the sanitizers reserve terabytes of addresses")
        self.apsp("generate", "complete", "--vertices", 700, "-o", "g.npy")
        self.execute(["bash", "-c", 'ulimit -v 300000; OMP_STACKSIZE=200M "$0" solve g.npy --threads 8 --method blocked -o D.npy', BUILD / "apsp"])
        self.assertEqual(self.files(), ["D.npy", "g.npy"])


class Signals(ToolTest):
    def waiting_tool(self, setup=""):
        tool = subprocess.Popen(["bash", "-c", f'ulimit -c 0; {setup} exec "$0" solve - -o D.npy', BUILD / "apsp"], cwd=self.dir, stdin=subprocess.PIPE,
                                stdout=subprocess.DEVNULL, preexec_fn=lambda: [signal.signal(own, signal.SIG_DFL) for own in (signal.SIGINT, signal.SIGQUIT)])
        while not self.files() and tool.poll() is None:
            time.sleep(0.01)
        time.sleep(0.05)
        return tool

    def test_those_of_batch_systems_leave_no_partial_file(self):
        for number in (signal.SIGQUIT, signal.SIGXCPU, signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM):
            with self.waiting_tool() as tool:
                tool.send_signal(number)
                self.assertEqual((tool.wait(), self.files()), (-number, []))

    def test_an_ignored_one_stays_so(self):
        with self.waiting_tool("trap '' INT;") as tool:
            tool.send_signal(signal.SIGINT)
            tool.communicate(ISLANDS.read_bytes())
        self.assertEqual((tool.returncode, self.files()), (0, ["D.npy"]))


class Labels(ToolTest):
    def labels_of(self, name):
        self.apsp("solve", name, "--labels", "labels.txt", "-o", "D.csv")
        return (self.dir / "labels.txt").read_text().splitlines()

    def test_formulas_stay_apart_and_come_back(self):
        labels = ["=1+1", "'=1+1", "''=1+1", "-73.5", "'-73.5", "'x"]
        self.write("g.csv", "from,to,km\n" + "".join(f"{u},{v},1\n" for u, v in zip(labels, labels[1:] + labels[:1], strict=True)))
        self.assertEqual(self.labels_of("g.csv"), labels)
        self.assertEqual((self.dir / "D.csv").read_text().splitlines()[0], "','=1+1,''=1+1,'''=1+1,-73.5,''-73.5,'x")
        (self.dir / "D.csv").rename(self.dir / "saved.csv")
        self.assertEqual(self.labels_of("saved.csv"), labels)

    def test_a_file_of_version_1_opens_as_it_did(self):
        self.write("old.csv", ",'=1+1,''=x,'-73.5\n'=1+1,0,1,2\n''=x,1,0,2\n'-73.5,1,2,0\n")
        self.assertEqual(self.labels_of("old.csv"), ["=1+1", "''=x", "-73.5"])

    def test_control_characters_do_not_reach_the_terminal(self):
        self.write("g.csv", "from,to,km\na,b\x1b[2J\x9b\x07,1\nb\x1b[2J\x9b\x07,c,2\n")
        for arguments in (["path", "g.csv", "a", "c"], ["solve", "g.csv", "--sources", "a"], ["betweenness", "g.csv"]):
            self.assertNotRegex(self.apsp(*arguments), "[\x1b\x9b\x07]")
