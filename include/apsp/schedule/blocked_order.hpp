#pragma once

// Blocked Floyd-Warshall (Venkataraman, Sahni and Mukhopadhyaya, 2003) on any partition.
//
// Each round closes a diagonal block, updates the cross through it, then all other blocks. The
// first peripheral job updates and closes the next diagonal block, so that this serial step
// overlaps the rest of the round instead of holding up the next.
//
// A symmetric matrix stays so, and only the blocks on and below its diagonal need updating. Each
// round mirrors its cross, which is all that it reads of the others. Gaussian elimination is the
// same schedule, on only the blocks after the pivot.

#include <apsp/schedule/pieces.hpp>
#include <apsp/schedule/step.hpp>
#include <apsp/simd/transpose.hpp>

namespace apsp::detail {

/// The blocks that a round updates. If `trailing`, the last block is never the pivot.
enum class extent : std::uint8_t { whole, lower_triangle, trailing };

/// `Matrix` is a view with contiguous rows, or a `block_matrix` on the same `blocks`.
template <weight_type T, class S, kernel_policy<T, S> Kernels, class Matrix>
class blocked_order {
public:
  blocked_order(Matrix& matrix, const partition& blocks, const Kernels& kernels, work_meter work,
                extent part = extent::whole) noexcept
      : matrix_(matrix), blocks_(blocks), kernels_(kernels), work_(work),
        mirrored_(part == extent::lower_triangle), trailing_(part == extent::trailing),
        rounds_(blocks.blocks() - (trailing_ ? 1 : 0)) {}

  [[gnu::noinline]] void run() {
    if (blocks_.blocks() > 0) diagonal(0);
    for (std::size_t m = 0; blocks_.blocks() > 1 && m < rounds_; ++m) {
      cross(m);
      periphery(m);
    }
  }

private:
  [[nodiscard]] step<T, S> at(std::size_t m, index_range rows, index_range cols) const noexcept {
    return step<T, S>(work_, {&blocks_, m, rows, cols});
  }
  [[nodiscard]] index_range updated(std::size_t m) const noexcept {
    return {trailing_ ? blocks_[m].first : 0, blocks_.total()};
  }
  [[nodiscard]] cutter cut(std::size_t m) const noexcept {
    return {blocks_, sizeof(T), work_.threads->size(), blocks_[m].size(),
            std::same_as<Matrix, const matrix_view<T>>};
  }

  /// D0: B[m,m] = B[m,m]*
  void diagonal(std::size_t m) {
    kernels_.diagonal(at(m, blocks_[m], blocks_[m]), matrix_.slice(blocks_[m], blocks_[m]));
  }

  /// C1: B[i,m] ⊕= B[i,m] ⊗ B[m,m], and C2: B[m,j] ⊕= B[m,m] ⊗ B[m,j]
  void cross(std::size_t m) {
    const index_range pivot = blocks_[m];
    const matrix_view<const T> closed = matrix_.slice(blocks_[m], blocks_[m]);
    for_each_in_cross(*work_.threads, cut(m), updated(m), pivot, pivot,
                      [&](index_range rows, index_range cols) {
                        if (mirrored_ && rows.first < cols.first) return;
                        if (cols == pivot) {
                          kernels_.column(at(m, rows, cols), matrix_.slice(rows, cols), closed);
                        } else {
                          kernels_.row(at(m, rows, cols), matrix_.slice(rows, cols), closed);
                        }
                        if (mirrored_) {
                          transpose<T>(work_.threads->isa(), matrix_.slice(rows, cols),
                                       matrix_.slice(cols, rows));
                        }
                        report(rows, cols, pivot);
                      });
  }

  void periphery(std::size_t m) {
    const grid pieces = cut_grid(cut(m), updated(m), updated(m), blocks_[m]);
    const index_range next = m + 1 < rounds_ ? blocks_[m + 1] : index_range{};
    work_.threads->for_each(1 + pieces.size(), [&](std::size_t job, std::size_t /*worker*/) {
      if (job == 0) return look_ahead(m, next);
      index_range rows = pieces.rows_of(job - 1);
      const index_range cols = pieces.cols_of(job - 1);
      if (mirrored_)
        rows.first = std::clamp(blocks_[blocks_.block_of(cols.first)].first, rows.first, rows.last);
      // The next diagonal block starts right after the gap, so it can only be a piece's top.
      if (next.contains(cols.first) && next.contains(rows.first))
        rows.first = std::min(next.last, rows.last);
      if (rows.size() > 0) peripheral(m, rows, cols);
    });
  }

  void look_ahead(std::size_t m, index_range next) {
    if (next.size() == 0) return;
    const grid pieces = cut_grid(cut(m), next, next);
    work_.threads->for_each(pieces.size(), [&](std::size_t job, std::size_t /*worker*/) {
      peripheral(m, pieces.rows_of(job), pieces.cols_of(job));
    });
    diagonal(m + 1);
  }

  /// P3: B[i,j] ⊕= B[i,m] ⊗ B[m,j]
  [[gnu::noinline]] void peripheral(std::size_t m, index_range rows, index_range cols) {
    const index_range pivot = blocks_[m];
    kernels_.peripheral(at(m, rows, cols), matrix_.slice(rows, cols),
                        matrix_view<const T>(matrix_.slice(rows, pivot)),
                        matrix_view<const T>(matrix_.slice(pivot, cols)));
    report(rows, cols, pivot);
  }

  void report(index_range rows, index_range cols, index_range pivot) const {
    work_.report(rows.size() * cols.size() * pivot.size() * (mirrored_ ? 2 : 1));
  }

  Matrix& matrix_;
  const partition& blocks_;
  const Kernels& kernels_;
  work_meter work_;
  bool mirrored_;
  bool trailing_;
  std::size_t rounds_;
};

/// Closes a square matrix in place.
template <class S, weight_type T, kernel_policy<T, S> Kernels>
void close_blocked(work_meter work, const matrix_view<T>& matrix, const partition& blocks,
                   const Kernels& kernels, extent part = extent::whole) {
  blocked_order<T, S, Kernels, const matrix_view<T>>(matrix, blocks, kernels, work, part).run();
}

} // namespace apsp::detail
