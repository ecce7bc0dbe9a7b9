#pragma once

// Floyd-Warshall through chosen vertices only.

#include <apsp/kernels/tuned.hpp>
#include <apsp/schedule/pieces.hpp>

#include <span>

namespace apsp::detail {

/// Closes a matrix that was closed until some cells were lowered, all in the rows `changed`. Each
/// such row costs 2n² updates: a better path is a chain of pieces that each start with a lowered
/// cell, so those rows are extended once, and then serve as the only pivots.
template <weight_type T>
[[gnu::cold]] void repair_closure(team& threads, matrix_view<T> d,
                                  std::span<const std::size_t> changed) {
  constexpr std::size_t band = 192;
  constexpr std::size_t width = 256;
  const std::size_t n = d.rows();
  const step<T> s({&threads, 0});
  for (std::size_t first = 0; first < changed.size(); first += band) {
    const auto pivots = changed.subspan(first, std::min(band, changed.size() - first));
    const std::size_t count = pivots.size();
    const scratch_matrix<T> lowered(count, n), extended(count, n), among(count, count);
    const auto gather_columns = [&](matrix_view<const T> from, matrix_view<T> to) {
      for (std::size_t i = 0; i < from.rows(); ++i) {
        for (std::size_t k = 0; k < count; ++k) to.row(i)[k] = from.row(i)[pivots[k]];
      }
    };
    const auto multiply = [&](matrix_view<T> c, matrix_view<const T> a, matrix_view<const T> b) {
      threads.for_each_piece(n, width, [&](index_range cols) {
        product<shortest_path>(threads.isa(), c.slice_cols(cols), a, b.slice_cols(cols),
                               write_mode::replace);
      });
    };

    for (std::size_t k = 0; k < count; ++k) std::copy_n(d.row(pivots[k]), n, lowered.view().row(k));
    multiply(extended.view(), lowered.view(), d);
    gather_columns(extended.view(), among.view());
    kernels::tuned().diagonal(s, among.view());
    const matrix_view<T> closed = lowered.view();
    multiply(closed, among.view(), extended.view());
    threads.for_each_piece(n, 40 * tile_rows, [&](index_range rows) {
      const scratch_matrix<T> to_pivots(rows.size(), count);
      gather_columns(d.slice_rows(rows), to_pivots.view());
      for (std::size_t piece = 0; piece < ceil_div(n, width); ++piece) {
        const index_range cols = nth_piece(piece, width, n);
        s.product(d.slice(rows, cols), to_pivots.view(), closed.slice_cols(cols));
      }
      threads.advance(0);
    });
  }
}

} // namespace apsp::detail
