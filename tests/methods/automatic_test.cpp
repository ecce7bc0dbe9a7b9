#include "../support/solving.hpp"

#include <apsp/graph/generators.hpp>

namespace {

namespace generate = apsp::generate;

/// The choice depends on the threads and the vector width, so both are fixed.
template <class G>
std::string chosen_for(const G& g) {
  return std::string(test::solve(g, {}, {.threads = 1, .isa = apsp::isa::baseline}).info().method);
}

} // namespace

TEST_CASE("auto picks by the kind of graph", "[methods]") {
  CHECK(chosen_for(generate::complete<float>(20)) == "blocked");
  CHECK(chosen_for(generate::complete<float>(1500, {1000, 2200})) == "blocked");
  CHECK(chosen_for(generate::complete<float>(1500)) == "sparsify");
  CHECK(chosen_for(generate::grid<float>(40, 40)) == "elimination");
  CHECK(chosen_for(generate::random<float>(1500, 30'000)) == "multi-source");
  CHECK(chosen_for(generate::random<float>(1500, 15'000, {1, 1})) == "johnson");
  CHECK(chosen_for(generate::clustered<float>({1500, 15, 40'000, 100, 100}).graph) ==
        "bridge-closure");
}

TEST_CASE("a list of many edges is sparsified, unless its weights are alike", "[methods]") {
  CHECK(chosen_for(generate::random<float>(1500, 300'000)) == "sparsify");
  const auto alike = generate::random<float>(1500, 300'000, {1000, 1500});
  const auto r = test::solve(alike, {}, {.threads = 1, .isa = apsp::isa::scalar});
  CHECK(r.info().method != "sparsify");
  CHECK(apsp::validate(alike, r).fault.empty());
}

TEST_CASE("a dense view that is mostly infinite counts as sparse", "[methods]") {
  constexpr std::size_t n = 1600;
  std::vector<float> cells(n * n, apsp::infinity<float>);
  const auto grid = generate::grid<float>(40, 40);
  for (const auto& e : grid.edges()) cells[e.from * n + e.to] = e.weight;
  CHECK(chosen_for(apsp::matrix_view(cells.data(), n, n)) == "elimination");
}

TEST_CASE("a dense part does not hide a sparse one", "[methods]") {
  test::random_stream random(1);
  constexpr std::size_t side = 50;
  constexpr std::size_t n = side * side + 1;
  apsp::graph<int> g(n);
  const auto add = [&](const apsp::graph<int>& part) {
    for (const auto& e : part.edges()) g.add_edge(e.from, e.to, e.weight);
  };
  SECTION("a hub over a grid") {
    add(generate::grid<int>(side, side));
    for (std::size_t v = 0; v + 1 < n; ++v) g.add_undirected_edge(n - 1, v, 20'000);
  }
  SECTION("a dense core") {
    add(generate::random<int>(n / 8, n * n / 128));
    SECTION("among isolated vertices") {}
    SECTION("with trees") {
      for (std::size_t v = n / 8; v < n; ++v) g.add_undirected_edge(v, random.below(v), 500);
    }
  }
  SECTION("regions of hubs and spokes, whose clusters are far from full") {
    constexpr std::size_t hubs = 240;
    constexpr std::size_t region = 40;
    constexpr std::size_t served = 2000;
    for (std::size_t v = 0; v < served; ++v) {
      const std::size_t home = v % hubs / region * region;
      for (int route = 0; route < (v < hubs ? 20 : 12); ++route)
        g.add_undirected_edge(v, home + random.below(region), 20'000 + route);
      if (v < hubs) g.add_undirected_edge(v, random.below(hubs), 20'000);
    }
  }
  const auto r = test::solve(g, {}, {.threads = 1, .isa = apsp::isa::baseline});
  CHECK(r.info().method == "elimination");
  CHECK(apsp::validate(g, r).fault.empty());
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
  apsp::detail::team threads(settings);
  apsp::detail::problem<int> input(threads, apsp::detail::edge_source<int>(g), settings);
  apsp::detail::request<int> wanted{apsp::detail::workload::of({}, 900, 900)};
  wanted.work.free_bytes = 0;
  CHECK(prepare(apsp::automatic{}, input, wanted).method != "elimination");
  for (const char* name : {"elimination", "bridge-closure"})
    CHECK(prepare(apsp::named_method(name), input, wanted).method == name);
}

TEST_CASE("methods are chosen by name", "[methods]") {
  CHECK(apsp::named_method::names().size() == 16);
  const apsp::named_method optional = test::method_choice{"symbolic"}.method();
  CHECK((optional.name() == "symbolic" && !optional.takes_blocks() && !optional.works_by_rows()));
  check_throws<apsp::invalid_input>([] { return test::method_choice{"best"}.method(); },
                                    "elimination, symbolic");
  CHECK(apsp::named_method().name() == "auto");
  CHECK(apsp::named_method("kleene").takes_blocks());
  CHECK(!apsp::named_method("kleene").works_by_rows());
  CHECK(apsp::named_method("bridge-closure").takes_clusters());
  check_throws<apsp::invalid_input>([] { return apsp::named_method("best"); },
                                    "'best'; the names are auto, floyd-warshall,");
}
