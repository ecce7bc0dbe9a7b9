#pragma once

// The checks of a matrix that the caller gives us to fill.

#include <apsp/entry/problem.hpp>
#include <apsp/pipe/row.hpp>

#include <functional>

namespace apsp::detail {

/// The lowest and the highest address in a view that is not empty.
template <class T>
std::pair<const T*, const T*> extent_of(matrix_view<const T> m) {
  const std::size_t i = m.row_stride() < 0 ? m.rows() - 1 : 0;
  const std::size_t j = m.col_stride() < 0 ? m.cols() - 1 : 0;
  return {&m(i, j), &m(m.rows() - 1 - i, m.cols() - 1 - j)};
}

template <class T>
bool may_overlap(matrix_view<const T> a, matrix_view<const T> b) {
  const std::less<> below;
  return a.rows() > 0 && b.rows() > 0 && !below(extent_of(a).second, extent_of(b).first) &&
         !below(extent_of(b).second, extent_of(a).first);
}

template <weight_type T>
void check_output(matrix_view<const T> out, std::size_t n, const options& settings) {
  if (out.rows() != n || out.cols() != n) {
    throw invalid_input(message("the graph has ", n, " vertices, but the matrix to fill is ",
                                out.rows(), " x ", out.cols()));
  }
  if (out.data() == nullptr && n > 0) throw invalid_input("the matrix to fill is null");
  // So many rows down is as far as so many columns across.
  const auto rows = static_cast<std::size_t>(magnitude(out.row_stride()));
  const auto cols = static_cast<std::size_t>(magnitude(out.col_stride()));
  if (n > 1 && std::max(rows, cols) < n * std::max<std::size_t>(gcd(rows, cols), 1)) {
    throw invalid_input(message("with strides of ", out.row_stride(), " and ", out.col_stride(),
                                ", cells of the matrix to fill share their memory"));
  }
  if (!settings.along.empty())
    throw invalid_input("solve_into has no place for sums: use solve, and its sums()");
  if (settings.paths)
    throw invalid_input("solve_into has no place for paths: use solve, and its predecessors()");
}

template <weight_type T>
void check_table(const table_view<T>& out, std::size_t rows, std::size_t cols,
                 const options& settings) {
  const auto check = [&](auto cells, std::size_t count, std::string_view name) {
    const bool is_right = count * rows * cols == 0
                              ? cells.rows() * cells.cols() == 0
                              : cells.rows() == count * rows && cells.cols() == cols &&
                                    cells.data() != nullptr &&
                                    (cols == 1 || cells.col_stride() == 1) &&
                                    (cells.rows() == 1 ||
                                     std::cmp_greater_equal(magnitude(cells.row_stride()), cols));
    if (!is_right) {
      throw invalid_input(message("the table's ", name, " must be ", count * rows, " x ", cols,
                                  ", with contiguous rows that do not overlap"));
    }
  };
  check(out.distances, 1, "distances");
  check(out.predecessors, settings.paths ? 1 : 0, "predecessors");
  check(out.sums, settings.along.size(), "sums");
}

} // namespace apsp::detail
