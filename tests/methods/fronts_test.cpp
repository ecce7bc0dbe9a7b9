#include "../support/pairs.hpp"

namespace {

namespace detail = apsp::detail;

/// A raster with holes, from which trees hang, beside an expander and some islands. It has several
/// patches, fronts from the tiniest to the blocked, and a core.
template <class T>
apsp::graph<T> landscape(test::random_stream& random, bool is_symmetric, bool negative,
                         int heaviest = 40) {
  constexpr std::size_t side = 100, raster = side * side, expander = 900,
                        n = raster + expander + 1500;
  apsp::graph<T> g(n);
  const auto potential = [&](std::size_t v) { return negative ? static_cast<int>(v * 7 % 23) : 0; };
  const auto join = [&](std::size_t u, std::size_t v) {
    const auto weight = [&] { return random.below(10) == 0 ? 0 : test::draw(random, 1, heaviest); };
    if (is_symmetric) return g.add_undirected_edge(u, v, weight());
    for (const auto& [from, to] : {std::pair(u, v), std::pair(v, u)}) {
      if (random.below(5) > 0) g.add_edge(from, to, weight() + potential(from) - potential(to));
    }
  };
  for (std::size_t u = 0; u + side + 1 < raster; ++u) {
    for (const std::size_t step : {std::size_t{1}, side, side + 1}) {
      if (u % side + 1 < side && u % 97 != 0) join(u, u + step);
    }
  }
  for (std::size_t e = 0; e < 6 * expander; ++e)
    join(raster + random.below(expander), raster + random.below(expander));
  join(raster / 2, raster);
  for (std::size_t v = raster + expander; v < n; ++v) {
    if (v % 10 != 0) join(v, v % 2 == 0 ? random.below(v) : v - 1);
  }
  return g;
}

struct inner_solver {
  inner_solver(const apsp::graph<int>& g, apsp::options given)
      : settings(std::move(given)),
        own(detail::edge_source<int>(g), settings, detail::method_ref<int>(method)) {}

  apsp::elimination method;
  apsp::options settings;
  detail::solver<int> own;
};

const detail::front_tree& fronts_of(detail::solver<int>& solver, double sources = 1000) {
  solver.plan(solver.workload_of(static_cast<std::size_t>(sources), 1));
  return *solver.input.analysis().fronts;
}

} // namespace

TEST_CASE("the landscape has fronts of every kind, the same on any threads", "[fronts]") {
  test::random_stream random(71);
  const auto g = landscape<int>(random, false, false);
  inner_solver one(g, {.threads = 1}), several(g, {.threads = 3});
  const detail::front_tree& tree = fronts_of(one.own);
  const auto count = [&](auto is_of_kind) {
    return std::ranges::count_if(std::span(tree.fronts).first(tree.size()), is_of_kind);
  };
  CHECK(tree.core_size > 192);
  CHECK(count([](const detail::front& f) { return f.pivots > 64 && f.boundary > 64; }) > 0);
  CHECK(count([](const detail::front& f) { return f.size() < 4; }) > 20);
  CHECK(count([](const detail::front& f) { return f.boundary == 0; }) > 20);
  CHECK(count([](const detail::front& f) {
          return f.parent == detail::no_vertex && f.boundary > 0;
        }) > 20);
  // Without supernodes and amalgamation, there would be one for each vertex.
  CHECK(4 * tree.size() < g.vertices());

  const auto leaders = [&](inner_solver& s) {
    const detail::elimination_order order(s.own.threads, g.vertices(), [&](const auto& add) {
      for (const apsp::edge<int>& e : g.edges()) {
        if (e.from != e.to) add(e.from, e.to);
      }
    });
    std::vector<std::uint32_t> list;
    for (const detail::minimum_degree& part : order.parts) {
      for (const detail::supernode& node : part.eliminated) list.push_back(node.leader);
    }
    return list;
  };
  CHECK(leaders(one).size() > g.vertices() / 3);
  CHECK(leaders(one) == leaders(several));
}

