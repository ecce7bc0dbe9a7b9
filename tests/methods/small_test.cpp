// Matrices are checked and loaded in vectors, and the smallest are closed in registers.

#include "../support/solving.hpp"

#include <apsp/graph/generators.hpp>

using apsp::infinity;
using test::as_matrix;

TEMPLATE_TEST_CASE("every small size, as a list and as a matrix", "[methods]", ALL_WEIGHT_TYPES) {
  test::random_stream random(12);
  std::vector<std::size_t> sizes = {31, 32, 33, 48, 49, 128, 129};
  for (std::size_t n = 1; n <= 18; ++n) sizes.push_back(n);
  for (const std::size_t n : sizes) {
    const auto g = test::awkward_graph<TestType>(random, n, n % 7 == 0);
    const std::vector<TestType> cells = as_matrix(g);
    const test::oracle<TestType> expected(g);
    for (const apsp::isa set : test::available_sets()) {
      CAPTURE(n, to_string(set));
      const apsp::options settings{.paths = n % 2 == 1, .isa = set};
      expected.check(test::solve(g, {}, settings));
      expected.check(test::solve(apsp::matrix_view(cells.data(), n, n), {}, settings));
      std::vector<TestType> columns(n * n);
      const auto by_columns = apsp::matrix_view(columns.data(), n, n).transposed();
      for (std::size_t i = 0; i < n * n; ++i) by_columns(i / n, i % n) = cells[i];
      expected.check(test::solve(by_columns, {}, settings));
    }
  }
}

TEST_CASE("one bad cell is found wherever it is in a matrix", "[methods]") {
  const bool by_columns = GENERATE(false, true);
  for (const std::size_t n : {3U, 8U, 19U, 131U, 300U}) {
    const std::vector<float> good = as_matrix(apsp::generate::complete<float>(n));
    const auto solve_with = [&](std::size_t u, std::size_t v, float w) {
      std::vector<float> cells = good;
      const apsp::matrix_view rows(cells.data(), n, n);
      const apsp::matrix_view view = by_columns ? rows.transposed() : rows;
      view(u, v) = w;
      return test::solve(view, {}, {});
    };
    for (const std::size_t v : {std::size_t{0}, n / 2, n - 1}) {
      const std::size_t u = (v + 1) % n;
      const std::string edge = apsp::detail::message("from vertex ", u, " to vertex ", v);
      check_throws<apsp::invalid_input>([&] { return solve_with(u, v, std::nanf("")); }, edge);
      check_throws<apsp::invalid_input>([&] { return solve_with(u, v, -infinity<float>); }, edge);
      check_throws<apsp::invalid_input>([&] { return solve_with(v, v, std::nanf("")); }, "NaN");
      CHECK_THROWS_AS(solve_with(v, v, -1), apsp::negative_cycle);
      CHECK(solve_with(u, v, -1).distance(u, v) == -1);
      CHECK(!std::signbit(solve_with(u, v, -0.0F).distance(u, v)));
    }
  }
}

TEST_CASE("a matrix whose distances overflow is refused", "[methods]") {
  for (const std::size_t n : {3U, 40U, 131U}) {
    const auto cells =
        as_matrix(test::make_graph<std::int16_t>(n, {{0, 1, 20'000}, {1, 2, 20'000}}));
    CHECK_THROWS_AS(test::solve(apsp::matrix_view(cells.data(), n, n)), apsp::overflow);
  }
}
