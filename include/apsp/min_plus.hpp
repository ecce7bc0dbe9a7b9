#pragma once

#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/schedule/pieces.hpp>
#include <apsp/simd/product.hpp>

#include <optional>
#include <span>

namespace apsp {
namespace detail {

/// Min-plus without the shortcuts that hold only for non-negative values.
struct signed_min_plus : shortest_path {};

/// The finite values of a factor lie in [low, high], which includes zero.
template <weight_type T>
struct value_range {
  wide<T> low = 0;
  wide<T> high = 0;

  value_range(matrix_view<const T> m, std::string_view name) {
    for (std::size_t i = 0; i < m.rows(); ++i) {
      for (std::size_t j = 0; j < m.cols(); ++j) {
        const T x = m(i, j);
        if (x == infinity<T>) continue;
        if (!fits<T>(x))
          throw invalid_input(message("min_plus: ", name, "(", i, ", ", j, ") is NaN or -inf"));
        low = std::min<wide<T>>(low, x);
        high = std::max<wide<T>>(high, x);
      }
    }
  }

  /// Integers are moved up to start at zero, as the micro-kernel needs.
  [[nodiscard]] wide<T> shift() const noexcept { return std::integral<T> ? low : 0; }
};

template <weight_type T>
scratch_matrix<T> shifted_copy(matrix_view<const T> m, wide<T> shift) {
  scratch_matrix<T> shifted(m.rows(), m.cols());
  copy(m, shifted.view());
  for (std::size_t i = 0; shift != 0 && i < m.rows(); ++i) {
    for (T& x : std::span(shifted.view().row(i), m.cols()))
      x = x == infinity<T> ? x : static_cast<T>(x - shift);
  }
  return shifted;
}

template <weight_type T>
void shifted_product(team& threads, matrix_view<T> c, matrix_view<const T> a,
                     matrix_view<const T> b) {
  using S = std::conditional_t<std::integral<T>, shortest_path, signed_min_plus>;
  const partition panel = one_block(c.cols());
  const grid pieces =
      cut_grid(cutter(panel, sizeof(T), threads.size(), 1), {0, c.rows()}, {0, c.cols()});
  fill_rows(c, infinity<T>);
  threads.for_each(pieces.size(), [&](std::size_t job, std::size_t /*worker*/) {
    const index_range rows = pieces.rows_of(job);
    const index_range cols = pieces.cols_of(job);
    product<S>(threads.isa(), c.slice(rows, cols), a.slice_rows(rows), b.slice_cols(cols));
    threads.advance(1 / static_cast<double>(pieces.size()));
  });
}

/// The new c, one element at a time, for factors whose sums may not fit.
template <weight_type T>
void checked_product(team& threads, matrix_view<T> updated, matrix_view<const T> c,
                     matrix_view<const T> a, matrix_view<const T> b) {
  threads.for_each(c.rows(), [&](std::size_t i, std::size_t /*worker*/) {
    for (std::size_t j = 0; j < c.cols(); ++j) {
      std::optional<wide<T>> best;
      if (c(i, j) != infinity<T>) best = c(i, j);
      for (std::size_t k = 0; k < a.cols(); ++k) {
        if (a(i, k) == infinity<T> || b(k, j) == infinity<T>) continue;
        const wide<T> sum = static_cast<wide<T>>(a(i, k)) + b(k, j);
        if (!best || sum < *best) best = sum;
      }
      updated(i, j) = best ? checked_distance<T>(*best, i, j) : infinity<T>;
    }
    threads.advance(1 / static_cast<double>(c.rows()));
  });
}

} // namespace detail

/// The min-plus product: c(i, j) = min(c(i, j), a(i, k) + b(k, j)) over all k.
///
/// The views may have any strides and may overlap. Values may be negative or `infinity<T>`.
/// If it throws, `c` is as it was.
template <weight_type T>
void min_plus(matrix_view<T> c, detail::const_view<T> a, detail::const_view<T> b,
              const options& settings = {}) {
  using namespace detail;
  if (a.rows() != c.rows() || b.cols() != c.cols() || a.cols() != b.rows()) {
    throw invalid_input(message("min_plus: cannot multiply ", a.rows(), " x ", a.cols(), " by ",
                                b.rows(), " x ", b.cols(), " into ", c.rows(), " x ", c.cols()));
  }
  require_infinity<T>();
  team threads(settings);
  const value_range<T> left(a, "a");
  const value_range<T> right(b, "b");
  static_cast<void>(value_range<T>(c, "c"));
  wide<T> shift = left.shift() + right.shift();
  const scratch_matrix<T> sums(c.rows(), c.cols());
  if (fits<T>(left.low + right.low) && fits<T>(left.high + right.high - shift)) {
    shifted_product<T>(threads, sums.view(), shifted_copy(a, left.shift()).view(),
                       shifted_copy(b, right.shift()).view());
  } else {
    checked_product<T>(threads, sums.view(), c, a, b);
    shift = 0;
  }
  for (std::size_t i = 0; i < c.rows(); ++i) {
    for (std::size_t j = 0; j < c.cols(); ++j) {
      const T sum = sums.view().row(i)[j];
      if (sum != infinity<T>) c(i, j) = std::min(c(i, j), static_cast<T>(sum + shift));
    }
  }
}

} // namespace apsp
