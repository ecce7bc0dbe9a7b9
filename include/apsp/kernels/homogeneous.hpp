#pragma once

#include <apsp/schedule/step.hpp>

#include <string_view>

namespace apsp::kernels {

/// BCUS (Prihozhy and Karasik, 2023): one loop nest, k outermost, for all four kinds of block.
struct homogeneous {
  static constexpr std::string_view name = "homogeneous";

  /// Row k does not change in step k, so the other rows can be shared out.
  template <weight_type T, class S>
  void diagonal(const step<T, S>& s, matrix_view<T> d) const {
    constexpr std::size_t cells_per_thread = 1 << 16;
    const detail::work_meter work = meter_of(s);
    const std::size_t n = d.rows();
    if (n * n < 2 * cells_per_thread) return s.sweep(d, d, d);
    const std::size_t parts = std::min(work.threads->size(), n * n / cells_per_thread);
    for (std::size_t k = 0; k < n; ++k) {
      const index_range pivot{k, k + 1};
      work.threads->for_each(parts, [&](std::size_t part, std::size_t /*worker*/) {
        const auto [first, last] = detail::nth_piece(part, detail::ceil_div(n, parts), n);
        for (const index_range rows :
             {index_range{first, std::min(last, k)}, index_range{std::max(first, k + 1), last}}) {
          if (rows.first < rows.last)
            s.sweep(d.slice_rows(rows), d.slice(rows, pivot), d.slice_rows(pivot));
        }
      });
      work.report(n * n);
    }
  }

  template <weight_type T, class S>
  void column(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> d) const {
    s.sweep(c, c, d);
  }

  template <weight_type T, class S>
  void row(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> d) const {
    s.sweep(c, d, c);
  }

  template <weight_type T, class S>
  void peripheral(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> a,
                  matrix_view<const T> b) const {
    s.sweep(c, a, b);
  }
};

} // namespace apsp::kernels
