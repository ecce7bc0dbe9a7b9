#pragma once

// Gaussian elimination in the min-plus semiring. It is Floyd-Warshall's loop on only the rows and
// columns after the pivot, so each cell ends as the best path through the vertices before both its
// ends.

#include <apsp/kernels/tuned.hpp>
#include <apsp/schedule/blocked_order.hpp>

namespace apsp::detail {

/// The steps of the first `pivots`, on rows that are whole cache lines.
template <weight_type T>
struct elimination_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const matrix_view<T>& given, std::size_t pivots) {
    using L = lanes<shortest_path, T, Bytes>;
    const matrix_view<T> m = given; // a copy, which no store can change
    const std::ptrdiff_t stride = m.row_stride();
    T* const end = m.row(m.rows());
    typename L::type from_k, cell, none;
    typename L::indices lane;
    L::clear(none);
    L::number(lane);
    for (std::size_t k = 0; k < pivots; ++k) {
      auto spared = static_cast<typename L::index>((k + 1) % L::count);
      for (std::size_t j = k + 1 - spared; j < m.cols(); j += L::count, spared = 0) {
        load(from_k, m.row(k) + j);
        from_k = lane < spared ? none : from_k;
        for (T* row = m.row(k + 1); row != end; row += stride) {
          load(cell, row + j);
          L::relax(cell, row[k], from_k);
          store(row + j, cell);
        }
      }
    }
  }
};

/// The kernel policy, for `extent::trailing`.
struct elimination_kernels : kernels::tuned {
  template <weight_type T>
  void diagonal(const step<T>& s, matrix_view<T> d) const {
    for_each_pivot(d, [&](index_range k, index_range after) {
      s.sweep(d.slice(after, after), d.slice(after, k), d.slice(k, after));
    });
  }

  template <weight_type T>
  void column(const step<T>& s, matrix_view<T> c, matrix_view<const T> d) const {
    constexpr std::size_t height = 24; // which stay in the first-level cache
    for (std::size_t first = 0; first < c.rows(); first += height) {
      const index_range band = nth_piece(first / height, height, c.rows());
      for_each_pivot(d, [&](index_range k, index_range after) {
        s.sweep(c.slice(band, after), c.slice(band, k), d.slice(k, after));
      });
    }
  }

  template <weight_type T>
  void row(const step<T>& s, matrix_view<T> c, matrix_view<const T> d) const {
    for_each_pivot(d, [&](index_range k, index_range after) {
      s.sweep(c.slice_rows(after), d.slice(after, k), c.slice_rows(k));
    });
  }

private:
  template <class T, std::invocable<index_range, index_range> Step>
  static void for_each_pivot(matrix_view<T> d, const Step& update) {
    for (std::size_t k = 1; k < d.rows(); ++k)
      update(index_range{k - 1, k}, index_range{k, d.rows()});
  }
};

/// Eliminates the first `pivots` of a square whose rows are whole cache lines. Its blocks are runs
/// of those, and then all the rest.
template <weight_type T>
void eliminate(team& threads, matrix_view<T> m, std::size_t pivots) {
  constexpr std::size_t least_blocked = 1 << 16, deepest = 64;
  pivots = std::min(pivots, m.rows() - 1);
  if (pivots < 3 || pivots * m.rows() * m.rows() < least_blocked)
    return dispatch<elimination_routine<T>>(threads.isa(), m, pivots);
  const partition blocks =
      with_block(refined(one_block(pivots), deepest, cache_line / sizeof(T)), m.rows() - pivots);
  close_blocked<shortest_path>({&threads, 0}, m, blocks, elimination_kernels(), extent::trailing);
}

} // namespace apsp::detail
