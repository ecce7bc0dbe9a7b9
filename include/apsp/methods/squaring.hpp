#pragma once

// Repeated squaring: after s squarings the matrix holds the best paths of up to 2^s edges. It
// stops when a square changes nothing. It needs a second matrix.

#include <apsp/methods/blocked.hpp>
#include <apsp/schedule/products.hpp>

#include <atomic>
#include <bit>

namespace apsp {

struct squaring {
  static constexpr std::string_view name = "squaring";

  partition blocks = {};
};

namespace detail {

template <weight_type T, class S>
prepared<T> prepare(const squaring& method, problem<T, S>& input, const request<T>& wanted) {
  const std::size_t n = input.vertices();
  const partition blocks = choose_partition<kernels::tuned>(input, method.blocks);
  prepared<T> made = weight_rows(method.name, input, wanted);
  const scratch_matrix<T> second(n, n);
  matrix_view<T> paths = made.rows;
  matrix_view<T> square = second.view();
  const auto most = static_cast<std::size_t>(std::bit_width(n));
  const work_meter work = work_meter::closure(
      input.threads(), input.closure_share() / static_cast<double>(most + 1), n);
  const grid pieces =
      cut_grid(cutter(blocks, sizeof(T), input.threads().size(), 1), {0, n}, {0, n});

  std::atomic<bool> changed = true;
  for (std::size_t round = 0; round < most && changed.exchange(false); ++round) {
    input.threads().for_each(pieces.size(), [&](std::size_t job, std::size_t /*worker*/) {
      const index_range rows = pieces.rows_of(job);
      const index_range cols = pieces.cols_of(job);
      const matrix_view<T> before = paths.slice(rows, cols);
      const matrix_view<T> after = square.slice(rows, cols);
      copy(before, after);
      multiply_piece<S>(work, square, paths, rows, cols, {0, n});
      for (std::size_t i = 0; i < rows.size() && !changed; ++i) {
        if (!std::equal(before.row(i), before.row(i) + cols.size(), after.row(i))) changed = true;
      }
    });
    std::swap(paths, square);
  }
  if (paths.data() != made.rows.data()) copy(paths, made.rows);
  return made;
}

} // namespace detail
} // namespace apsp
