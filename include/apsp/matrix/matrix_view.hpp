#pragma once

#include <apsp/core/compiler.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>

namespace apsp {

/// The indices from `first` up to, but not including, `last`.
struct index_range {
  std::size_t first = 0;
  std::size_t last = 0;

  [[nodiscard]] constexpr std::size_t size() const noexcept { return last - first; }
  [[nodiscard]] constexpr bool contains(std::size_t i) const noexcept {
    return first <= i && i < last;
  }
  friend constexpr bool operator==(index_range, index_range) = default;
};

/// A matrix in somebody else's memory. Strides count elements and may be negative.
template <class T>
class matrix_view {
public:
  using value_type = std::remove_const_t<T>;

  constexpr matrix_view() = default;

  /// A contiguous row-major matrix.
  constexpr matrix_view(T* data, std::size_t rows, std::size_t cols) noexcept
      : matrix_view(data, rows, cols, static_cast<std::ptrdiff_t>(cols)) {}

  constexpr matrix_view(T* data, std::size_t rows, std::size_t cols, std::ptrdiff_t row_stride,
                        std::ptrdiff_t col_stride = 1) noexcept
      : data_(data), rows_(rows), cols_(cols), row_stride_(row_stride), col_stride_(col_stride) {}

  template <class U>
    requires(std::same_as<const U, T> && !std::same_as<U, T>)
  constexpr matrix_view(matrix_view<U> other) noexcept
      : matrix_view(other.data(), other.rows(), other.cols(), other.row_stride(),
                    other.col_stride()) {}

  [[nodiscard]] constexpr T* data() const noexcept { return data_; }
  [[nodiscard]] constexpr std::size_t rows() const noexcept { return rows_; }
  [[nodiscard]] constexpr std::size_t cols() const noexcept { return cols_; }
  [[nodiscard]] constexpr std::ptrdiff_t row_stride() const noexcept { return row_stride_; }
  [[nodiscard]] constexpr std::ptrdiff_t col_stride() const noexcept { return col_stride_; }

  /// Whether its columns are contiguous, and its rows are not.
  [[nodiscard]] constexpr bool is_column_major() const noexcept {
    return row_stride_ == 1 && col_stride_ != 1;
  }

  /// The first element of row `i`.
  [[nodiscard]] constexpr T* row(std::size_t i) const noexcept {
    return data_ + static_cast<std::ptrdiff_t>(i) * row_stride_;
  }

  constexpr T& operator()(std::size_t i, std::size_t j) const noexcept {
    return row(i)[static_cast<std::ptrdiff_t>(j) * col_stride_];
  }

