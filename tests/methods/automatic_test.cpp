#include "../support/solving.hpp"

#include <apsp/graph/generators.hpp>
#include <apsp/methods/narrow.hpp>

namespace {

namespace generate = apsp::generate;

/// The choice depends on the threads and the vector width, so both are fixed.
template <class G>
std::string chosen_for(const G& g) {
  return std::string(test::solve(g, {}, {.threads = 1, .isa = apsp::isa::baseline}).info().method);
}

std::optional<apsp::detail::solution<int>> in_16_bits(const apsp::graph<int>& g) {
  apsp::detail::problem<int> input(apsp::detail::edge_source<int>(g), {});
  return apsp::detail::solve_narrow(input);
}

} // namespace

TEST_CASE("auto picks by the kind of graph", "[methods]") {
  CHECK(chosen_for(generate::complete<float>(20)) == "blocked");
  CHECK(chosen_for(generate::complete<float>(300)) == "blocked");
  CHECK(chosen_for(generate::grid<float>(40, 40)) == "elimination");
  CHECK(chosen_for(generate::random<float>(1500, 30'000)) == "multi-source");
  CHECK(chosen_for(generate::random<float>(1500, 15'000, {1, 1})) == "johnson");
  CHECK(chosen_for(generate::clustered<float>({1500, 15, 40'000, 100, 100}).graph) ==
        "bridge-closure");
}

TEST_CASE("a dense view that is mostly infinite counts as sparse", "[methods]") {
  constexpr std::size_t n = 1600;
  std::vector<float> cells(n * n, apsp::infinity<float>);
  const auto grid = generate::grid<float>(40, 40);
  for (const auto& e : grid.edges()) cells[e.from * n + e.to] = e.weight;
  CHECK(chosen_for(apsp::matrix_view(cells.data(), n, n)) == "elimination");
}

TEST_CASE("16-bit lanes are used when the distances fit, and only then", "[methods]") {
  constexpr std::size_t n = 520;
  auto g = generate::complete<int>(n, {1, 200'000});
  bool fits = true;
  SECTION("although the weights do not") {}
  SECTION("not with heavy weights everywhere") {
    g = generate::complete<int>(n, {20'000, 90'000});
    fits = false;
  }
  SECTION("not with one far vertex that the probe cannot see") {
    for (std::size_t v = 0; v < n - 1; ++v) g.set_edge(n - 1, v, 40'000);
    fits = false;
  }
  SECTION("with a vertex that is truly out of reach") {
    apsp::graph<int> larger(n + 1);
    g = generate::complete<int>(n);
    for (const auto& e : g.edges()) larger.add_edge(e.from, e.to, e.weight);
    g = larger;
  }
  CHECK(in_16_bits(g).has_value() == fits);
  const std::vector<int> cells = test::as_matrix(g);
  const apsp::matrix_view view(cells.data(), g.vertices(), g.vertices());
  for (const apsp::isa set : test::available_sets()) {
    CHECK(test::validate(g, test::solve(g, {}, {.paths = true, .isa = set})).fault.empty());
    CHECK(test::validate(g, test::solve(view, {}, {.paths = true, .isa = set})).fault.empty());
  }
}

TEST_CASE("bridge closure is right when its bridge graph is sparse", "[methods]") {
  const auto [g, labels] = generate::clustered<int>({1200, 150, 6000, 900, 600});
  const auto r = test::solve(g, {"bridge-closure", {}, apsp::clustering(g, labels)},
                             {.isa = apsp::isa::baseline});
  CHECK(test::validate(g, r).fault.empty());
}
