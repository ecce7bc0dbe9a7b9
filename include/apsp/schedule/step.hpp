#pragma once

#include <apsp/core/semiring.hpp>
#include <apsp/matrix/partition.hpp>
#include <apsp/schedule/team.hpp>
#include <apsp/simd/product.hpp>

namespace apsp {
namespace detail {

/// The cells that one call of a kernel updates, in a round on these blocks.
struct piece {
  const partition* blocks = nullptr;
  std::size_t round = 0;
  index_range rows = {};
  index_range cols = {};
};

} // namespace detail

/// What the scheduler hands to a kernel: where its cells lie, and the vector routines of semiring
/// `S` on the chosen instruction set. All views given to it must have contiguous rows, as blocks
/// do.
template <weight_type T, semiring<T> S = shortest_path>
class step {
public:
  explicit step(detail::work_meter work, detail::piece where = {}) noexcept
      : work_(work), where_(where) {}

  /// The number of the diagonal block of this round.
  [[nodiscard]] std::size_t pivot() const noexcept { return where_.round; }

  /// The block that holds the cells to update.
  [[nodiscard]] std::size_t block_row() const noexcept {
    return where_.blocks->block_of(rows().first);
  }
  [[nodiscard]] std::size_t block_col() const noexcept {
    return where_.blocks->block_of(cols().first);
  }

  /// As vertices: the rows and the columns of those cells, and the members of the pivot block.
  [[nodiscard]] index_range rows() const noexcept { return where_.rows; }
  [[nodiscard]] index_range cols() const noexcept { return where_.cols; }
  [[nodiscard]] index_range through() const noexcept { return (*where_.blocks)[pivot()]; }

  /// c = best of c and a ⊗ b, on the micro-kernel. `c` may be `a` or `b` if the other is closed.
  void product(matrix_view<T> c, matrix_view<const T> a, matrix_view<const T> b) const {
    detail::product<S>(work_.threads->isa(), c, a, b);
  }

  /// The same with k outermost, as in Floyd-Warshall, so the three may all be one block.
  void sweep(matrix_view<T> c, matrix_view<const T> a, matrix_view<const T> b) const {
    detail::sweep<S>(work_.threads->isa(), c, a, b);
  }

  /// One update: `best` becomes the path `a` followed by `b`, if that is better.
  static void relax(T& best, T a, T b) noexcept { best = detail::relaxed<S>(best, a, b); }

private:
  friend detail::work_meter meter_of(const step& s) noexcept { return s.work_; }
  friend detail::piece piece_of(const step& s) noexcept { return s.where_; }

  detail::work_meter work_;
  detail::piece where_;
};

/// How the four kinds of block are updated in a round of blocked Floyd-Warshall.
///
///  - `diagonal(s, d)` closes the pivot block (D0).
///  - `column(s, c, d)` makes c the best of c and c ⊗ d, for rows in the pivot's columns (C1).
///  - `row(s, c, d)` makes c the best of c and d ⊗ c, for columns in the pivot's rows (C2).
///  - `peripheral(s, c, a, b)` makes c the best of c and a ⊗ b (P3).
///
/// Apart from the diagonal, `c` may be only a piece of its block, cut to cache size. Calls on
/// different pieces run at the same time.
template <class K, class T, class S = shortest_path>
concept kernel_policy = requires(const K& kernels, const step<T, S>& s, matrix_view<T> c,
                                 matrix_view<const T> factor) {
  kernels.diagonal(s, c);
  kernels.column(s, c, factor);
  kernels.row(s, c, factor);
  kernels.peripheral(s, c, factor, factor);
};

} // namespace apsp
