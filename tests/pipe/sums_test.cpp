#include "../support/best_paths.hpp"
#include "../support/solving.hpp"

namespace {

using test::none, test::random_values;

template <class T>
std::vector<double> least_sums(const apsp::graph<T>& g, const std::vector<double>& values,
                               std::size_t source, double unit = 1) {
  std::vector<double> sums;
  for (const test::best_path& best : test::best_paths(g, {.along = {values}}, unit)(source))
    sums.push_back(best.sum);
  return sums;
}

std::vector<double> row_of(apsp::matrix_view<const double> sums, std::size_t i) {
  return {sums.row(i), sums.row(i) + sums.cols()};
}

} // namespace

TEMPLATE_TEST_CASE("among tied paths the least sum counts", "[finish]", ALL_WEIGHT_TYPES) {
  const auto g = test::make_graph<TestType>(
      5, {{0, 1, 2}, {1, 3, 2}, {0, 2, 1}, {2, 3, 3}, {0, 3, 5}, {0, 1, 2}});
  const std::vector<double> km = {9, 9, 4, 5, 1, 8};
  const std::vector<double> tolls = {0, 1, 2, 2, 0, 3};
  test::for_each_method([&](const test::method_choice& choice) {
    const auto r = test::solve(g, choice, {.along = {km, tolls}});
    CHECK(r.distance(0, 3) == 4);
    CHECK(row_of(r.sums(0), 0) == std::vector<double>{0, 8, 4, 9, none});
    CHECK(row_of(r.sums(1), 0) == std::vector<double>{0, 0, 2, 1, none});
  });
}

TEMPLATE_TEST_CASE("every method gives the same sums", "[finish]", ALL_WEIGHT_TYPES) {
  using T = TestType;
  test::random_stream random(41);
  const std::vector<apsp::isa> sets = test::available_sets();
  for (std::size_t round = 0; round < 8; ++round) {
    // Tenths tie only up to rounding.
    const double unit = std::floating_point<T> && round % 4 >= 2 ? 0.1 : 1;
    const auto g = test::awkward_graph<T>(random, 1 + random.below(150), round % 2 == 1, unit);
    const std::vector<double> values = random_values(random, g.edges().size());
    std::vector<std::vector<double>> expected;
    for (std::size_t u = 0; u < g.vertices(); ++u)
      expected.push_back(least_sums(g, values, u, unit));
    test::for_each_method(g, [&](const test::method_choice& choice) {
      const auto r = test::solve(
          g, choice, {.paths = round < 2, .isa = sets[round % sets.size()], .along = {values}});
      for (std::size_t u = 0; u < g.vertices(); ++u) REQUIRE(row_of(r.sums(), u) == expected[u]);
    });
  }
}

TEMPLATE_TEST_CASE("decimal weights tie as their whole multiples do, however they cancel",
                   "[finish]", float, double) {
  using T = TestType;
  const auto three = test::make_graph<T>(3, {{0, 1, T(-5.9)}, {1, 2, T(5.6)}, {0, 2, T(-0.3)}});
  for (const double direct : {0.0, 3.0}) {
    const std::vector<double> values = {1, 1, direct};
    CHECK(apsp::solve(three, {.along = {values}}).sums()(0, 2) == std::min(direct, 2.0));
  }
  test::random_stream random(43);
  for (int round = 0; round < 150; ++round) {
    const std::size_t n = 3 + random.below(12);
    std::vector<int> potential(n);
    for (int& p : potential)
      p = random.below(2) == 0 ? test::draw(random, 0, 9) : test::draw(random, 0, 3000);
    apsp::graph<T> g(n);
    for (std::size_t e = 0; e < 4 * n; ++e) {
      const std::size_t u = random.below(n), v = random.below(n);
      g.add_edge(u, v,
                 static_cast<T>(
                     (test::draw(random, u < v ? 0 : 1, 2) + potential[u] - potential[v]) / 10.0));
    }
    const std::vector<double> values = random_values(random, g.edges().size());
    const auto r = apsp::solve(g, {.along = {values}});
    for (std::size_t u = 0; u < n; ++u)
      REQUIRE(row_of(r.sums(), u) == least_sums(g, values, u, 0.1));
  }
}