TEMPLATE_TEST_CASE("fronts agree with Bellman-Ford", "[fronts]", ALL_WEIGHT_TYPES) {
  using T = TestType;
  test::random_stream random(72 + sizeof(T));
  const std::vector<apsp::isa> sets = test::available_sets();
  for (std::size_t round = 0; round < 3; ++round) {
    const auto g = landscape<T>(random, round == 0, round == 2);
    const std::vector<double> values = test::random_values(random, g.edges().size());
    apsp::options settings{.paths = true,
                           .threads = static_cast<int>(1 + 2 * round),
                           .isa = sets[(round + sizeof(T) / 2) % sets.size()],
                           .along = {values}};
    CAPTURE(round, to_string(settings.isa));
    apsp::row_solver solver(g, apsp::elimination{}, settings);
    test::check_pairs(random, solver, g, settings, 3, 12);
    const test::best_paths<T> search(g);
    solver.for_each_row({0, 5000, 10'500}, [&](const apsp::row<T>& r) {
      const std::vector<test::best_path> expected = search(r.source);
      CHECK(std::ranges::equal(r.distances, expected, {}, test::as_real<T>,
                               &test::best_path::distance));
    });
  }
}

TEST_CASE("fronts saturate, so that only a true overflow is one", "[fronts]") {
  test::random_stream random(73);
  const auto g = landscape<std::int16_t>(random, false, false, 3000);
  const std::vector<test::best_path> expected = test::best_paths(g)(1);
  std::vector<std::size_t> near, far;
  for (std::size_t v = 0; v < g.vertices(); ++v)
    (expected[v].distance < 32767 || expected[v].distance == test::none ? near : far).push_back(v);
  REQUIRE(std::min(near.size(), far.size()) > 500);
  apsp::row_solver solver(g, apsp::elimination{});
  const std::vector<std::int16_t> found = solver.distances({1}, near);
  CHECK(std::ranges::equal(found, near, {}, test::as_real<std::int16_t>,
                           [&](std::size_t v) { return expected[v].distance; }));
  CHECK_THROWS_AS(solver.pairs({1}, {far[0]}), apsp::overflow);
}

TEST_CASE("new weights keep the fronts, and are filtered only once that pays", "[fronts]") {
  test::random_stream random(74);
  const auto g = landscape<int>(random, true, false);
  std::vector<int> weights(g.edges().size(), 2);
  inner_solver first(g, {.threads = 2});
  const detail::front_tree* const tree = &fronts_of(first.own, 1);
  const std::unique_ptr<detail::solver<int>> second = first.own.reweighted(weights);
  CHECK(&fronts_of(*second, 1) == tree);
  CHECK(&fronts_of(*second, 1) == tree);
  CHECK((second->preparations == 1 && !second->ready()->is_final));
  CHECK(&fronts_of(*second, 100'000) == tree);
  CHECK((second->preparations == 2 && second->ready()->is_final));

  const apsp::options settings{.paths = true};
  apsp::row_solver solver(g, apsp::elimination{}, settings);
  for (int round = 0; round < 4; ++round) {
    apsp::graph<int> next(g.vertices());
    for (std::size_t i = 0; i < weights.size(); ++i) {
      weights[i] = random.below(8) == 0 ? apsp::infinity<int> : test::draw(random, 0, 90);
      next.add_edge(g.edges()[i].from, g.edges()[i].to, weights[i]);
    }
    solver.reweight(weights);
    test::check_pairs(random, solver, next, settings, 2, 5);
    if (round == 2) solver.expect(100'000);
    test::check_pairs(random, solver, next, settings, 2, 300);
  }
}

TEST_CASE("a solver is sound after a cancellation at any point of its preparing", "[fronts]") {
  test::random_stream random(75);
  const auto g = landscape<int>(random, false, false);
  std::size_t left = 0, cancellations = 0;
  const apsp::options settings{.threads = 2,
                               .progress = [&](double /*done*/) { return --left != 0; }};
  for (std::size_t chance = 1; left == 0; chance += 1 + chance / 2, ++cancellations) {
    apsp::row_solver solver(g, apsp::elimination{}, settings);
    left = chance;
    try {
      static_cast<void>(solver.distances({0}, {1}));
    } catch (const apsp::cancelled&) {
      test::check_pairs(random, solver, g, {}, 1, 20);
      left = 0;
    }
  }
  CHECK(cancellations > 8);
}
