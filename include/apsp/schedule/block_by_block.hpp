#pragma once

#include <apsp/schedule/step.hpp>

namespace apsp::detail {

/// The scheduler joins the rows of small blocks into one piece. This hands a user's policy each
/// block's part of that in turn, so that its step has one block to name.
template <class Kernels>
struct block_by_block {
  const Kernels& kernels;

  template <weight_type T, class S>
  void diagonal(const step<T, S>& s, matrix_view<T> d) const {
    kernels.diagonal(s, d);
  }

  template <weight_type T, class S>
  void column(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> d) const {
    for_each_block(s, [&](const step<T, S>& part, index_range rows) {
      kernels.column(part, c.slice_rows(rows), d);
    });
  }

  template <weight_type T, class S>
  void row(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> d) const {
    kernels.row(s, c, d);
  }

  template <weight_type T, class S>
  void peripheral(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> a,
                  matrix_view<const T> b) const {
    for_each_block(s, [&](const step<T, S>& part, index_range rows) {
      kernels.peripheral(part, c.slice_rows(rows), a.slice_rows(rows), b);
    });
  }

private:
  /// Visits the step of each part, and its rows within the piece.
  template <weight_type T, class S, std::invocable<const step<T, S>&, index_range> Visit>
  static void for_each_block(const step<T, S>& s, const Visit& visit) {
    const piece whole = piece_of(s);
    for (piece part = whole; part.rows.first < whole.rows.last; part.rows.first = part.rows.last) {
      const partition& blocks = *whole.blocks;
      part.rows.last = std::min(whole.rows.last, blocks[blocks.block_of(part.rows.first)].last);
      visit(step<T, S>(meter_of(s), part),
            {part.rows.first - whole.rows.first, part.rows.last - whole.rows.first});
    }
  }
};

} // namespace apsp::detail
