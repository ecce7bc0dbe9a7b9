"""The library as another project gets it."""

import os
import subprocess
import tarfile
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = Path(os.environ["APSP_BUILD"])


def run(*command):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Package(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def consume(self, *options):
        run("cmake", "-S", HERE, "-B", self.dir / "build", *options)
        run("cmake", "--build", self.dir / "build")
        return run(self.dir / "build/consumer")

    def test_a_subproject_builds_and_fetches_nothing_and_runs_without_openmp(self):
        self.assertEqual(self.consume(f"-DAPSP_CHECKOUT={ROOT}", "-DAPSP_USE_OPENMP=OFF"), "497.5 200 1\n")
        self.assertEqual([o.name for o in self.dir.rglob("*.o")], ["consumer.cpp.o"])
        self.assertEqual([d.name for d in (self.dir / "build/_deps").iterdir() if not d.name.startswith("apsp-")], [])

    def test_the_package_gives_the_library_and_the_tool(self):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.dir)
        (archive,) = self.dir.glob("*.tar.gz")
        with tarfile.open(archive) as packed:
            packed.extractall(self.dir)
        prefix = self.dir / archive.name.removesuffix(".tar.gz")
        self.assertEqual(self.consume(f"-DCMAKE_PREFIX_PATH={prefix}"), "497.5 200 2\n")
        self.assertIn("5 vertices", run(prefix / "bin/apsp", "solve", ROOT / "examples/islands.csv"))
