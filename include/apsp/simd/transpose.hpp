#pragma once

#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

#include <algorithm>
#include <utility>

namespace apsp::detail {

#if __has_builtin(__builtin_shufflevector)
inline constexpr std::size_t max_square_side = 16;

/// Interleaves the low or the high halves of `a` and `b`.
template <std::size_t Half, class V, std::size_t... I>
[[gnu::always_inline]] inline void zip(V& out, const V& a, const V& b,
                                       std::index_sequence<I...> /*lanes*/) {
  out = __builtin_shufflevector(a, b, (Half * sizeof...(I) / 2 + I / 2 + I % 2 * sizeof...(I))...);
}
#else
inline constexpr std::size_t max_square_side = 1; // GCC before 12
#endif

template <class T>
struct transpose_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(matrix_view<const T> from, matrix_view<T> to,
                                         const vertex* row_of) {
    constexpr std::size_t side = std::min(lane_count<T, Bytes>, max_square_side);
    for (std::size_t j = 0; j < to.cols(); j += side) {
      const std::size_t width = std::min(side, to.cols() - j);
      const T* rows[side];
      for (std::size_t r = 0; r < width; ++r) rows[r] = source_row(from, row_of, j + r);
      std::size_t i = 0;
      if constexpr (side > 1) {
        for (; width == side && i + side <= to.rows(); i += side) {
          // The hardware foresees neither scattered rows nor so many streams of stores.
          for (std::size_t r = 0, next = j + side; r < side && next + side <= to.cols(); ++r) {
            __builtin_prefetch(source_row(from, row_of, next + r) + i);
            __builtin_prefetch(to.row(i + r) + next, 1);
          }
          transpose_square<side>(rows, i, to.slice({i, i + side}, {j, j + side}));
        }
      }
      for (; i < to.rows(); ++i) {
        for (std::size_t r = 0; r < width; ++r) to.row(i)[j + r] = rows[r][i];
      }
    }
  }

  [[gnu::always_inline]] static const T* source_row(const matrix_view<const T>& from,
                                                    const vertex* row_of, std::size_t j) {
    return from.row(row_of != nullptr ? row_of[j] : j);
  }

  /// log2(Side) perfect shuffles of the rows transpose a square.
  template <std::size_t Side>
  [[gnu::always_inline]] static void transpose_square(const T* const* rows, std::size_t first,
                                                      matrix_view<T> to) {
    vec<T, Side> v[Side], shuffled[Side];
#pragma GCC unroll 16
    for (std::size_t r = 0; r < Side; ++r) load(v[r], rows[r] + first);
    for (std::size_t round = 1; round < Side; round *= 2) {
#pragma GCC unroll 8
      for (std::size_t r = 0; r < Side / 2; ++r) {
        zip<0>(shuffled[2 * r], v[r], v[r + Side / 2], std::make_index_sequence<Side>{});
        zip<1>(shuffled[2 * r + 1], v[r], v[r + Side / 2], std::make_index_sequence<Side>{});
      }
#pragma GCC unroll 16
      for (std::size_t r = 0; r < Side; ++r) v[r] = shuffled[r];
    }
#pragma GCC unroll 16
    for (std::size_t r = 0; r < Side; ++r) store(to.row(r), v[r]);
  }
};

/// to(i, j) = from(row_of[j], i), or from(j, i) without `row_of`. Both have contiguous rows.
template <class T>
void transpose(isa set, const_view<T> from, matrix_view<T> to, const vertex* row_of = nullptr) {
  dispatch<transpose_routine<T>>(set, from, to, row_of);
}

} // namespace apsp::detail
