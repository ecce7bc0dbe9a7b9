#pragma once

#include <apsp/matrix/partition.hpp>
#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/schedule/step.hpp>

#include <string_view>

namespace apsp::kernels {

/// Every kind of block on the micro-kernel.
struct tuned {
  static constexpr std::string_view name = "blocked";

  /// A diagonal block is closed by one thread, so larger blocks are split to this size.
  static constexpr std::size_t largest_block = 256;

  /// Floyd-Warshall on a band of rows, then all other rows through that band as a product. It works
  /// in a padded copy, so that no row has a ragged end.
  template <weight_type T, class S>
  [[gnu::noinline]] void diagonal(const step<T, S>& s, matrix_view<T> block) const {
    using namespace detail;
    const std::size_t n = block.rows();
    const scratch_matrix<T> padded(n, round_up(n, cache_line / sizeof(T)));
    const matrix_view<T> d = padded.view();
    fill_rows(d, S::template none<T>);
    copy(block, d.slice_cols({0, n}));
    constexpr std::size_t usual = 4 * tile_rows;
    const std::size_t height = n <= 2 * usual ? n : usual;
    for (index_range band{0, height}; band.first < n;
         band = {band.last, std::min(n, band.last + height)}) {
      const matrix_view<T> through = d.slice_rows(band);
      dispatch<band_routine<S, T>>(meter_of(s).threads->isa(), through, band);
      for (const index_range rows : {index_range{0, band.first}, index_range{band.last, n}}) {
        if (rows.size() > 0) s.product(d.slice_rows(rows), d.slice(rows, band), through);
      }
    }
    copy(d, block);
  }

  template <weight_type T, class S>
  void column(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> d) const {
    s.product(c, c, d);
  }

  template <weight_type T, class S>
  void row(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> d) const {
    s.product(c, d, c);
  }

  template <weight_type T, class S>
  void peripheral(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> a,
                  matrix_view<const T> b) const {
    s.product(c, a, b);
  }
};

} // namespace apsp::kernels

namespace apsp::detail {

/// Blocks for `n` vertices, equal but for the last two: as deep as the micro-kernel likes, but
/// small enough for the closing of one diagonal block to hide behind a round's other work.
template <weight_type T>
partition default_partition(std::size_t n, std::size_t threads) {
  constexpr std::size_t unit = std::max<std::size_t>(tile_cols<T>, 64);
  std::size_t size = kernels::tuned::largest_block;
  while (size > unit && threads > 1 && 8 * threads * size * size > n * n) size -= unit;
  if (n <= 2 * unit) return one_block(n);
  // A last block that fills no vector would have slow products, so it takes from the one before.
  constexpr std::size_t line = cache_line / sizeof(T);
  const std::size_t left = n % size, last = left > 0 && left < line ? left + line : left;
  return with_block(partition::uniform(n - last, size), last);
}

} // namespace apsp::detail
