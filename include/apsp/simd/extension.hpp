#pragma once

// The inner loops of graph extension, which adds one vertex at a time to a closed graph. In one
// pass over the rows they finish the previous vertex and start the new one.

#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

namespace apsp::detail {

/// For each row i of `rows`, and each j in it:
///
///     rows(i, j)       ⊕= to_previous[i] ⊗ from_previous[j]
///     to_new(i, 0)     ⊕= rows(i, j) ⊗ edges_in[j]            if there is a new column
///     from_new[j]      ⊕= edges_out[i] ⊗ rows(i, j)           if there is a new row
template <weight_type T>
struct extension {
  matrix_view<T> rows;
  matrix_view<const T> to_previous; // one column
  const T* from_previous;
  matrix_view<T> to_new = {}; // one column
  const T* edges_in = nullptr;
  T* from_new = nullptr;
  const T* edges_out = nullptr;
};

template <class S, weight_type T, bool NewColumn, bool NewRow>
struct extension_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const extension<T>& given) {
    const extension<T> pass = given; // a copy, which no store can change
    // Rows go in fours, which share the loads and stores of the three vectors.
    std::size_t i = 0;
    for (; Bytes != one_lane && i + 4 <= pass.rows.rows(); i += 4) extend<Bytes, 4>(pass, i);
    for (; i < pass.rows.rows(); ++i) extend<Bytes, 1>(pass, i);
  }

private:
  /// What a few rows keep in registers.
  template <class L, std::size_t Rows>
  struct row_group {
    T* cells[Rows];
    T to_previous[Rows];
    T edge_out[Rows];
    typename L::type to_new[Rows];

    [[gnu::always_inline]] void relax_at(const extension<T>& pass, std::size_t j) {
      typename L::type from_previous, edges_in, from_new, cell;
      load(from_previous, pass.from_previous + j);
      if constexpr (NewColumn) load(edges_in, pass.edges_in + j);
      if constexpr (NewRow) load(from_new, pass.from_new + j);
#pragma GCC unroll 4
      for (std::size_t r = 0; r < Rows; ++r) {
        load(cell, cells[r] + j);
        L::relax(cell, to_previous[r], from_previous);
        store(cells[r] + j, cell);
        if constexpr (NewColumn) L::relax(to_new[r], cell, edges_in);
        if constexpr (NewRow) L::relax(from_new, edge_out[r], cell);
      }
      if constexpr (NewRow) store(pass.from_new + j, from_new);
    }
  };

  template <std::size_t Bytes, std::size_t Rows>
  [[gnu::always_inline]] static void extend(const extension<T>& pass, std::size_t first) {
    using L = lanes<S, T, Bytes>;
    row_group<L, Rows> group;
#pragma GCC unroll 4
    for (std::size_t r = 0; r < Rows; ++r) {
      group.cells[r] = pass.rows.row(first + r);
      group.to_previous[r] = *pass.to_previous.row(first + r);
      if constexpr (NewColumn) L::clear(group.to_new[r]);
      if constexpr (NewRow) group.edge_out[r] = pass.edges_out[first + r];
    }
    const std::size_t last = pass.rows.cols() - L::count;
    for (std::size_t j = 0; j < last; j += L::count) group.relax_at(pass, j);
    group.relax_at(pass, last); // it may overlap the one before
    if constexpr (NewColumn) {
#pragma GCC unroll 4
      for (std::size_t r = 0; r < Rows; ++r) {
        T& cell = *pass.to_new.row(first + r);
        cell = relaxed<S>(cell, S::template unit<T>, L::reduce(group.to_new[r]));
      }
    }
  }
};

} // namespace apsp::detail
