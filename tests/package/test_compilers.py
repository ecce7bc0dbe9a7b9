"""Users' compilers and flags: right, or refused in one line. CXX and CXXFLAGS choose the compiler."""

import os
import shlex
import shutil
import subprocess

from scratch import ROOT, ScratchTest

COMPILER = [os.environ.get("CXX", "c++"), *shlex.split(os.environ.get("CXXFLAGS", "")), f"-I{ROOT}/include"]
IS_CLANG = "clang" in subprocess.run([COMPILER[0], "--version"], capture_output=True, text=True, check=True).stdout
CONSUMER = ROOT / "tests/package/consumer.cpp"


class Compilers(ScratchTest):
    def check_one_error(self, cause, *command):
        errors = [line for line in self.execute(*command, succeeds=False).splitlines() if "error: " in line]
        self.assertEqual(len(errors), 1, errors)
        self.assertIn(cause, errors[0])

    def test_every_header_asks_for_cpp_20(self):
        for header in (ROOT / "include").rglob("*.hpp"):
            source = self.write("use.cpp", f"#include <{header.relative_to(ROOT / 'include')}>\nint f() {{ return apsp::x; }}\n")
            self.check_one_error("-std=c++20", *COMPILER, "-std=c++17", "-fsyntax-only", source)

    def test_with_the_compiled_target_a_file_compiles_no_solver(self):
        self.execute(*COMPILER, "-std=c++20", "-O2", "-DAPSP_COMPILED", "-c", CONSUMER, "-o", "consumer.o")
        self.assertNotIn("micro_kernel", self.execute("nm", "consumer.o"))

    def test_exceptions_are_needed(self):
        self.check_one_error("-fno-exceptions", *COMPILER, "-std=c++20", "-fno-exceptions", "-fsyntax-only", CONSUMER)

    def test_nvcc_is_sent_to_a_host_file(self):
        if not shutil.which("nvcc"):
            self.skipTest("nvcc is not installed")
        self.check_one_error("host source file", "nvcc", "-std=c++20", f"-I{ROOT}/include", "-x", "cu", "-c", CONSUMER)

    def test_fast_math_is_refused_for_reals(self):
        self.assertIn("-fno-fast-math", self.execute(*COMPILER, "-std=c++20", "-ffast-math", "-fsyntax-only", CONSUMER, succeeds=False))

    def test_without_infinities_a_solve_is_right_or_refused(self):
        if not IS_CLANG:
            self.skipTest("only clang has this flag")
        source = self.write("chains.cpp", """
            #include <apsp/apsp.hpp>
            int main() {
              apsp::graph<float> g(300);
              for (std::size_t v = 1; v < 300; ++v) if (v != 150) g.add_edge(v - 1, v, 1);
              try {
                const auto r = apsp::solve(g);
                std::puts(r.distance(0, 149) == 149 && !r.reachable(0, 150) ? "right" : "wrong");
              } catch (const apsp::invalid_input& e) {
                std::puts(e.what());
              }
            }""")
        for level in ["-O0", "-O2"]:
            self.execute(*COMPILER, "-std=c++20", level, "-w", "-fno-honor-infinities", source)
            self.assertRegex(self.execute("timeout", 20, "./a.out"), "^right$|add -fhonor-infinities")

    def test_errors_are_caught_across_libraries_with_hidden_symbols(self):
        errors = {"invalid_input": '""', "overflow": '""', "out_of_memory": '""', "cancelled": "",
                  "negative_cycle": "{1}, -1", "io::read_error": '"", 1, ""'}
        head = '#include <apsp/io/source.hpp>\n[[gnu::visibility("default")]] void fail(int);\n'
        throws = "".join(f"if (i == {i}) throw apsp::{name}({arguments});" for i, (name, arguments) in enumerate(errors.items()))
        catches = "".join(f"try {{ fail({i}); }} catch (const apsp::{caught}&) {{ std::putchar('.'); }}"
                          for i, name in enumerate(errors) for caught in [name, "error"])
        flags = [*COMPILER, "-std=c++20", "-fvisibility=hidden"]
        self.execute(*flags, "-shared", "-fPIC", self.write("fail.cpp", f"{head}void fail(int i) {{ {throws} }}"), "-o", "libfail.so")
        self.execute(*flags, self.write("main.cpp", f"{head}int main() {{ {catches} }}"), self.dir / "libfail.so")
        self.assertEqual(self.execute("./a.out"), "." * 2 * len(errors))
