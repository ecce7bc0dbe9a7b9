#pragma once

// HBAPSPUS (Prihozhy and Karasik, 2023): a kernel for each kind of block.
//
// D0, C1 and C2 grow their block by one vertex k at a time. One pass relaxes what is there through
// vertex k - 1 and computes the column or row of k; a closing pass relaxes through the last vertex.
// Against the papers' listings: that pass runs once, it uses the last vertex, and C2's k runs to
// the last vertex too.

#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/schedule/step.hpp>
#include <apsp/simd/extension.hpp>
#include <apsp/simd/transpose.hpp>

#include <string_view>

namespace apsp::detail {

/// Gathers the columns of a square block into contiguous arrays, a cache line's worth at a time.
template <weight_type T>
class column_reader {
public:
  column_reader(isa set, matrix_view<const T> block)
      : isa_(set), block_(block), gathered_(width, block.rows()) {}

  /// It lasts until the next call.
  const T* down_to_diagonal(std::size_t k) {
    if (!band_.contains(k)) {
      band_ = nth_piece(k / width, width, block_.cols());
      transpose(isa_, block_.slice_cols(band_),
                gathered_.view().slice({0, band_.size()}, {0, band_.last}));
    }
    return gathered_.view().row(k - band_.first);
  }

private:
  static constexpr std::size_t width = cache_line / sizeof(T);

  isa isa_;
  matrix_view<const T> block_;
  scratch_matrix<T> gathered_;
  index_range band_;
};

} // namespace apsp::detail

namespace apsp::kernels {

struct heterogeneous {
  static constexpr std::string_view name = "heterogeneous";

  /// D0US. Threads share out the rows, each with a copy of the new row, merged afterwards.
  template <weight_type T, class S>
  void diagonal(const step<T, S>& s, matrix_view<T> d) const {
    constexpr std::size_t cells_per_thread = 1 << 16;
    const detail::work_meter work = meter_of(s);
    const std::size_t n = d.rows();
    const detail::scratch_matrix<T> scratch(1 + work.threads->size(), n);
    T* const previous = scratch.view().row(0);
    detail::column_reader<T> columns(work.threads->isa(),
                                     d); // step k is the first to change column k
    for (std::size_t k = 1; k < n; ++k) {
      const std::size_t parts =
          std::clamp<std::size_t>(k * k / cells_per_thread, 1, work.threads->size());
      const matrix_view<T> new_rows = scratch.view().slice({1, 1 + parts}, {0, k});
      std::copy_n(d.row(k - 1), k, previous);
      const T* const edges_in = columns.down_to_diagonal(k);
      work.threads->for_each(parts, [&](std::size_t part, std::size_t /*worker*/) {
        const index_range rows = detail::nth_piece(part, detail::ceil_div(k, parts), k);
        std::copy_n(d.row(k), k, new_rows.row(part));
        extend<true, true>(s, {.rows = d.slice(rows, {0, k}),
                               .to_previous = d.slice(rows, {k - 1, k}),
                               .from_previous = previous,
                               .to_new = d.slice(rows, {k, k + 1}),
                               .edges_in = edges_in,
                               .from_new = new_rows.row(part),
                               .edges_out = d.row(k) + rows.first});
      });
      const T unit = S::template unit<T>;
      for (std::size_t part = 0; part < parts; ++part) {
        s.sweep(d.slice({k, k + 1}, {0, k}), {&unit, 1, 1}, new_rows.slice_rows({part, part + 1}));
      }
      work.report(3 * k * k);
    }
    close_through_last(s, d, d, d);
  }

  /// C1US
  template <weight_type T, class S>
  void column(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> d) const {
    detail::column_reader<T> columns(meter_of(s).threads->isa(), d);
    for (std::size_t k = 1; k < d.rows(); ++k) {
      extend<true, false>(s, {.rows = c.slice_cols({0, k}),
                              .to_previous = c.slice_cols({k - 1, k}),
                              .from_previous = d.row(k - 1),
                              .to_new = c.slice_cols({k, k + 1}),
                              .edges_in = columns.down_to_diagonal(k)});
    }
    close_through_last(s, c, c, d);
  }

  /// C2US. A piece of a block has short rows far apart, so it is worked on in a compact copy.
  template <weight_type T, class S>
  void row(const step<T, S>& s, matrix_view<T> piece, matrix_view<const T> d) const {
    const detail::scratch_matrix<T> compact(piece.rows(), piece.cols());
    const matrix_view<T> c = compact.view();
    detail::column_reader<T> columns(meter_of(s).threads->isa(), d);
    detail::copy(piece, c);
    for (std::size_t k = 1; k < d.rows(); ++k) {
      extend<false, true>(s, {.rows = c.slice_rows({0, k}),
                              .to_previous = {columns.down_to_diagonal(k - 1), k, 1},
                              .from_previous = c.row(k - 1),
                              .from_new = c.row(k),
                              .edges_out = d.row(k)});
    }
    close_through_last(s, c, d, c);
    detail::copy(c, piece);
  }

  template <weight_type T, class S>
  void peripheral(const step<T, S>& s, matrix_view<T> c, matrix_view<const T> a,
                  matrix_view<const T> b) const {
    s.product(c, a, b);
  }

private:
  template <bool NewColumn, bool NewRow, weight_type T, class S>
  static void extend(const step<T, S>& s, const detail::extension<T>& pass) {
    detail::dispatch<detail::extension_routine<S, T, NewColumn, NewRow>>(
        detail::fitting<T>(meter_of(s).threads->isa(), pass.rows.cols()), pass);
  }

  template <weight_type T, class S>
  static void close_through_last(const step<T, S>& s, matrix_view<T> c, detail::const_view<T> a,
                                 detail::const_view<T> b) {
    const index_range last{a.cols() - 1, a.cols()};
    s.sweep(c, a.slice_cols(last), b.slice_rows(last));
  }
};

} // namespace apsp::kernels
