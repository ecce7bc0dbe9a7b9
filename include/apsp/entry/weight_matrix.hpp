#pragma once

#include <apsp/entry/problem.hpp>
#include <apsp/simd/transpose.hpp>

namespace apsp::detail {

/// Sets every element to "no path". Each thread first touches a part of the memory.
template <class S, weight_type T>
void clear(team& threads, const matrix_view<T>& matrix) {
  const auto clear_rows = [&matrix](index_range rows) {
    const std::size_t together = is_gapless(matrix) ? rows.size() : 1;
    for (std::size_t i = rows.first; i < rows.last; i += together)
      fill(matrix.row(i), together * matrix.cols(), S::template none<T>);
  };
  if (matrix.rows() * matrix.cols() * sizeof(T) <= huge_page) return clear_rows({0, matrix.rows()});
  threads.for_each_piece(matrix.rows(), ceil_div(huge_page, matrix.cols() * sizeof(T)), clear_rows);
}

/// Whether the weights can be copied as they are.
template <weight_type T, class S>
bool has_plain_weights(const problem<T, S>& input) {
  return is_shortest<S> && input.weights().plain;
}

/// Lowers the cell of each edge. The diagonal is left with anything.
template <weight_type T, class S>
void scatter_edges(const problem<T, S>& input, std::span<const edge<T>> run,
                   const matrix_view<T>& matrix) {
  const auto lower = [cells = matrix.data(), stride = matrix.row_stride()](const edge<T>& e, T w) {
    T& cell = cells[e.from * stride + e.to];
    cell = is_shortest<S> ? std::min(cell, w) : relaxed<S>(cell, w, S::template unit<T>);
  };
  if (has_plain_weights(input)) {
#pragma GCC unroll 2
    for (const edge<T>& e : run) lower(e, e.weight);
    return;
  }
  for (const edge<T>& e : run) {
    if (e.weight != infinity<T>) lower(e, input.reduced(e.from, e.to, e.weight));
  }
}

/// Copies a column-major matrix, a tile at a time.
template <weight_type T>
[[gnu::noinline]] void load_columns(isa set, matrix_view<const T> from, matrix_view<T> to) {
  constexpr std::size_t width = 64;
  for (std::size_t piece = 0; piece < ceil_div(from.cols(), width); ++piece) {
    const index_range cols = nth_piece(piece, width, from.cols());
    transpose(set, from.slice_cols(cols).transposed(), to.slice_cols(cols));
  }
}

/// Fills `matrix` with the best edge for each pair of vertices, and the empty path on the diagonal.
template <weight_type T, class S>
void load_weight_matrix(problem<T, S>& input, const matrix_view<T>& matrix) {
  const edge_source<T>& edges = input.edges();
  const bool in_vectors = has_plain_weights(input) && (edges.has_rows() || edges.has_columns());
  if (!in_vectors) clear<S>(input.threads(), matrix);
  input.for_each_source_range([&](index_range sources, std::size_t /*worker*/) {
    if (!in_vectors) {
      edges.for_each_run(sources,
                         [&](std::span<const edge<T>> run) { scatter_edges(input, run, matrix); });
    } else if constexpr (is_shortest<S>) {
      if (edges.has_columns())
        return load_columns(input.isa(), edges.matrix().slice_rows(sources),
                            matrix.slice_rows(sources));
      edges.for_each_band(sources, [&](index_range band, matrix_view<const T> rows) {
        copy(rows, matrix.slice_rows(band));
      });
    }
  });
  fill_diagonal(matrix, S::template unit<T>);
}

} // namespace apsp::detail
