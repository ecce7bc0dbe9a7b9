#include "../support/solving.hpp"

#include <apsp/graph/generators.hpp>

namespace {

template <class T>
void check_all_methods(test::random_stream& random, const apsp::graph<T>& g, double tolerance) {
  const test::oracle<T> expected(g, tolerance);
  const std::vector<apsp::isa> sets = test::available_sets();
  test::for_each_method(g, [&](test::method_choice choice) {
    if (random.below(4) != 0) {
      std::vector<std::uint64_t> labels(g.vertices());
      const std::uint64_t clusters = 1 + random.below(12);
      for (std::uint64_t& label : labels) label = random.below(clusters);
      choice.blocks = test::random_partition(random, g.vertices());
      choice.clusters = apsp::clustering(g, labels);
      choice.kappa = 1 + random.below(6);
    }
    const apsp::options settings{.paths = random.below(4) != 0,
                                 .threads = test::draw(random, 1, 4),
                                 .isa = sets[random.below(sets.size())]};
    CAPTURE(g.vertices(), g.edges().size(), choice.kappa, settings.threads,
            to_string(settings.isa));
    const apsp::result<T> r = test::solve(g, choice, settings);
    expected.check(r);
    CHECK(r.has_paths() == settings.paths);
    CHECK(r.info().isa == settings.isa);
    CHECK((choice.name == "auto" || r.info().method == choice.name));
    if (random.below(4) == 0) CHECK(apsp::validate(g, r).fault.empty());
  });
}

/// Some are large enough for the dense speed-ups.
std::size_t random_size(test::random_stream& random, int round) {
  if (round % 16 < 2) return apsp::detail::cost_model::least_for_speedups + random.below(60);
  return 1 + random.below(round % 8 < 2 ? 190 : 45);
}

} // namespace

TEMPLATE_TEST_CASE("all methods agree with the oracle on awkward graphs", "[methods]",
                   ALL_WEIGHT_TYPES) {
  test::random_stream random(sizeof(TestType) + (std::integral<TestType> ? 0 : 100));
  for (int round = 0; round < 32; ++round) {
    CAPTURE(round);
    check_all_methods(
        random, test::awkward_graph<TestType>(random, random_size(random, round), round % 2 == 1),
        0);
  }
}

TEMPLATE_TEST_CASE("rounding breaks neither distances nor paths", "[methods]", float, double) {
  test::random_stream random(7);
  for (int round = 0; round < 32; ++round) {
    CAPTURE(round);
    const auto g =
        test::awkward_graph<TestType>(random, random_size(random, round), round % 2 == 1, 0.1);
    check_all_methods(random, g, 4000 * std::numeric_limits<TestType>::epsilon());
  }
}

TEMPLATE_TEST_CASE("equal weights, which go by breadth-first search", "[methods]",
                   ALL_WEIGHT_TYPES) {
  test::random_stream random(8);
  for (const std::int64_t w : {0, 1, 7}) {
    check_all_methods(random, apsp::generate::random<TestType>(150, 260, {w, w, 3}), 0);
    check_all_methods(random, apsp::generate::grid<TestType>(2, 70, {w, w}), 0);
  }
}

TEST_CASE("near the limits of 16 bits, a result is exact or an overflow", "[methods]") {
  test::random_stream random(9);
  int overflows = 0;
  constexpr int rounds = 80;
  for (int round = 0; round < rounds; ++round) {
    const auto g =
        test::awkward_graph<std::int16_t>(random, 2 + random.below(14), round % 2 == 1, 400);
    const test::oracle<std::int16_t> expected(g);
    bool fits = true;
    for (std::size_t i = 0; i < g.vertices() * g.vertices(); ++i) {
      const double d = expected(i / g.vertices(), i % g.vertices());
      fits = fits && (d == expected.no_path || (d >= -32768 && d < 32767));
    }
    overflows += fits ? 0 : 1;
    test::for_each_method([&](const test::method_choice& choice) {
      if (fits) {
        expected.check(test::solve(g, choice));
      } else {
        CHECK_THROWS_AS(test::solve(g, choice), apsp::overflow);
      }
    });
  }
  CHECK(overflows > 3);
  CHECK(overflows < rounds / 2);
}

TEST_CASE("a reported negative cycle is a real one", "[methods]") {
  test::random_stream random(10);
  for (int round = 0; round < 200; ++round) {
    auto g = test::awkward_graph<int>(random, 2 + random.below(40), true);
    const test::oracle<int> before(g);
    const std::size_t u = random.below(g.vertices());
    const std::size_t v = random.below(g.vertices());
    if (before(u, v) == before.no_path) continue;
    g.add_edge(v, u, static_cast<int>(-before(u, v)) - 1);
    const auto found = thrown_by<apsp::negative_cycle>([&] { return test::solve(g); });
    const std::vector<std::size_t>& cycle = found.cycle();
    double total = 0;
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      double lightest = before.no_path;
      for (const auto& e : g.edges()) {
        if (e.from == cycle[i] && e.to == cycle[(i + 1) % cycle.size()])
          lightest = std::min<double>(lightest, e.weight);
      }
      total += lightest;
    }
    REQUIRE(total == -1);
    REQUIRE(found.weight() == -1);
  }
}
