#include "../support/best_paths.hpp"
#include "../support/solving.hpp"

namespace {

using test::some_vertices;

/// A grid with one-way streets and cut-off corners.
template <class T>
apsp::graph<T> roads(test::random_stream& random, std::size_t side, std::int64_t heaviest,
                     bool negative) {
  const auto grid = apsp::generate::grid<T>(side, side, {1, heaviest});
  const auto potential = [&](std::size_t v) { return static_cast<T>(negative ? v * 7 % 23 : 0); };
  apsp::graph<T> g(grid.vertices());
  for (const apsp::edge<T>& e : grid.edges()) {
    if (random.below(4) > 0)
      g.add_edge(e.from, e.to, e.weight + potential(e.from) - potential(e.to));
  }
  return g;
}

template <class T>
void check_table(const apsp::graph<T>& g, const test::oracle<T>& expected,
                 const apsp::named_method& method, const std::vector<std::size_t>& sources,
                 const std::vector<std::size_t>& targets, apsp::isa set = {}) {
  apsp::row_solver rows(g, method, {.threads = 2, .isa = set});
  const std::vector<T> table = rows.distances(sources, targets);
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (!expected.agrees(sources[i / targets.size()], targets[i % targets.size()], table[i]))
      FAIL("wrong cell " << i << ": " << table[i]);
  }
  std::vector<T> streamed;
  rows.for_each_row(sources, targets, [&](const apsp::row<T>& r) {
    streamed.insert(streamed.end(), r.distances.begin(), r.distances.end());
  });
  CHECK(streamed == table);
}

/// The `k` nearest of each source, by sorting all.
template <class T>
std::vector<apsp::edge<T>> sorted_nearest(const test::oracle<T>& expected, std::size_t k,
                                          const std::vector<std::size_t>& sources,
                                          std::vector<std::size_t> targets) {
  std::ranges::sort(targets);
  targets.erase(std::unique(targets.begin(), targets.end()), targets.end());
  std::vector<apsp::edge<T>> all;
  for (const std::size_t u : sources) {
    std::vector<std::pair<double, std::size_t>> found;
    for (const std::size_t v : targets) {
      if (u != v && expected(u, v) != expected.no_path) found.emplace_back(expected(u, v), v);
    }
    std::sort(found.begin(), found.end());
    found.resize(std::min(k, found.size()));
    for (const auto& [d, v] : found)
      all.push_back(
          {static_cast<std::uint32_t>(u), static_cast<std::uint32_t>(v), static_cast<T>(d)});
  }
  return all;
}

template <class T>
std::vector<apsp::edge<T>> edges_of(const apsp::graph<T>& g) {
  return {g.edges().begin(), g.edges().end()};
}

} // namespace

TEMPLATE_TEST_CASE("tables agree with Bellman-Ford", "[rows]", ALL_WEIGHT_TYPES) {
  using T = TestType;
  test::random_stream random(44);
  for (const bool negative : {false, true}) {
    const auto g = roads<T>(random, 18, 500, negative);
    const test::oracle<T> expected(g);
    const auto sources = some_vertices(random, 200, g.vertices());
    const auto targets = some_vertices(random, 25, g.vertices());
    test::for_each_method(g, [&](const test::method_choice& choice) {
      check_table(g, expected, choice.method(), sources, targets);
    });
    for (const apsp::isa set : test::available_sets())
      check_table(g, expected, apsp::named_method("elimination"), sources, targets, set);
  }
}

TEST_CASE("a table of few targets sweeps only the vertices above them", "[rows]") {
  const auto g = apsp::generate::grid<int>(60, 60);
  const apsp::options settings;
  apsp::detail::team threads(settings);
  apsp::detail::problem<int> input(threads, apsp::detail::edge_source<int>(g), settings);
  const auto ready = prepare(apsp::elimination{}, input, {});
  std::vector<std::uint32_t> targets = {ready.order().position(0), ready.order().position(1830)};
  const auto restricted = ready.panels->restrict_to_targets(targets);
  REQUIRE(restricted != nullptr);
  CHECK(4 * restricted->rows < g.vertices());
}

TEST_CASE("a table has each row once, with steady progress, and passes a callback's error on",
          "[rows]") {
  apsp::graph<std::int64_t> g(1500);
  for (std::size_t v = 1; v < 1500; ++v) g.add_edge(v, v - 1, 2'000'000);
  std::vector<double> reported;
  const auto note = [&](double done) { return reported.push_back(done), true; };
  apsp::row_solver rows(g, {.threads = 2, .progress = note});
  std::vector<int> visits(1500);
  std::int64_t next = 0;
  rows.parallel_for_each_row(
      apsp::detail::list_of({0, 1500}), {0},
      [&](const apsp::row<std::int64_t>& r) { ++visits[r.source]; },
      [&](const apsp::row<std::int64_t>& r) { REQUIRE(r.distances[0] == 2'000'000 * next++); });
  CHECK((next == 1500 && visits == std::vector(1500, 1)));
  CHECK((std::ranges::is_sorted(reported) && reported.back() == 1));

  const auto refuse = [](const apsp::row<std::int64_t>& /*r*/) { throw apsp::overflow("its own"); };
  check_throws<apsp::overflow>([&] { apsp::row_solver(g).for_each_row({1}, {0}, refuse); },
                               "its own");
}

