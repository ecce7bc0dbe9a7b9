#pragma once

// Only the micro-kernel packs a factor, and so is at home in a row-major matrix. The papers'
// kernels and users' own get what the papers assume: contiguous, aligned blocks.

#include <apsp/graph/numbering.hpp>
#include <apsp/matrix/block_matrix.hpp>
#include <apsp/schedule/blocked_order.hpp>

namespace apsp::detail {

/// Copies between `rows` and `cells`, whose vertices are in `order`.
template <weight_type T>
[[gnu::noinline]] void exchange_rows(team& threads, matrix_view<T> rows, block_matrix<T>& cells,
                                     const numbering& order, bool into_blocks) {
  constexpr std::size_t rows_per_job = 64;
  threads.for_each_piece(rows.rows(), rows_per_job, [&](index_range positions) {
    for (std::size_t p = positions.first; p < positions.last; ++p) {
      T* const row = rows.row(order.vertex_at(p));
      for (std::size_t b = 0; b < cells.cols().blocks(); ++b) {
        const index_range cols = cells.cols()[b];
        T* cell = &cells(p, cols.first);
        if (order.is_identity()) {
          std::copy_n(into_blocks ? row + cols.first : cell, cols.size(),
                      into_blocks ? cell : row + cols.first);
        } else if (into_blocks) {
          for (const vertex v : order.vertices_at(cols)) *cell++ = row[v];
        } else {
          for (const vertex v : order.vertices_at(cols)) row[v] = *cell++;
        }
      }
    }
  });
}

/// Closes `rows` in a block matrix whose vertices are in `order`.
template <class S, weight_type T, kernel_policy<T, S> Kernels>
void close_block_copy(work_meter work, matrix_view<T> rows, const partition& blocks,
                      const numbering& order, const Kernels& kernels) {
  block_matrix<T> cells(blocks, blocks);
  exchange_rows(*work.threads, rows, cells, order, true);
  blocked_order<T, S, Kernels, block_matrix<T>>(cells, blocks, kernels, work).run();
  exchange_rows(*work.threads, rows, cells, order, false);
}

} // namespace apsp::detail
