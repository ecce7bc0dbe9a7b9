#include "../support/pairs.hpp"

namespace {

namespace detail = apsp::detail;
using list = std::vector<std::size_t>;

template <class Method>
struct pair_asker {
  explicit pair_asker(const apsp::graph<int>& g)
      : own(detail::edge_source<int>(g), settings, detail::method_ref<int>(method)) {}

  int distance(std::size_t from, std::size_t to) {
    const list target{to};
    int found = 0;
    own.fill({{{&found, 1, 1}}}, {&from, 1}, detail::query<int>(own.input, &target));
    return found;
  }

  Method method;
  apsp::options settings{.threads = 1};
  detail::solver<int> own;
};

} // namespace

TEST_CASE("a solver searches until preparing would have paid, and then prepares once", "[solver]") {
  test::random_stream random(81);
  const auto g = apsp::generate::grid<int>(60, 60);
  const std::vector<test::best_path> expected = test::best_paths(g)(7);
  pair_asker<apsp::automatic> automatic(g);
  pair_asker<apsp::elimination> named(g);
  std::vector<std::string_view> methods;
  for (const std::size_t v : test::some_vertices(random, 400, g.vertices())) {
    REQUIRE(automatic.distance(7, v) == expected[v].distance);
    REQUIRE(named.distance(7, v) == expected[v].distance);
    methods.push_back(automatic.own.method);
  }
  const auto searches = std::ranges::count(methods, "johnson");
  CHECK((searches > 3 && searches < 100));
  CHECK(std::count(methods.begin() + searches, methods.end(), "elimination") == 400 - searches);
  CHECK((automatic.own.preparations == 1 && named.own.preparations == 1));
}

TEST_CASE("a plan names every method, and follows what is expected", "[solver]") {
  const auto g = apsp::generate::grid<int>(60, 60);
  apsp::row_solver rows(g, {.threads = 1});
  CHECK(rows.info().method == "auto");
  const apsp::plan whole = rows.explain();
  CHECK(whole.method == "elimination");
  CHECK(whole.reason.starts_with("for 3600 sources"));
  CHECK(std::ranges::min(whole.candidates, {}, &apsp::plan::candidate::seconds).method ==
        "elimination");
  for (const char* name : {"johnson", "multi-source", "bridge-closure", "sparsify", "blocked"})
    CHECK(to_string(whole).find(name) != std::string::npos);
  rows.expect(1);
  CHECK(rows.explain().method == "johnson");

  apsp::row_solver named(g, apsp::multi_source{});
  static_cast<void>(named.distances({0}, {1}));
  CHECK(named.explain().method == "multi-source");
}

TEMPLATE_TEST_CASE("a search from many seeds finds the nearest of each vertex", "[solver]",
                   ALL_WEIGHT_TYPES) {
  using T = TestType;
  test::random_stream random(82);
  for (int round = 0; round < 12; ++round) {
    const auto g = test::awkward_graph<T>(random, 1 + random.below(200), round % 2 == 1);
    const apsp::options settings{
        .paths = true, .zones = test::some_vertices(random, round % 3 == 0 ? 5 : 0, g.vertices())};
    const list seeds = test::some_vertices(random, 1 + random.below(5), g.vertices());
    const T limit = round % 4 < 2 ? apsp::infinity<T> : T{25};
    const apsp::forest<T> found = apsp::row_solver(g, settings).search(seeds, limit);
    const test::best_paths<T> search(g, settings);
    std::map<std::size_t, std::vector<test::best_path>> rows;
    for (const std::size_t seed : seeds) rows[seed] = search(seed);
    for (std::size_t v = 0; v < g.vertices(); ++v) {
      CAPTURE(round, v);
      if (rows.contains(v) && std::ranges::count(settings.zones, v) > 0) continue;
      double nearest = test::none;
      for (const auto& [seed, row] : rows) nearest = std::min(nearest, row[v].distance);
      if (nearest > test::as_real(limit)) nearest = test::none;
      REQUIRE(test::as_real(found.distances()[v]) == nearest);
      const std::int32_t seed = found.nearest_seeds()[v];
      REQUIRE((nearest == test::none
                   ? seed == -1
                   : rows.at(static_cast<std::size_t>(seed))[v].distance == nearest));
      if (rows.contains(v) && nearest == 0)
        REQUIRE((std::cmp_equal(seed, v) && found.predecessors()[v] == -1));
    }
  }
}

