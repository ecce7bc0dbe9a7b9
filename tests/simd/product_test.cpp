#include "../support/catch.hpp"
#include "../support/graphs.hpp"

#include <apsp/min_plus.hpp>
#include <apsp/simd/transpose.hpp>

namespace {

using apsp::infinity;
using apsp::matrix_view;

template <class T>
std::vector<T> random_cells(test::random_stream& random, std::size_t count, int low,
                            int missing_share) {
  std::vector<T> cells(count);
  for (T& cell : cells)
    cell = test::draw(random, 1, 100) <= missing_share
               ? infinity<T>
               : static_cast<T>(test::draw(random, low, 9000));
  return cells;
}

template <class T>
void textbook_product(matrix_view<T> c, matrix_view<T> a, matrix_view<T> b) {
  for (std::size_t i = 0; i < c.rows(); ++i) {
    for (std::size_t j = 0; j < c.cols(); ++j) {
      for (std::size_t k = 0; k < a.cols(); ++k) {
        if (a(i, k) != infinity<T> && b(k, j) != infinity<T>)
          c(i, j) = std::min(c(i, j), static_cast<T>(a(i, k) + b(k, j)));
      }
    }
  }
}

} // namespace

TEMPLATE_TEST_CASE("the product is right for any shape on every instruction set", "[simd]",
                   ALL_WEIGHT_TYPES) {
  using T = TestType;
  test::random_stream random(1);
  for (int round = 0; round < 60; ++round) {
    const std::size_t m = random.below(round % 4 == 1 ? 70 : 20);
    const std::size_t n = random.below(round % 2 == 0 ? 40 : 300);
    const std::size_t k = random.below(round % 5 == 0 ? 600 : 30);
    const int missing = round % 3 == 0 ? 98 : 20;
    std::vector<T> a = random_cells<T>(random, m * k, 0, missing);
    std::vector<T> b = random_cells<T>(random, k * n, 0, missing);
    // The margin of c shows any write outside the view.
    const std::vector<T> start = random_cells<T>(random, (m + 1) * (n + 3), 0, 50);
    const auto inner = [&](std::vector<T>& c) {
      return matrix_view<T>(c.data(), m + 1, n + 3).slice({0, m}, {1, n + 1});
    };
    std::vector<T> improved = start;
    std::vector<T> replaced = start;
    for (std::size_t i = 0; i < m * n; ++i) inner(replaced)(i / n, i % n) = infinity<T>;
    const matrix_view<T> left(a.data(), m, k);
    const matrix_view<T> right(b.data(), k, n);
    textbook_product(inner(improved), left, right);
    textbook_product(inner(replaced), left, right);
    for (const apsp::isa set : test::available_sets()) {
      using namespace apsp::detail;
      CAPTURE(m, n, k, to_string(set));
      std::vector<T> c[] = {start, start, start};
      sweep<apsp::shortest_path>(set, inner(c[0]), left, right);
      product<apsp::shortest_path>(set, inner(c[1]), left, right);
      product<apsp::shortest_path>(set, inner(c[2]), left, right, write_mode::replace);
      REQUIRE((c[0] == improved));
      REQUIRE((c[1] == improved));
      REQUIRE((c[2] == replaced));
    }
  }
}

TEMPLATE_TEST_CASE("transposing follows the row map", "[simd]", std::int16_t, float, double) {
  test::random_stream random(2);
  constexpr std::size_t rows = 53;
  constexpr std::size_t cols = 37;
  std::vector<TestType> from = random_cells<TestType>(random, rows * cols, 0, 0);
  std::vector<std::uint32_t> row_of(rows);
  for (std::uint32_t& r : row_of) r = static_cast<std::uint32_t>(random.below(rows));
  std::vector<TestType> expected(rows * cols);
  for (std::size_t i = 0; i < expected.size(); ++i)
    expected[i] = from[row_of[i % rows] * cols + i / rows];
  for (const apsp::isa set : test::available_sets()) {
    std::vector<TestType> to(rows * cols);
    apsp::detail::transpose<TestType>(set, {from.data(), rows, cols}, {to.data(), cols, rows},
                                      row_of.data());
    REQUIRE((to == expected));
  }
}

TEMPLATE_TEST_CASE("min_plus takes negative values, strides and overlap", "[simd]", std::int16_t,
                   std::int64_t, float) {
  using T = TestType;
  test::random_stream random(3);
  for (const std::size_t n : {0U, 1U, 7U, 70U}) {
    for (const int low : {-4000, -16000}) { // the second is too wide a range to shift in 16 bits
      std::vector<T> a = random_cells<T>(random, n * n, low, 30);
      std::vector<T> factor = a;
      std::vector<T> expected = a;
      textbook_product<T>({expected.data(), n, n}, {factor.data(), n, n},
                          matrix_view<T>(factor.data(), n, n).transposed());
      const matrix_view<T> view(a.data(), n, n);
      apsp::min_plus(view, view, view.transposed(), {.threads = 3});
      REQUIRE((a == expected));
    }
  }
}

TEST_CASE("min_plus refuses what it cannot do, and leaves c alone", "[simd]") {
  std::int16_t big = 20000;
  std::int16_t c = infinity<std::int16_t>;
  const matrix_view<std::int16_t> factor(&big, 1, 1);
  check_throws<apsp::overflow>(
      [&] {
        apsp::min_plus<std::int16_t>({&c, 1, 1}, factor, factor);
      },
      "i32");
  CHECK(c == infinity<std::int16_t>);
  c = 5;
  apsp::min_plus<std::int16_t>({&c, 1, 1}, factor, factor);
  CHECK(c == 5);
  check_throws<apsp::invalid_input>(
      [&] {
        apsp::min_plus<std::int16_t>({&c, 1, 0}, factor, factor);
      },
      "1 x 0");
  float nan = std::numeric_limits<float>::quiet_NaN();
  const matrix_view<float> bad(&nan, 1, 1);
  check_throws<apsp::invalid_input>([&] { apsp::min_plus(bad, bad, bad); }, "a(0, 0) is NaN");
}
