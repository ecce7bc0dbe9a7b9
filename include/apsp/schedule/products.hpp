#pragma once

// Products of whole regions of a matrix, for the orders that are built from products alone.

#include <apsp/schedule/pieces.hpp>
#include <apsp/schedule/step.hpp>

namespace apsp::detail {

/// c[rows, cols] ⊕= f[rows, depth] ⊗ f[depth, cols]. Each range may span several blocks.
template <class S, weight_type T>
void multiply_piece(work_meter work, matrix_view<T> c, const_view<T> f, index_range rows,
                    index_range cols, index_range depth) {
  if (depth.size() == 0) return;
  product<S>(work.threads->isa(), c.slice(rows, cols), f.slice(rows, depth), f.slice(depth, cols));
  work.report(rows.size() * cols.size() * depth.size());
}

template <class S, weight_type T>
void multiply_grid(work_meter work, matrix_view<T> c, const_view<T> f, const grid& pieces,
                   index_range depth) {
  work.threads->for_each(pieces.size(), [&](std::size_t job, std::size_t /*worker*/) {
    multiply_piece<S>(work, c, f, pieces.rows_of(job), pieces.cols_of(job), depth);
  });
}

} // namespace apsp::detail
