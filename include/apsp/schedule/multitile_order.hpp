#pragma once

// The generalised blocked order (Likhoded and Sipeyko, 2019).
//
// Rounds go in groups of κ. A block outside the group's rows and columns gets all κ updates in one
// visit, a *multitile*, so the matrix passes through the cache κ times less often. The group's own
// rows and columns catch up just before they lead, and get the later rounds on the way back.

#include <apsp/schedule/products.hpp>

namespace apsp::detail {

template <weight_type T, class S, kernel_policy<T, S> Kernels>
class multitile_order {
public:
  multitile_order(matrix_view<T> matrix, const partition& blocks, const Kernels& kernels,
                  work_meter work) noexcept
      : matrix_(matrix), blocks_(blocks), kernels_(kernels), work_(work),
        cut_(blocks_, sizeof(T), work.threads->size(), 1) {}

  void run(std::size_t kappa) {
    for (std::size_t first = 0, last = 0; first < blocks_.blocks(); first = last) {
      last = first + std::min(kappa, blocks_.blocks() - first);
      const index_range group{blocks_[first].first, blocks_[last - 1].last};
      for (std::size_t m = first; m < last; ++m) lead(first, m);
      for (std::size_t m = last - 1; m-- > first;)
        reverse(blocks_[m], {blocks_[m].last, group.last});
      multiply(cut_grid(cut_, all(), all(), group), group); // CalcRestBlocks
    }
  }

private:
  [[nodiscard]] index_range all() const noexcept { return {0, blocks_.total()}; }

  void multiply(const grid& pieces, index_range depth) {
    multiply_grid<S>(work_, matrix_, matrix_, pieces, depth);
  }

  /// CalcLeadBlock and CalcLeadRowAndColumn, for block `m` of the group that starts at `first`.
  void lead(std::size_t first, std::size_t m) {
    const index_range pivot = blocks_[m];
    const index_range led{blocks_[first].first, pivot.first};
    multiply(cut_grid(cut_, pivot, pivot), led);
    kernels_.diagonal(step<T, S>(work_), matrix_.slice(pivot, pivot));
    cross(m, all(), {led.first, pivot.last}, led);
    // These are factors of the blocks before them, so they go last, and in order.
    for (std::size_t b = first; b < m; ++b)
      cross(m, blocks_[b], {}, {blocks_[b].last, pivot.first});
  }

  /// The blocks of `m`'s cross in `range` but not in `gap`: the `missed` rounds, then round `m`.
  void cross(std::size_t m, index_range range, index_range gap, index_range missed) {
    const index_range pivot = blocks_[m];
    const step<T, S> round(work_);
    const matrix_view<const T> closed = matrix_.slice(pivot, pivot);
    for_each_in_cross(*work_.threads, cut_, range, gap, pivot,
                      [&](index_range rows, index_range cols) {
                        multiply_piece<S>(work_, matrix_, matrix_, rows, cols, missed);
                        if (cols == pivot) {
                          kernels_.column(round, matrix_.slice(rows, cols), closed);
                        } else {
                          kernels_.row(round, matrix_.slice(rows, cols), closed);
                        }
                      });
  }

  /// CalcLeadRowAndColumnReverse: the `later` rounds of the group, for an earlier leader.
  void reverse(index_range pivot, index_range later) {
    multiply(cut_grid(cut_, pivot, pivot), later);
    for_each_in_cross(*work_.threads, cut_, all(), {pivot.first, later.last}, pivot,
                      [&](index_range rows, index_range cols) {
                        multiply_piece<S>(work_, matrix_, matrix_, rows, cols, later);
                      });
  }

  matrix_view<T> matrix_;
  const partition& blocks_;
  const Kernels& kernels_;
  work_meter work_;
  cutter cut_;
};

} // namespace apsp::detail
