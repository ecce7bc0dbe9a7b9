#include "../support/pairs.hpp"

namespace {

using list = std::vector<std::size_t>;

template <class T>
std::vector<T> weights_of(const apsp::graph<T>& g) {
  std::vector<T> weights;
  weights.reserve(g.edges().size());
  for (const apsp::edge<T>& e : g.edges()) weights.push_back(e.weight);
  return weights;
}

} // namespace

TEMPLATE_TEST_CASE("pairs agree with Bellman-Ford, by every method", "[pairs]", ALL_WEIGHT_TYPES) {
  using T = TestType;
  test::random_stream random(61);
  for (std::size_t round = 0; round < 12; ++round) {
    const bool negative = round % 2 == 1;
    const double unit = std::floating_point<T> && round % 4 >= 2 ? 0.1 : 1;
    const auto g = test::awkward_graph<T>(random, 1 + random.below(230), negative, unit);
    const std::vector<double> values = test::random_values(random, g.edges().size());
    apsp::options settings{.paths = round % 6 != 5, .threads = 1 + static_cast<int>(round % 3)};
    if (round % 3 != 0) settings.along = {values};
    if (round >= 6) settings.zones = test::some_vertices(random, 9, g.vertices());
    settings.undirected = round == 4 || round == 8;
    CAPTURE(round);
    for (const char* name :
         {"auto", "johnson", "elimination", "multi-source", "bridge-closure", "blocked"}) {
      CAPTURE(name);
      apsp::row_solver solver(g, apsp::named_method(name), settings);
      test::check_pairs(random, solver, g, settings, 2, 3, unit);
      test::check_pairs(random, solver, g, settings, 70, 900, unit);
    }
  }
}

TEST_CASE("paths name the lightest of parallel edges, in any form of input", "[pairs]") {
  const auto g = test::make_graph<int>(4, {{1, 2, 5}, {0, 1, 9}, {0, 1, 4}, {2, 2, 0}});
  const apsp::pair_table<int> found =
      apsp::row_solver(g, {.paths = true}).pairs({0, 3, 0, 2, 0}, {2, 0, 1, 2, 2});
  CHECK(found.distances == std::vector{9, apsp::infinity<int>, 4, 0, 9});
  CHECK(found.vertices == std::vector<std::uint32_t>{0, 1, 2, 0, 1, 2, 0, 1, 2});
  CHECK(found.vertex_offsets == list{0, 3, 3, 5, 6, 9});
  CHECK(found.edges == list{2, 0, 2, 2, 0});
  CHECK(found.edge_offsets == list{0, 2, 2, 3, 3, 5});

  const std::vector<int> cells = test::as_matrix(g);
  const int starts[] = {1, 3, 4, 4, 4}, targets[] = {0, 1, 1, 2}, weights[] = {0, 9, 4, 5};
  for (const char* name : {"johnson", "blocked"}) {
    const auto edges = [&](const auto& view) {
      return apsp::row_solver(view, apsp::named_method(name), {.paths = true})
          .pairs({0}, {2})
          .edges;
    };
    CHECK(edges(apsp::matrix_view(cells.data(), 4, 4)) == list{1, 6});
    CHECK(edges(apsp::csr_view(4, starts, targets, weights)) == list{1, 2});
  }
}

TEST_CASE("pairs are marked, and overflow, one by one", "[pairs]") {
  const auto cycle =
      test::make_graph<double>(5, {{0, 1, 2}, {1, 2, 3}, {2, 1, -7}, {2, 3, 1}, {0, 4, 6}});
  const std::vector<double> km(5, 1);
  const auto far =
      test::make_graph<int>(4, {{0, 1, 5}, {1, 2, 2'000'000'000}, {2, 3, 2'000'000'000}});
  test::for_each_method([&](const test::method_choice& choice) {
    const auto found =
        apsp::row_solver(
            cycle, choice.method(),
            {.paths = true, .negative_cycles = apsp::on_negative_cycle::mark, .along = {km}})
            .pairs({0, 0, 1, 3}, {3, 4, 1, 0});
    CHECK(found.distances == std::vector{-test::none, 6.0, -test::none, test::none});
    CHECK(
        (std::isnan(found.sums[0][0]) && found.sums[0][1] == 1 && found.sums[0][3] == test::none));
    CHECK(found.edges == list{4});

    apsp::row_solver rows(far, choice.method(), {.paths = true});
    CHECK(thrown_by<apsp::overflow>([&] {
            return rows.pairs({0, 1}, {1, 3});
          }).pair() == list{1, 3});
    CHECK(rows.pairs({0, 2}, {2, 3}).edges == list{0, 1, 2});
  });
}

TEST_CASE("a list of pairs that makes no sense is refused", "[pairs]") {
  const apsp::graph<int> g(3);
  apsp::row_solver rows(g, {.paths = true});
  check_throws<apsp::invalid_input>(
      [&] {
        return rows.pairs({0, 1}, {2});
      },
      "2 sources but 1 targets");
  check_throws<apsp::invalid_input>([&] { return rows.pairs({0}, {3}); }, "out of range");
  check_throws<apsp::invalid_input>([&] { return rows.pairs({3}, {0}); }, "out of range");
  CHECK(rows.pairs({}, {}).vertex_offsets == list{0});
}

