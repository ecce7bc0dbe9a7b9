#pragma once

#include <apsp/core/options.hpp>
#include <apsp/core/weight.hpp>
#include <apsp/matrix/matrix_view.hpp>

#include <span>
#include <string_view>

namespace apsp {

/// The predecessor of a source itself, and of a vertex that it cannot reach.
inline constexpr std::int32_t no_predecessor = -1;

/// Everything about one source, indexed by target, or by a place in the list of targets if there is
/// one. The spans last until the callback returns.
template <weight_type T>
struct row {
  std::size_t source;
  std::span<const T> distances;
  std::span<const std::int32_t> predecessors; ///< empty unless paths were asked for
  matrix_view<const double> sums = {};        ///< a row for each list of `options::along`
};

/// How a result was computed.
struct run_info {
  std::string_view method;
  apsp::isa isa;
  /// The threads at the method's disposal; a small graph leaves some asleep.
  std::size_t threads;
};

/// Matrices with a row for each source and a column for each target. Their rows are contiguous, and
/// those that are not wanted are empty.
template <weight_type T>
struct table_view {
  matrix_view<T> distances = {};
  matrix_view<std::int32_t> predecessors = {};
  /// One matrix below another, each as high as `distances`.
  matrix_view<double> sums = {};
};

namespace detail {

template <weight_type T>
struct row_block : table_view<T> {
  using table_view<T>::distances, table_view<T>::predecessors, table_view<T>::sums;

  [[nodiscard]] std::size_t sum_count() const noexcept {
    return sums.rows() == 0 ? 0 : sums.rows() / distances.rows();
  }
  [[nodiscard]] matrix_view<double> sum(std::size_t k) const noexcept {
    return sums.slice_rows({k * distances.rows(), (k + 1) * distances.rows()});
  }

  /// Row `i` alone.
  [[nodiscard]] row_block one(std::size_t i) const noexcept {
    const auto between = static_cast<std::ptrdiff_t>(distances.rows()) * sums.row_stride();
    return {{distances.slice_rows({i, i + 1}),
             predecessors.slice_rows({i, i + 1}),
             {sums.row(i), sum_count(), sums.cols(), between}}};
  }

  /// Of a block of `one`.
  [[nodiscard]] row<T> as_row(std::size_t source) const noexcept {
    return {source,
            {distances.data(), distances.cols()},
            {predecessors.data(), predecessors.cols()},
            sums};
  }

  /// Likewise: a cell that has no predecessor.
  void set(std::size_t j, T distance, double sum) const noexcept {
    distances.data()[j] = distance;
    if (predecessors.cols() > 0) predecessors.data()[j] = no_predecessor;
    for (std::size_t k = 0; k < sums.rows(); ++k) sums.row(k)[j] = sum;
  }
};

} // namespace detail
} // namespace apsp
