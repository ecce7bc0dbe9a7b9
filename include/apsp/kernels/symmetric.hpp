#pragma once

// Symmetric matrices, which take half the updates.

#include <apsp/kernels/tuned.hpp>
#include <apsp/schedule/blocked_order.hpp>

#include <atomic>
#include <cstring>

namespace apsp::detail {

/// The side of the squares that are transposed. They stay in the first-level cache.
inline constexpr std::size_t mirror_tile = 64;

/// Bit for bit. Most other matrices are told by their first row.
template <weight_type T>
[[gnu::noinline]] bool is_symmetric(team& threads, matrix_view<const T> m) {
  for (std::size_t j = 0; j < m.cols(); ++j) {
    if (m.row(0)[j] != *m.row(j)) return false;
  }
  std::atomic<bool> same = true;
  threads.for_each_piece(m.rows(), mirror_tile, [&](index_range rows) {
    const scratch_matrix<T> scratch(rows.size(), mirror_tile);
    for (std::size_t first = rows.first; same && first < m.cols(); first += mirror_tile) {
      const index_range cols = nth_piece(first / mirror_tile, mirror_tile, m.cols());
      const matrix_view<T> transposed = scratch.view().slice_cols({0, cols.size()});
      transpose(threads.isa(), m.slice(cols, rows), transposed);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        if (std::memcmp(transposed.row(i), m.row(rows.first + i) + first,
                        cols.size() * sizeof(T)) != 0)
          same = false;
      }
    }
  });
  return same;
}

/// Copies what is below the diagonal to what is above.
template <weight_type T>
[[gnu::noinline]] void mirror(team& threads, matrix_view<T> m) {
  threads.for_each_piece(m.rows(), mirror_tile, [&](index_range rows) {
    for (std::size_t first = rows.last; first < m.cols(); first += mirror_tile) {
      const index_range cols = nth_piece(first / mirror_tile, mirror_tile, m.cols());
      transpose(threads.isa(), m.slice(cols, rows), m.slice(rows, cols));
    }
    for (std::size_t i = rows.first; i < rows.last; ++i) {
      for (std::size_t j = i + 1; j < rows.last; ++j) m.row(i)[j] = m.row(j)[i];
    }
  });
}

/// The tuned kernels, on blocks for so many `threads`.
template <weight_type T>
[[gnu::noinline]] void close_tuned(work_meter work, matrix_view<T> m, std::size_t thread_count,
                                   extent part) {
  const bool mirrored = part == extent::lower_triangle;
  // Half the work must hide a diagonal block, and it is the fewer blocks that are done whole.
  close_blocked<shortest_path>(
      work, m, default_partition<T>(m.rows(), mirrored ? 4 * thread_count : thread_count),
      kernels::tuned(), part);
  if (mirrored) mirror(*work.threads, m);
}

} // namespace apsp::detail
