#pragma once

// The product of views of any shape, on the micro-kernel.

#include <apsp/simd/micro_kernel.hpp>
#include <apsp/simd/sweep.hpp>

namespace apsp::detail {

/// c = best of c and a ⊗ b, for views with contiguous rows. `c` may overlap a factor when the other
/// is closed: each element read is then the old value or a better true one, and either will do.
/// To be replaced, it must overlap neither. A factor that has no path at all is skipped.
template <class S, weight_type T>
[[gnu::noinline]] void product(isa set, matrix_view<T> c, const_view<T> a, const_view<T> b,
                               write_mode mode = write_mode::improve) {
  set = fitting<T>(set, c.cols());
  if (set == isa::scalar || a.cols() == 0 || 2 * c.rows() < tile_rows) {
    for (std::size_t i = 0; mode == write_mode::replace && i < c.rows(); ++i)
      fill(c.row(i), c.cols(), S::template none<T>);
    return sweep<S>(set, c, a, b);
  }
  const std::size_t passes = ceil_div(a.cols(), micro_kernel<S, T>::max_depth);
  for (std::size_t pass = 0; pass < passes; ++pass, mode = write_mode::improve) {
    const index_range depth{pass * a.cols() / passes, (pass + 1) * a.cols() / passes};
    if (mode == write_mode::improve && has_no_path<S>(b.slice_rows(depth))) continue;
    dispatch<micro_kernel<S, T>>(set, c, a.slice_cols(depth), b.slice_rows(depth), mode);
  }
}

} // namespace apsp::detail