TEST_CASE("a bounded search settles little more than its answer", "[solver]") {
  apsp::graph<int> g = apsp::generate::grid<int>(100, 100, {5, 9});
  apsp::options settings;
  SECTION("of plain weights") {}
  SECTION("after a negative edge") { g.set_edge(20, 21, -4); }
  SECTION("beside a marked loop") {
    apsp::graph<int> larger(g.vertices() + 1);
    for (const apsp::edge<int>& e : g.edges()) larger.add_edge(e.from, e.to, e.weight);
    larger.add_edge(10'000, 10'000, -1);
    g = larger;
    settings.negative_cycles = apsp::on_negative_cycle::mark;
  }
  detail::team threads(settings);
  const detail::problem<int> input(threads, detail::edge_source<int>(g), settings);
  detail::tree_search<int> tree(input);
  const std::uint32_t source = 5050;
  tree.run({&source, 1}, detail::query<int>(input, nullptr, 20), 0, false);
  CHECK((tree.settled().size() > 5 && tree.settled().size() < 60));
  tree.run({&source, 1}, detail::query<int>(input), 10, false);
  CHECK((tree.settled().size() > 10 && tree.settled().size() < 60));

  apsp::row_solver rows(g, settings);
  CHECK(rows.nearest(3).edges().size() == 30'000);
  CHECK(rows.info().method == "johnson");
}

TEST_CASE("near pairs come in chunks that keep to the budget", "[solver]") {
  const auto g = apsp::generate::grid<int>(40, 40, {1, 1});
  constexpr std::size_t budget = 2'000'000;
  std::size_t pairs = 0, most_at_once = 0, solved_before = 0;
  double done = 0;
  apsp::row_solver rows(g, {.threads = 2,
                            .progress = [&](double now) { return done = now, true; },
                            .memory_budget = budget});
  rows.within(100, detail::list_of({0, 1600}), [&](std::span<const apsp::edge<int>> some) {
    pairs += some.size();
    most_at_once = std::max(most_at_once, some.size());
    solved_before += done < 0.5 ? some.size() : 0;
  });
  CHECK(pairs == 1600 * 1599);
  CHECK(most_at_once * sizeof(apsp::edge<int>) < budget / 4);
  CHECK(3 * solved_before > pairs); // so they were not all found first
}

TEST_CASE("a table goes into the caller's memory, as far as a limit", "[solver]") {
  const auto g = test::make_graph<float>(4, {{0, 1, 1}, {1, 2, 2}, {2, 3, 4}});
  const std::vector<double> km = {10, 20, 40};
  test::for_each_method([&](const test::method_choice& choice) {
    apsp::row_solver rows(g, choice.method(), {.paths = true, .along = {km}});
    std::vector<float> distances(4);
    std::vector<std::int32_t> before(4);
    std::vector<double> sums(4);
    const apsp::table_view<float> out{
        {distances.data(), 2, 2}, {before.data(), 2, 2}, {sums.data(), 2, 2}};
    rows.table_into(out, {0, 1}, {3, 2}, 6);
    CHECK(distances == std::vector<float>{apsp::infinity<float>, 3, 6, 2});
    CHECK(before == std::vector{-1, 1, 2, 1});
    CHECK(sums == std::vector<double>{test::none, 30, 60, 20});
    CHECK_THROWS_AS(rows.table_into(out, {0, 1}), apsp::invalid_input);
    CHECK_THROWS_AS(rows.table_into({out.distances}, {0, 1}, {3, 2}), apsp::invalid_input);
  });
}

TEMPLATE_TEST_CASE("zones and undirected edges hold for every method and form of input", "[solver]",
                   std::int32_t, double) {
  using T = TestType;
  test::random_stream random(83);
  for (int round = 0; round < 6; ++round) {
    const std::size_t n = 2 + random.below(round < 2 ? 220 : 50);
    const auto g = test::awkward_graph<T>(random, n, round % 3 == 0);
    const apsp::options settings{.paths = true,
                                 .zones =
                                     test::some_vertices(random, round == 1 ? 0 : 1 + n / 6, n),
                                 .undirected = round % 3 == 1};
    const test::best_paths<T> search(g, settings);
    const std::vector<T> cells = test::as_matrix(g);
    test::for_each_method(g, [&](const test::method_choice& choice) {
      const auto r = round % 2 == 0
                         ? test::solve(g, choice, settings)
                         : test::solve(apsp::matrix_view(cells.data(), n, n), choice, settings);
      REQUIRE(r.vertices() == n);
      r.for_each_row([&](const apsp::row<T>& row) {
        if (!std::ranges::equal(row.distances, search(row.source), {}, test::as_real<T>,
                                &test::best_path::distance))
          FAIL("row " << row.source << " is wrong");
      });
      CHECK(apsp::validate(g, r).fault.empty());
    });
  }
}

TEST_CASE("zones hold in other semirings, and are checked", "[solver]") {
  const auto g = test::make_graph<int>(3, {{0, 1, 9}, {1, 2, 9}, {0, 2, 1}, {2, 1, 3}});
  const auto r = apsp::solve<apsp::widest_path>(g, {.paths = true, .zones = {1}});
  CHECK(
      (r.distance(0, 2) == 1 && r.distance(0, 1) == 9 && r.distance(1, 1) == apsp::infinity<int>));
  check_throws<apsp::invalid_input>([&] { return apsp::solve(g, {.zones = {3}}); }, "out of range");
}

TEST_CASE("heavy edges are priced as skipped only if all sources reach their ends", "[solver]") {
  const auto light_share = [](bool is_acyclic) {
    const auto both_ways = apsp::generate::complete<int>(300);
    apsp::graph<int> g(300);
    for (const apsp::edge<int>& e : both_ways.edges()) {
      if (e.from < e.to || !is_acyclic) g.add_edge(e.from, e.to, e.weight);
    }
    pair_asker<apsp::automatic> asker(g);
    detail::features& known = detail::features_of(asker.own.input);
    detail::probe_searches(asker.own.input, known);
    return known.searches->light_share;
  };
  CHECK(light_share(false) < 0.1);
  CHECK(light_share(true) > 0.5);
}
