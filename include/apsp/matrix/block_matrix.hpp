#pragma once

#include <apsp/matrix/partition.hpp>
#include <apsp/matrix/scratch_matrix.hpp>

#include <utility>
#include <vector>

namespace apsp {

/// A matrix stored as blocks of any sizes, each contiguous, row-major and aligned row by row.
///
/// The blocks of one column follow one another and form a *panel*, so a run of blocks down a
/// column is one view as well.
template <class T>
class block_matrix {
public:
  block_matrix() = default;

  /// The elements are left uninitialised.
  [[gnu::noinline]] block_matrix(partition rows, partition cols)
      : rows_(std::move(rows)), cols_(std::move(cols)), width_(padded_total()),
        cells_(width_ * rows_.total()) {
    if (cols_.blocks() > 1) index_columns();
  }

  block_matrix(matrix_view<const T> source, partition rows, partition cols)
      : block_matrix(std::move(rows), std::move(cols)) {
    check_shape(source);
    for (std::size_t j = 0; j < cols_.blocks(); ++j)
      detail::copy(source.slice_cols(cols_[j]), panel(j));
  }

  void copy_to(matrix_view<T> target) const {
    check_shape(target);
    for (std::size_t j = 0; j < cols_.blocks(); ++j)
      detail::copy(panel(j), target.slice_cols(cols_[j]));
  }

  [[nodiscard]] const partition& rows() const noexcept { return rows_; }
  [[nodiscard]] const partition& cols() const noexcept { return cols_; }

  T& operator()(std::size_t i, std::size_t j) noexcept { return *address(i, j); }
  const T& operator()(std::size_t i, std::size_t j) const noexcept { return *address(i, j); }

  /// The elements in `rows` and `cols`; the columns must lie in one panel.
  [[nodiscard]] matrix_view<T> slice(index_range rows, index_range cols) noexcept {
    return view(rows, cols);
  }
  [[nodiscard]] matrix_view<const T> slice(index_range rows, index_range cols) const noexcept {
    return view(rows, cols);
  }

  [[nodiscard]] matrix_view<T> block(std::size_t i, std::size_t j) noexcept {
    return view(rows_[i], cols_[j]);
  }
  [[nodiscard]] matrix_view<const T> block(std::size_t i, std::size_t j) const noexcept {
    return view(rows_[i], cols_[j]);
  }

  [[nodiscard]] matrix_view<T> panel(std::size_t j) noexcept {
    return view({0, rows_.total()}, cols_[j]);
  }
  [[nodiscard]] matrix_view<const T> panel(std::size_t j) const noexcept {
    return view({0, rows_.total()}, cols_[j]);
  }

private:
  struct column {
    std::size_t offset;
    std::size_t stride;
  };

  [[nodiscard]] std::size_t stride(std::size_t j) const noexcept {
    return detail::padded_width<T>(cols_[j].size());
  }

  [[nodiscard]] std::size_t padded_total() const noexcept {
    std::size_t total = 0;
    for (std::size_t j = 0; j < cols_.blocks(); ++j) total += stride(j);
    return total;
  }

  [[gnu::noinline]] void index_columns() {
    columns_.resize(cols_.total());
    std::size_t offset = 0;
    for (std::size_t j = 0; j < cols_.blocks(); ++j) {
      const index_range range = cols_[j];
      const std::size_t step = stride(j);
      for (std::size_t c = 0; c < range.size(); ++c) columns_[range.first + c] = {offset + c, step};
      offset += step * rows_.total();
    }
  }

  [[nodiscard]] column locate(std::size_t j) const noexcept {
    return columns_.empty() ? column{j, width_} : columns_[j];
  }

  [[nodiscard]] T* address(std::size_t i, std::size_t j) const noexcept {
    const column c = locate(j);
    return cells_.data() + c.offset + i * c.stride;
  }

  [[nodiscard]] matrix_view<T> view(index_range rows, index_range cols) const noexcept {
    return {address(rows.first, cols.first), rows.size(), cols.size(),
            static_cast<std::ptrdiff_t>(locate(cols.first).stride)};
  }

  void check_shape(matrix_view<const T> other) const {
    if (other.rows() != rows_.total() || other.cols() != cols_.total()) {
      throw invalid_input(detail::message("the partitions cover ", rows_.total(), " x ",
                                          cols_.total(), " elements, but the matrix is ",
                                          other.rows(), " x ", other.cols()));
    }
  }

  partition rows_;
  partition cols_;
  std::size_t width_ = 0;       // of all panels, with their padding
  std::vector<column> columns_; // empty for a single panel
  detail::buffer<T> cells_;
};

} // namespace apsp
