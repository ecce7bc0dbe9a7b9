"""Beside scikit-learn, which has an OpenMP library of its own, and under joblib."""

import runpy
from pathlib import Path

import apsp
import joblib
import numpy as np
from sklearn.cluster import KMeans
from sklearn.datasets import make_swiss_roll
from sklearn.manifold import Isomap


def test_the_example_unrolls_as_scikit_learn_does():
    points = make_swiss_roll(800, random_state=1)[0]
    KMeans(5, n_init=1, random_state=1).fit(points)
    found = runpy.run_path(str(Path(__file__).resolve().parents[2] / "examples/python/isomap.py"))["isomap"](points)
    np.testing.assert_allclose(np.abs(found), np.abs(Isomap(n_neighbors=10).fit_transform(points)), atol=1e-6)


def test_joblib_hands_a_solver_to_its_workers():
    n = 200_000  # so that its arrays go by read-only memory maps
    solver = apsp.Solver((np.arange(n), np.arange(n) + 1))
    solver.reweight(np.full(n, 3))
    rows = joblib.Parallel(2)(joblib.delayed(solver.table)([source], [n]) for source in (0, 10))
    assert [row.distances[0, 0] for row in rows] == [3 * n, 3 * n - 30]