TEST_CASE("near pairs are searched for, however many; far ones are prepared for", "[pairs]") {
  test::random_stream random(62);
  const auto g = apsp::generate::grid<int>(100, 100);
  const list sources = test::some_vertices(random, 400, 9900);
  list neighbours = sources;
  for (std::size_t& v : neighbours) v += 100;
  apsp::row_solver rows(g, {.threads = 1});
  const std::vector<int> searched = rows.pairs(sources, neighbours).distances;
  CHECK(rows.info().method == "johnson");
  test::check_pairs(random, rows, g, {}, 20, 20);
  apsp::row_solver other(g, {.threads = 1});
  static_cast<void>(other.pairs(sources, test::some_vertices(random, 400, 10'000)));
  CHECK(other.info().method == "elimination");
  CHECK(other.pairs(sources, neighbours).distances == searched);
}

TEMPLATE_TEST_CASE("new weights give what a new solver would, by every method", "[pairs]",
                   std::int16_t, std::int64_t, double) {
  using T = TestType;
  test::random_stream random(63);
  for (const std::size_t n : {60U, 260U}) {
    const apsp::graph<T> shape = apsp::generate::clustered<T>({n, 4, 4 * n, n / 5, n / 4}).graph;
    const auto weighed = [&](bool negative, int closed_share) {
      apsp::graph<T> g(n);
      const auto potential = [&](std::size_t v) {
        return negative ? static_cast<int>(v * 7 % 23) : 0;
      };
      for (const apsp::edge<T>& e : shape.edges()) {
        const auto w =
            static_cast<T>(test::draw(random, 0, 30) + potential(e.from) - potential(e.to));
        g.add_edge(e.from, e.to,
                   test::draw(random, 1, 100) <= closed_share ? apsp::infinity<T> : w);
      }
      return g;
    };
    const std::vector<double> values = test::random_values(random, shape.edges().size());
    const apsp::options settings{.paths = true, .along = {values}, .zones = {3, 4}};
    test::for_each_method(shape, [&](const test::method_choice& choice) {
      const apsp::graph<T> first = weighed(false, 50);
      apsp::row_solver solver(first, choice.method(), settings);
      test::check_pairs(random, solver, first, settings, 30, 200);
      for (const int closed_share : {0, 30, 5}) {
        const apsp::graph<T> g = weighed(closed_share == 30, closed_share);
        solver.reweight(weights_of(g));
        test::check_pairs(random, solver, g, settings, 30, 200);
      }
    });
  }
}

TEST_CASE("bad new weights leave the solver as it was", "[pairs]") {
  const auto g = test::make_graph<double>(3, {{0, 1, 1}, {1, 2, 1}, {2, 0, 1}});
  for (const char* name : {"auto", "elimination", "blocked"}) {
    apsp::row_solver rows(g, apsp::named_method(name));
    const auto reweight = [&](std::vector<double> weights) { rows.reweight(weights); };
    reweight({2, 3, 4});
    CHECK(rows.distances({0}, {2}) == std::vector{5.0});
    check_throws<apsp::invalid_input>([&] { reweight({1, 1}); }, "2 new weights, but 3");
    check_throws<apsp::invalid_input>(
        [&] {
          reweight({1, std::nan(""), 1});
        },
        "vertex 1 to vertex 2");
    CHECK_THROWS_AS(reweight({1, 1, -3}), apsp::negative_cycle);
    CHECK(rows.pairs({0, 2}, {2, 1}).distances == std::vector{5.0, 6.0});
  }
}

TEST_CASE("new weights for compressed rows and for a matrix, in which any cell may open",
          "[pairs]") {
  const int x = apsp::infinity<int>;
  const int starts[] = {1, 3, 4, 4}, targets[] = {0, 2, 1, 2}, weights[] = {0, x, 1, 1};
  apsp::row_solver sparse(apsp::csr_view(3, starts, targets, weights), apsp::elimination{});
  CHECK(sparse.distances({0}, {2}) == std::vector{2});
  sparse.reweight(std::vector{7, x, 1});
  CHECK(sparse.distances({0}, {1, 2}) == std::vector{x, 7});

  const int by_columns[] = {0, x, x, 1, 0, x, x, x, 0};
  apsp::row_solver dense(apsp::matrix_view(by_columns, 3, 3).transposed(), apsp::elimination{});
  CHECK(dense.distances({0}, {1, 2}) == std::vector{1, x});
  dense.reweight(std::vector{0, 2, x, x, 0, 3, x, x, 0});
  CHECK(dense.distances({0}, {1, 2}) == std::vector{2, 5});
}

TEST_CASE("new weights may mark a cycle, and unmark it", "[pairs]") {
  const auto g = test::make_graph<int>(4, {{0, 1, 1}, {1, 2, -2}, {2, 1, 1}, {2, 3, 1}});
  apsp::row_solver rows(g, apsp::elimination{}, {.negative_cycles = apsp::on_negative_cycle::mark});
  CHECK(rows.distances({0}, {3}) == std::vector{apsp::minus_infinity<int>});
  rows.reweight(std::vector{1, -2, 2, 1});
  CHECK(rows.distances({0}, {3}) == std::vector{0});
}