  [[nodiscard]] constexpr matrix_view slice(index_range rows, index_range cols) const noexcept {
    return {row(rows.first) + static_cast<std::ptrdiff_t>(cols.first) * col_stride_, rows.size(),
            cols.size(), row_stride_, col_stride_};
  }
  [[nodiscard]] constexpr matrix_view slice_rows(index_range rows) const noexcept {
    return slice(rows, {0, cols_});
  }
  [[nodiscard]] constexpr matrix_view slice_cols(index_range cols) const noexcept {
    return slice({0, rows_}, cols);
  }
  [[nodiscard]] constexpr matrix_view transposed() const noexcept {
    return {data_, cols_, rows_, col_stride_, row_stride_};
  }

private:
  T* data_ = nullptr;
  std::size_t rows_ = 0;
  std::size_t cols_ = 0;
  std::ptrdiff_t row_stride_ = 0;
  std::ptrdiff_t col_stride_ = 1;
};

namespace detail {

/// A read-only argument that takes its `T` from the other arguments.
template <class T>
using const_view = std::type_identity_t<matrix_view<const T>>;

/// A short run by vector stores, and the rest by memmove, which is as wide as the CPU at any -O and
/// -march.
template <class T>
[[gnu::noinline]] void fill(T* cells, std::size_t count, std::type_identity_t<T> value) {
  constexpr std::size_t seed = 256;
  constexpr std::size_t cached = 1024;
  constexpr std::size_t lanes = 64 / sizeof(T);
  T line[lanes];
  std::fill_n(line, lanes, value);
  std::size_t done = 0;
  for (; done < seed && done + lanes <= count; done += lanes)
    __builtin_memcpy(cells + done, line, sizeof line);
  for (; done < seed && done < count; ++done) cells[done] = value;
  while (done < count) {
    const std::size_t more = std::min(std::min(done, cached), count - done);
    std::copy_n(cells, more, cells + done);
    done += more;
  }
}

/// Fills whole rows of a matrix that we own, their padding included.
template <class T>
void fill_rows(matrix_view<T> rows, std::type_identity_t<T> value) {
  fill(rows.data(), rows.rows() * static_cast<std::size_t>(rows.row_stride()), value);
}

template <class T>
void fill_diagonal(matrix_view<T> square, std::type_identity_t<T> value) {
  for (std::size_t i = 0; i < square.rows(); ++i) square.row(i)[i] = value;
}

/// Whether the rows follow one another, with nothing between.
template <class T>
bool is_gapless(const matrix_view<T>& m) {
  return m.col_stride() == 1 && m.row_stride() == static_cast<std::ptrdiff_t>(m.cols());
}

/// A call of memmove would cost more than a short row does.
template <class T>
void copy_row(const T* from, std::size_t count, T* to) {
  constexpr std::size_t piece = std::max<std::size_t>(16 / sizeof(T), 1);
  if (count < piece || count > 8 * piece) return void(std::copy_n(from, count, to));
  for (std::size_t next = 0; next < count; next += piece) {
    const std::size_t j = std::min(next, count - piece); // the last piece overlaps
    __builtin_memmove(to + j, from + j, piece * sizeof(T));
  }
}

template <class T>
[[gnu::noinline]] void copy_strided(const_view<T> from, matrix_view<T> to) {
  if (from.is_column_major() && to.is_column_major()) {
    from = from.transposed();
    to = to.transposed();
  }
  // Where the layouts differ, a band of rows goes together, so that no cache line is fetched twice.
  constexpr std::size_t band = 32;
  const bool alike = from.col_stride() == 1 && to.col_stride() == 1;
  for (std::size_t first = 0; first < to.rows(); first += alike ? 1 : band) {
    if (alike) copy_row(from.row(first), to.cols(), to.row(first));
    for (std::size_t j = 0; !alike && j < to.cols(); ++j) {
      for (std::size_t i = first; i < std::min(to.rows(), first + band); ++i) to(i, j) = from(i, j);
    }
  }
}

/// The shape of `to` says how much is copied.
template <class T>
void copy(const const_view<T>& from, const matrix_view<T>& to) {
  if (!is_gapless(from) || !is_gapless(to) || from.cols() != to.cols())
    return copy_strided(from, to);
  std::copy_n(from.data(), to.rows() * to.cols(), to.data());
}

/// Contiguous rows that start where those of `m` do, of a type that is no larger.
template <class Cell, class T>
matrix_view<Cell> reinterpreted(matrix_view<T> m) {
  constexpr std::ptrdiff_t own = sizeof(T), other = sizeof(Cell);
  return {reinterpret_cast<Cell*>(m.data()), m.rows(), m.cols(), m.row_stride() * own / other};
}

/// The memory of a matrix that we own, its padding included.
template <class T>
std::span<std::byte> bytes_of(matrix_view<T> rows) {
  const auto stride = static_cast<std::size_t>(rows.cols() > 0 ? rows.row_stride() : 0);
  return std::as_writable_bytes(std::span(rows.data(), rows.rows() * stride));
}

/// Piece `i` of [0, total) cut every `step` indices.
constexpr index_range nth_piece(std::size_t i, std::size_t step, std::size_t total) {
  return {std::min(total, i * step), std::min(total, (i + 1) * step)};
}

} // namespace detail
} // namespace apsp
