#pragma once

#include <apsp/entry/problem.hpp>
#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/pipe/row.hpp>

namespace apsp::detail {

/// Memory for rows, or for panels, with whatever a problem asks for beside the distances.
template <weight_type T>
class scratch_block {
public:
  /// It keeps its memory while the shape stays the same.
  template <class S>
  [[gnu::noinline]] row_block<T> sized(const problem<T, S>& input, std::size_t rows,
                                       std::size_t cols) {
    if (distances_.view().rows() != rows || distances_.view().cols() != cols) {
      distances_ = {};
      if (input.wants_paths()) predecessors_ = {rows, cols};
      if (input.sum_count() > 0) sums_ = {rows * input.sum_count(), cols};
      distances_ = {rows, cols}; // last, since an allocation may fail
    }
    return {{distances_.view(), predecessors_.view(), sums_.view()}};
  }

private:
  scratch_matrix<T> distances_;
  scratch_matrix<std::int32_t> predecessors_;
  scratch_matrix<double> sums_;
};

} // namespace apsp::detail
