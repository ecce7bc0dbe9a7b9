#pragma once

#include <apsp/entry/problem.hpp>
#include <apsp/graph/numbering.hpp>
#include <apsp/matrix/block_matrix.hpp>
#include <apsp/simd/load_weights.hpp>

namespace apsp::detail {

/// Sets every element to "no path". Each thread first touches a part of the memory.
template <class S, weight_type T>
[[gnu::noinline]] void clear(team& crew, block_matrix<T>& matrix) {
  const std::size_t rows = matrix.rows().total();
  const std::size_t panels = matrix.cols().blocks();
  if (panels == 0) return;
  const std::size_t step = ceil_div(huge_page * panels, matrix.cols().total() * sizeof(T));
  const std::size_t pieces = ceil_div(rows, step);
  crew.for_each(panels * pieces, [&](std::size_t job, std::size_t /*worker*/) {
    fill_rows(matrix.panel(job / pieces).slice_rows(nth_piece(job % pieces, step, rows)),
              S::template none<T>);
  });
}

/// Whether the weights are rows that need no more than `load_weights` does.
template <weight_type T, class S>
bool has_plain_rows(const problem<T, S>& input) {
  return is_shortest<S> && input.edges().has_rows() && !input.is_reweighted();
}

/// Lowers the cell of each edge in a matrix that has been cleared.
template <weight_type Cell, weight_type T, class S>
[[gnu::noinline]] void scatter_edges(problem<T, S>& input, block_matrix<Cell>& matrix,
                                     const numbering& order) {
  input.for_each_source_range([&](index_range sources, std::size_t /*worker*/) {
    input.for_each_edge(sources, [&](vertex u, vertex v, T w) {
      const auto value = static_cast<Cell>(std::min<T>(w, infinity<Cell>));
      Cell& cell = matrix(order.position(u), order.position(v));
      cell = relaxed<S>(cell, value, S::template unit<Cell>);
    });
  });
}

/// The best edge for each pair of vertices, in blocks, with the empty path on the diagonal.
/// An integer `Cell` may be narrower than `T`, and weights then saturate.
template <weight_type Cell, weight_type T, class S>
block_matrix<Cell> weight_matrix(problem<T, S>& input, const partition& blocks,
                                 const numbering& order = {}) {
  const index_range all{0, input.vertices()};
  check_partition(blocks, all.size());
  block_matrix<Cell> matrix(blocks, blocks);
  if (has_plain_rows(input) && order.is_identity()) {
    input.edges().for_each_band(all, [&](index_range band, matrix_view<const T> rows) {
      input.crew().for_each(blocks.blocks(), [&](std::size_t j, std::size_t /*worker*/) {
        load_weights(input.isa(), rows.slice_cols(blocks[j]), matrix.slice(band, blocks[j]));
      });
    });
  } else {
    clear<S>(input.crew(), matrix);
    scatter_edges(input, matrix, order);
  }
  for (std::size_t b = 0; b < blocks.blocks(); ++b)
    fill_diagonal(matrix.block(b, b), S::template unit<Cell>);
  return matrix;
}

} // namespace apsp::detail
