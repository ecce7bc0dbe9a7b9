"""The GIL, progress, Ctrl-C and forks."""

import io
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import apsp
import numpy as np
import pytest
from graphs import closure, random_weights
from tqdm import tqdm

SLOW = np.random.default_rng(1).uniform(1, 2, (2500, 2500))
SLOW_CALLS = {
    "solve": lambda progress: apsp.solve(SLOW, method="floyd-warshall", progress=progress),
    "stack": lambda progress: apsp.solve(np.broadcast_to(SLOW[:700, :700], (150, 700, 700)), progress=progress),
    "statistics": lambda progress: apsp.Solver(SLOW, method="johnson").statistics(progress=progress),
}


@pytest.mark.parametrize("name", SLOW_CALLS)
def test_ctrl_c_from_a_thread_that_runs_meanwhile(name):
    seen = []
    is_under_way = threading.Event()

    def note(done):
        seen.append(done)
        is_under_way.set()

    threading.Thread(target=lambda: is_under_way.wait() and os.kill(os.getpid(), signal.SIGINT), daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        SLOW_CALLS[name](note)
    assert seen[-1] < 1


def test_a_callback_cancels_or_raises():
    with pytest.raises(apsp.CancelledError):
        SLOW_CALLS["solve"](lambda done: np.float64(done) < 0)
    with pytest.raises(ZeroDivisionError):
        SLOW_CALLS["solve"](lambda done: 1 / 0)
    solver = apsp.Solver(SLOW, method="johnson")
    with pytest.raises(apsp.InvalidInputError, match="one call at a time"):
        solver.statistics(progress=lambda done: solver.table([0]))
    assert solver.table([0], [1]).distances[0, 0] == SLOW[0, 1]


def test_progress_rises_to_one_on_the_callers_thread():
    seen = []
    apsp.solve(SLOW, progress=lambda done: seen.append((done, threading.get_ident())))
    assert seen == sorted(seen) and seen[-1][0] == 1 and {thread for _, thread in seen} == {threading.get_ident()}
    with tqdm(total=1000, file=io.StringIO()) as bar:
        apsp.solve(SLOW[:900, :900], progress=bar)
        assert bar.n == 1000


def solve_both(weights):
    return apsp.solve(weights, threads=2).distances, apsp.solve(np.stack([weights[:30, :30]] * 99), threads=2).distances[0]


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_worker_forked_after_a_solve():
    weights = random_weights(300, 0.3, 1)
    solve_both(weights)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        whole, part = pool.apply_async(solve_both, [weights]).get(timeout=120)
    np.testing.assert_array_equal(whole, closure(weights))
    np.testing.assert_array_equal(part, closure(weights[:30, :30]))


def run_python(code):
    path = str(Path(apsp.__file__).parent.parent)
    done = subprocess.run([sys.executable, "-c", code], env=os.environ | {"PYTHONPATH": path, "OMP_STACKSIZE": "64M"}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_python_exits_while_a_daemon_thread_solves():
    run_python("""import threading, apsp, numpy as np
weights, started = np.random.default_rng(1).uniform(1, 3, (400, 400)), threading.Event()
def solve():
    while True:
        apsp.solve(weights), started.set()
threading.Thread(target=solve, daemon=True).start()
started.wait()""")


def test_under_ulimit_threads_are_fewer_and_a_failed_allocation_is_ours():
    run_python("""import resource, apsp, numpy as np
weights, n = np.random.default_rng(1).uniform(1, 3, (900, 900)), 20_000
path = apsp.Solver((np.arange(n), np.arange(n) + 1), undirected=True, threads=1)
resource.setrlimit(resource.RLIMIT_AS, [int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + 50_000_000] * 2)
assert apsp.solve(weights, threads=8).distances.max() < 3
try:
    path.within(n)
except apsp.OutOfMemoryError:
    exit(0)
exit(1)""")