TEST_CASE("an overflow in a pair that was not asked for is no error", "[rows]") {
  for (const int first : {5, -5}) {
    const auto g =
        test::make_graph<int>(12, {{0, 1, first}, {1, 2, 2'000'000'000}, {2, 3, 2'000'000'000}});
    test::for_each_method([&](const test::method_choice& choice) {
      for (const bool paths : {false, true}) {
        apsp::row_solver rows(g, choice.method(), {.paths = paths});
        CHECK(rows.distances({0}, {1, 4}) == std::vector{first, apsp::infinity<int>});
        CHECK(edges_of(rows.nearest(1, {0})) == std::vector<apsp::edge<int>>{{0, 1, first}});
        if (paths) CHECK(rows.path(0, 2) == std::vector<std::size_t>{0, 1, 2});
        CHECK(thrown_by<apsp::overflow>([&] {
                return rows.distances({0}, {1, 3});
              }).pair() == std::vector<std::size_t>{0, 3});
        check_throws<apsp::overflow>([&] { return rows.nearest(3, {0}); }, "vertex 0 to vertex 3");
      }
    });
  }
}

TEMPLATE_TEST_CASE("the nearest are the first of a sorted row", "[rows]", std::int16_t,
                   std::int64_t, float) {
  using T = TestType;
  test::random_stream random(46);
  for (int round = 0; round < 10; ++round) {
    const auto g = round < 2
                       ? roads<T>(random, 22, 3, round == 1)
                       : test::awkward_graph<T>(random, 1 + random.below(120), round % 2 == 1);
    const std::size_t n = g.vertices();
    const test::oracle<T> expected(g);
    const std::vector<std::size_t> all = apsp::detail::list_of({0, n});
    const auto few = some_vertices(random, 1 + random.below(40), n);
    apsp::row_solver rows(g, {.threads = 3});
    for (const std::size_t k : {std::size_t{1}, std::size_t{4}, n / 2 + 1, ~std::size_t{0}}) {
      INFO("round " << round << ", k " << k);
      CHECK(edges_of(rows.nearest(k)) == sorted_nearest(expected, k, all, all));
      CHECK(edges_of(rows.nearest(k, few)) == sorted_nearest(expected, k, few, all));
      CHECK(edges_of(rows.nearest(k, all, few)) == sorted_nearest(expected, k, all, few));
      CHECK(rows.nearest(k, all, {}).edges().empty());
    }

    // The search from the targets, which small graphs seldom get.
    const apsp::options settings;
    apsp::detail::team threads(settings);
    const apsp::detail::problem<T> input(threads, apsp::detail::edge_source<T>(g), settings);
    const apsp::detail::nearest_labels<T> labels(
        input, apsp::detail::query<T>(input, nullptr, apsp::infinity<T>, 5));
    std::vector<apsp::edge<T>> found;
    for (std::uint32_t u = 0; u < n; ++u) {
      labels.for_each(u, [&, first = found.size()](std::uint32_t v, auto distance) {
        if (v != u && found.size() < first + 5) found.push_back({u, v, static_cast<T>(distance)});
      });
    }
    CHECK(found == sorted_nearest(expected, 5, all, all));
  }
}

TEST_CASE("few nearest need no rows, even around a hub", "[rows]") {
  apsp::graph<int> star(20'000);
  for (std::size_t v = 1; v < star.vertices(); ++v) star.add_undirected_edge(0, v, 1);
  apsp::row_solver rows(star);
  const apsp::graph<int> near = rows.nearest(2);
  CHECK(rows.info().method == "johnson");
  CHECK(near.edges().back() == apsp::edge<int>{19'999, 1, 2});
  check_throws<apsp::invalid_input>([&] { return rows.nearest(0); }, "at least 1");
  check_throws<apsp::invalid_input>([&] { return rows.nearest(1, {0}, {20'000}); }, "out of range");
  check_throws<apsp::invalid_input>([&] { return rows.path(0, 1); }, "paths");
}

TEST_CASE("searches give way where their sample missed a region without targets", "[rows]") {
  constexpr std::size_t n = 32'000;
  apsp::graph<int> g(n);
  std::vector<std::size_t> targets;
  for (std::size_t v = 0; v + 1 < n; ++v) {
    if (v != 31'100) g.add_undirected_edge(v, v + 1, 1);
    if (v <= 31'100 && v % 2 == 0) targets.push_back(v);
  }
  const apsp::options settings{.threads = 1};
  const apsp::automatic method;
  apsp::detail::solver<int> solver(apsp::detail::edge_source<int>(g), settings,
                                   apsp::detail::method_ref<int>(method));
  const std::vector<std::size_t> sources = apsp::detail::list_of({0, n});
  const apsp::detail::query<int> wanted(solver.input, &targets, apsp::infinity<int>, 1);
  std::vector<apsp::edge<int>> near;
  const auto keep = [&](std::span<const apsp::edge<int>> some) {
    near.insert(near.end(), some.begin(), some.end());
  };
  apsp::detail::near_pairs<int> work(solver, sources, wanted, keep);
  work.run();
  REQUIRE(near.size() == 31'101);
  CHECK(near.back() == apsp::edge<int>{31'100, 31'098, 2});
  CHECK((work.searched() > 31'101 && work.searched() < sources.size()));
}
