#include "../support/solving.hpp"

#include <apsp/graph/generators.hpp>

namespace {

namespace generate = apsp::generate;

/// The choice depends on the threads and the vector width, so both are fixed.
template <class G>
std::string chosen_for(const G& g) {
  return std::string(test::solve(g, {}, {.threads = 1, .isa = apsp::isa::baseline}).info().method);
}

bool is_solved_in_16_bits(const apsp::graph<int>& g) {
  const apsp::options settings;
  apsp::detail::problem<int> input(apsp::detail::edge_source<int>(g), settings);
  std::vector<int> cells(g.vertices() * g.vertices());
  return apsp::detail::solve_narrow<int>(input, {cells.data(), g.vertices(), g.vertices()});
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
  CHECK(is_solved_in_16_bits(g) == fits);
  const std::vector<int> cells = test::as_matrix(g);
  const apsp::matrix_view view(cells.data(), g.vertices(), g.vertices());
  for (const apsp::isa set : test::available_sets()) {
    CHECK(apsp::validate(g, test::solve(g, {}, {.paths = true, .isa = set})).fault.empty());
    CHECK(apsp::validate(g, test::solve(view, {}, {.paths = true, .isa = set})).fault.empty());
  }
}

TEST_CASE("bridge closure is right when its bridge graph is sparse", "[methods]") {
  const auto [g, labels] = generate::clustered<int>({1200, 150, 6000, 900, 600});
  const auto r = test::solve(g, {"bridge-closure", {}, apsp::clustering(g, labels)},
                             {.isa = apsp::isa::baseline});
  CHECK(apsp::validate(g, r).fault.empty());
}

TEST_CASE("bridge closure drops only the crossings that a detour beats", "[methods]") {
  for (const std::int64_t heaviest : {3, 1000, 30'000, 1'000'000}) { // within 16 bits, and not
    const auto [g, labels] = generate::clustered<int>({900, 5, 9000, 400, 500}, {0, heaviest});
    const auto r = test::solve(g, {"bridge-closure", {}, apsp::clustering(g, labels)});
    CHECK(apsp::validate(g, r).fault.empty());
  }
}

TEST_CASE("a part whose distances outgrow 16 bits is finished in its own type", "[methods]") {
  // From the first vertex all is near, so the probe sees nothing of the long way back.
  constexpr std::size_t n = 150;
  std::vector<int> cells(n * n, apsp::infinity<int>);
  const apsp::matrix_view<int> d(cells.data(), n, n);
  for (std::size_t v = 0; v < n; ++v) d(v, v) = 0;
  for (std::size_t v = 1; v < n; ++v) d(0, v) = d(v, v - 1) = 1000;
  apsp::detail::team crew({});
  apsp::detail::close_part(crew, d, 1);
  for (std::size_t v = 0; v < n; ++v) CHECK(d(v, 0) == 1000 * static_cast<int>(v));
}

TEST_CASE("elimination is right on graphs with a deep tree, a large core and many threads",
          "[methods]") {
  for (const auto& g : {generate::grid<float>(45, 30), generate::grid<float>(30, 30, {0, 2}),
                        generate::random<float>(900, 2700)}) {
    for (const int threads : {1, 7})
      CHECK(apsp::validate(g, test::solve(g, {"elimination"}, {.threads = threads})).fault.empty());
  }
}

TEST_CASE("only auto is held to the memory that is to spare", "[methods]") {
  const auto g = generate::grid<int>(30, 30);
  const apsp::options settings;
  apsp::detail::problem<int> input(apsp::detail::edge_source<int>(g), settings);
  const apsp::detail::demand<int> wanted{.sources = 900, .spare = 0};
  CHECK(prepare(apsp::automatic{}, input, wanted).method != "elimination");
  for (const char* name : {"elimination", "bridge-closure"})
    CHECK(prepare(apsp::named_method(name), input, wanted).method == name);
}

TEST_CASE("methods are chosen by name", "[methods]") {
  CHECK(apsp::named_method::names().size() == 15);
  CHECK(apsp::named_method().name() == "auto");
  CHECK(apsp::named_method("kleene").takes_blocks());
  CHECK(!apsp::named_method("kleene").works_by_rows());
  CHECK(apsp::named_method("bridge-closure").takes_clusters());
  check_throws<apsp::invalid_input>([] { return apsp::named_method("best"); },
                                    "'best'; the names are auto, floyd-warshall,");
}
