#pragma once

#include <apsp/core/memory.hpp>
#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

#include <algorithm>
#include <bit>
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

/// Only the size of an element matters, so `Word` is an integer, and weights share this code with
/// predecessors.
template <class Word>
struct transpose_routine {
  using word [[gnu::may_alias]] = Word;

  /// A few rows of `to` are written from end to end before the next few. On scattered rows of a
  /// large matrix, that beats both tiles and streaming stores.
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(matrix_view<const Word> from, matrix_view<Word> to,
                                         const vertex* from_row, const vertex* to_row) {
    constexpr std::size_t side = std::min(lane_count<Word, Bytes>, max_square_side);
    std::size_t i = 0;
    if constexpr (side > 1) {
      for (; i + side <= to.rows() && side <= to.cols(); i += side) {
        Word* rows[side];
        for (std::size_t r = 0; r < side; ++r) rows[r] = to.row(picked(to_row, i + r));
        transpose_band<side>(from.slice_cols({i, i + side}), from_row, rows, to.cols());
      }
    }
    for (; i < to.rows(); ++i) {
      word* const row = to.row(picked(to_row, i));
      for (std::size_t j = 0; j < to.cols(); ++j) {
        const word* const cell = from.row(picked(from_row, j)) + i;
        row[j] = *cell;
      }
    }
  }

private:
  [[gnu::always_inline]] static std::size_t picked(const vertex* map, std::size_t i) {
    return map != nullptr ? map[i] : i;
  }

  template <std::size_t Side>
  [[gnu::always_inline]] static void transpose_band(matrix_view<const Word> from,
                                                    const vertex* from_row, Word* const* to,
                                                    std::size_t width) {
    static constexpr vertex in_order[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    // The hardware foresees neither scattered rows nor so many streams of stores.
    constexpr std::size_t rows_ahead = 32;
    for (std::size_t next = 0; next < width; next += Side) {
      const std::size_t j = std::min(next, width - Side); // the last square overlaps
      const std::size_t later = std::min(j + rows_ahead, width - Side);
      const bool mapped = from_row != nullptr;
      const matrix_view<const Word> rows = mapped ? from : from.slice_rows({j, width});
      const vertex* const now = mapped ? from_row + j : in_order;
      const vertex* const soon = mapped ? from_row + later : in_order;
      const Word* const ahead = mapped ? from.data() : from.row(later);
      vec<Word, Side> v[Side], shuffled[Side];
#pragma GCC unroll 16
      for (std::size_t r = 0; r < Side; ++r) {
        load(v[r], rows.row(now[r]));
        __builtin_prefetch(ahead + soon[r] * from.row_stride());
      }
      // log2(Side) perfect shuffles of the rows transpose a square.
      constexpr int rounds = std::countr_zero(Side);
#pragma GCC unroll 2
      for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 8
        for (std::size_t r = 0; r < Side / 2; ++r) {
          zip<0>(shuffled[2 * r], v[r], v[r + Side / 2], std::make_index_sequence<Side>{});
          zip<1>(shuffled[2 * r + 1], v[r], v[r + Side / 2], std::make_index_sequence<Side>{});
        }
#pragma GCC unroll 16
        for (std::size_t r = 0; r < Side; ++r) v[r] = shuffled[r];
      }
#pragma GCC unroll 16
      for (std::size_t r = 0; r < Side; ++r) {
        store(to[r] + j, v[r]);
        __builtin_prefetch(to[r] + j + 3 * cache_line / sizeof(Word), 1);
      }
    }
  }
};

/// to(to_row[i], j) = from(from_row[j], i), where a null map is the identity. Both views have
/// contiguous rows, and the shape of `to` says how much is copied.
template <class T>
void transpose(isa set, const_view<T> from, matrix_view<T> to, const vertex* from_row = nullptr,
               const vertex* to_row = nullptr) {
  using word = integer_of_size<sizeof(T)>;
  dispatch<transpose_routine<word>>(set, reinterpreted<const word>(from), reinterpreted<word>(to),
                                    from_row, to_row);
}

} // namespace apsp::detail
