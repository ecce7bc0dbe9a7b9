#include "../support/solving.hpp"

namespace {

template <class Start, class Target>
void check_compressed(const apsp::graph<int>& g) {
  const std::size_t n = g.vertices();
  // The first entry belongs to no row, as in a slice of a larger matrix.
  std::vector<Start> starts = {1};
  std::vector<Target> targets = {9999};
  std::vector<int> weights = {-1};
  for (std::size_t u = 0; u < n; ++u) {
    for (const apsp::edge<int>& e : g.edges()) {
      if (e.from != u) continue;
      targets.push_back(static_cast<Target>(e.to));
      weights.push_back(e.weight);
    }
    starts.push_back(static_cast<Start>(targets.size()));
  }
  const apsp::csr_view rows(n, starts.data(), targets.data(), weights.data());
  const test::oracle<int> expected(g);
  std::vector<int> cells(n * n);
  const auto columns = apsp::matrix_view(cells.data(), n, n).transposed();
  test::for_each_method([&](const test::method_choice& choice) {
    expected.check(test::solve(rows, choice));
    apsp::solve_into(columns, rows, choice.method());
    expected.check(columns);
  });
  CHECK(apsp::validate(rows, apsp::solve(g)));
}

} // namespace

TEST_CASE("compressed rows go in with indices of any width", "[graph]") {
  test::random_stream random(19);
  check_compressed<std::int32_t, std::int32_t>(test::awkward_graph<int>(random, 140, true));
  check_compressed<std::int64_t, std::uint32_t>(test::awkward_graph<int>(random, 40, false));
  check_compressed<std::size_t, long long>(apsp::generate::complete<int>(260));
  check_compressed<int, int>(apsp::graph<int>(0));
}

TEST_CASE("broken compressed rows are refused by name", "[graph]") {
  const float weights[] = {1, 1};
  const auto refuses = [&](std::vector<std::int64_t> starts, std::vector<std::int64_t> targets,
                           const std::string& cause) {
    check_throws<apsp::invalid_input>(
        [&] { return apsp::solve(apsp::csr_view(2, starts.data(), targets.data(), weights)); },
        cause);
  };
  refuses({0, 2, 1}, {1, 0}, "row 1 starts at 2 and ends at 1");
  refuses({-1, 1, 2}, {1, 0}, "row 0 starts at -1");
  refuses({0, 1, 2}, {1, 2}, "row 1 has an edge to vertex 2");
  refuses({0, 1, 2}, {-1, 0}, "vertex -1");
  refuses({0, 1, 2}, {(1LL << 32) + 1, 0}, "vertex 4294967297");
  refuses({0, 1, 2}, {}, "null");
}

TEST_CASE("compressed rows are not solved over their own weights", "[graph]") {
  const int starts[] = {0, 2, 4}, targets[] = {0, 1, 0, 1};
  int weights[] = {0, 5, 7, 0};
  check_throws<apsp::invalid_input>(
      [&] {
        return apsp::solve_into({weights, 2, 2}, apsp::csr_view(2, starts, targets, weights));
      },
      "overlaps");
}
