#pragma once

// Floyd-Warshall's own loop order, k outermost, with the matrix in memory.

#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

namespace apsp::detail {

/// The textbook loop with k outermost, which allows any overlap of the three views. On one lane
/// it is the micro-kernel's plain twin.
template <class S, weight_type T>
struct sweep_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(matrix_view<T> c, matrix_view<const T> a,
                                         matrix_view<const T> b) {
    for (std::size_t k = 0; k < a.cols(); ++k) {
      for (std::size_t i = 0; i < c.rows(); ++i)
        relax_row<S, Bytes>(c.row(i), a.row(i)[k], b.row(k), c.cols());
    }
  }
};

/// Floyd-Warshall's steps for `band`, on just the `rows` of that band, which are whole vectors.
template <class S, weight_type T>
struct band_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const matrix_view<T>& given, index_range band) {
    using L = lanes<S, T, Bytes>;
    const matrix_view<T> rows = given; // a copy, which no store can change
    const std::ptrdiff_t stride = rows.row_stride();
    T* const end = rows.row(rows.rows());
    typename L::type from_k, cell;
    for (std::size_t k = band.first; k < band.last; ++k) {
      for (std::size_t j = 0; j < rows.cols(); j += L::count) {
        load(from_k, rows.row(k - band.first) + j);
        for (T* row = rows.data(); row != end; row += stride) {
          load(cell, row + j);
          L::relax(cell, row[k], from_k);
          store(row + j, cell);
        }
      }
    }
  }
};

/// c = best of c and a ⊗ b by the textbook loop. The views have contiguous rows.
template <class S, weight_type T>
void sweep(isa set, matrix_view<T> c, const_view<T> a, const_view<T> b) {
  dispatch<sweep_routine<S, T>>(fitting<T>(set, c.cols()), c, a, b);
}

} // namespace apsp::detail