TEST_CASE("sums are streamed, for any targets, from scattered sources", "[finish]") {
  test::random_stream random(42);
  const auto g = apsp::generate::grid<int>(30, 30, {1, 3});
  const std::vector<double> km = random_values(random, g.edges().size());
  const std::vector<double> steps(km.size(), 1);
  std::vector<std::size_t> sources(70);
  for (std::size_t& s : sources) s = random.below(g.vertices());
  apsp::row_solver rows(g, {.threads = 2, .along = {steps, km}});
  std::size_t seen = 0;
  rows.for_each_row(sources, {899, 4, 899}, [&](const apsp::row<int>& r) {
    const std::vector<double> expected = least_sums(g, km, sources[seen++]);
    REQUIRE(r.sums.rows() == 2);
    CHECK(row_of(r.sums, 1) == std::vector{expected[899], expected[4], expected[899]});
  });
  CHECK(seen == sources.size());
}

TEST_CASE("values follow the order of the input", "[finish]") {
  const int x = apsp::infinity<int>;
  const int by_columns[] = {0, x, x, 1, 0, x, 5, 1, 0};
  const std::vector<double> cells = {0, 10, 1, -1, 0, 20, none, -1, 0}; // of no edge, any will do
  const auto dense =
      apsp::solve(apsp::matrix_view(by_columns, 3, 3).transposed(), {.along = {cells}});
  CHECK(row_of(dense.sums(), 0) == std::vector<double>{0, 10, 30});

  const int starts[] = {0, 3, 4, 4}, targets[] = {2, 1, 1, 2}, weights[] = {5, x, 1, 1};
  const std::vector<double> entries = {1, 2, 10, 20};
  const auto sparse =
      apsp::solve(apsp::csr_view(3, starts, targets, weights), {.along = {entries}});
  CHECK(row_of(sparse.sums(), 0) == std::vector<double>{0, 10, 30});
}

TEST_CASE("sums survive what the panels cannot hold", "[finish]") {
  // Reweighted, the way to vertex 2 saturates.
  const auto g = test::make_graph<std::int16_t>(
      5, {{3, 2, -30000}, {0, 1, 9000}, {1, 2, 9000}, {0, 2, 18000}, {2, 4, 1}});
  const std::vector<double> km = {0, 1, 2, 4, 8};
  CHECK(row_of(apsp::solve(g, {.along = {km}}).sums(), 0) ==
        std::vector<double>{0, 1, 3, none, 11});

  // A huge negative weight elsewhere blurs no tie.
  const auto apart = test::make_graph<float>(4, {{0, 1, 1}, {0, 1, 1.04F}, {2, 3, -99999.5F}});
  const std::vector<double> fares = {5, 1, 0};
  CHECK(apsp::solve(apart, {.along = {fares}}).sums()(0, 1) == 5);

  // Whole reals that differ by 1 do not tie, however large.
  const auto whole = test::make_graph<float>(3, {{0, 1, 8e6F}, {1, 2, 1}, {0, 2, 8e6F}});
  const std::vector<double> tolls = {0, 0, 5};
  CHECK(apsp::solve(whole, {.along = {tolls}}).sums()(0, 2) == 5);
}

TEST_CASE("values that make no sense are refused", "[finish]") {
  auto g = test::make_graph<int>(3, {{0, 1, 1}, {1, 2, 1}});
  const auto refuses = [&](const std::vector<double>& values, const std::string& part) {
    check_throws<apsp::invalid_input>([&] { return apsp::solve(g, {.along = {values}}); }, part);
  };
  refuses({1}, "1 values");
  refuses({1, -2}, "vertex 1 to vertex 2");
  refuses({std::nan(""), 1}, "vertex 0 to vertex 1");
  refuses({1, none}, "inf");

  const std::vector<double> km = {1, 2};
  int cells[9];
  check_throws<apsp::invalid_input>(
      [&] {
        return apsp::solve_into({cells, 3, 3}, g, {.along = {km}});
      },
      "sums");
  auto r = apsp::solve(g, {.along = {km}});
  check_throws<apsp::invalid_input>([&] { return r.sums(1); }, "no sum number 1");
  check_throws<apsp::invalid_input>([&] { apsp::update_edge(g, r, 0, 2, 1); }, "solve again");
}
