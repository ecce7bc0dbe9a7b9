#pragma once

// Graphs of one block, on which a pass to check the weights would cost as much as solving them.
// They are checked as they are loaded instead; anything unusual then takes the usual way in.
//
// Read as unsigned integers, non-negative weights keep their order, and negative ones and NaN come
// after infinity. So one maximum finds the heaviest weight and shows whether all are plain.

#include <apsp/methods/blocked.hpp>

#include <bit>

namespace apsp::detail {

inline constexpr std::size_t most_small_vertices = 128;

template <weight_type T>
using weight_bits = std::make_unsigned_t<integer_of_size<sizeof(T)>>;

template <weight_type T>
inline constexpr auto infinite_bits = std::bit_cast<weight_bits<T>>(infinity<T>);

/// Fills the padded rows of `d` from a list, or from `rows` if there are any.
template <weight_type T>
struct small_load_routine {
  using bits = weight_bits<T>;

  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const matrix_view<const T>& rows,
                                         const std::span<const edge<T>>& list,
                                         const matrix_view<T>& padded, bits* largest) {
    constexpr std::size_t count = lane_count<T, Bytes>;
    using V = vec<bits, count>;
    const matrix_view<T> d = padded;
    const std::size_t n = d.rows();
    const V none = infinite_bits<T> - V{};
    for (T *cell = d.data(), *end = d.row(n); cell != end; cell += count) store(cell, none);

    V top{}, w;
    for (std::size_t next = 0; next < rows.cols(); next += count) {
      const std::size_t j = std::min(next, n - count); // the last vector overlaps
      for (std::size_t i = 0; i < n; ++i) {
        load(w, rows.row(i) + j);
        store(d.row(i) + j, w);
        w = w == none ? V{} : w;
        top = top > w ? top : w;
      }
    }
    bits most = fold<fold_by::max>(top);
    for (const edge<T>& e : list) {
      T& cell = d.row(e.from)[e.to];
      most = std::max(most, std::bit_cast<bits>(e.weight));
      cell = std::bit_cast<T>(std::min(std::bit_cast<bits>(cell), std::bit_cast<bits>(e.weight)));
    }
    fill_diagonal(d, 0);
    *largest = most;
  }
};

/// Floyd-Warshall on up to eight padded rows that each fill a register, where they stay.
template <weight_type T>
struct eight_rows_routine {
  static constexpr std::size_t side = 8;

  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(T* cells, std::size_t n) {
    using L = lanes<shortest_path, T, Bytes>;
    if constexpr (L::count == side) {
      constexpr std::size_t stride = padded_width<T>(side);
      typename L::type best[side], from_k;
      T* rows[side];
#pragma GCC unroll 8
      for (std::size_t i = 0; i < side; ++i)
        load(best[i], rows[i] = cells + (i < n ? i * stride : 0));
      for (std::size_t k = 0; k < n; ++k) {
        load(from_k, cells + k * stride);
#pragma GCC unroll 8
        for (std::size_t i = 0; i < side; ++i) {
          L::relax(best[i], rows[i][k], from_k);
          store(rows[i], best[i]);
        }
      }
    }
  }
};

/// Loads and accepts the weights of an unchecked problem, unless they need a closer look.
template <weight_type T>
bool load_small(problem<T>& input, matrix_view<T> d) {
  const edge_source<T>& edges = input.edges();
  if (edges.list().empty() && (!edges.has_rows() || edges.matrix().rows() == 0)) return false;
  weight_bits<T> largest = 0;
  dispatch<small_load_routine<T>>(fitting<T>(input.isa(), d.rows()), edges.matrix(), edges.list(),
                                  d, &largest);
  if (largest >= infinite_bits<T>) return false;
  // Bounds will do for a survey: no method bids here, and the exit only asks what might overflow.
  input.accept({edges.stored(), 0, std::bit_cast<T>(largest)});
  return true;
}

/// For an unchecked problem with at most `most_small_vertices` vertices.
template <weight_type T>
solution<T> solve_small(problem<T>& input) {
  const std::size_t n = input.vertices();
  solution<T> found{{{one_block(n), one_block(n)}}, kernels::tuned::name};
  if (n == 0) return found;
  block_matrix<T>& matrix = found.distances.cells;
  if (!load_small(input, matrix.panel(0))) {
    input.check();
    matrix = weight_matrix<T>(input, one_block(n));
  }
  constexpr std::size_t side = eight_rows_routine<T>::side;
  if (n <= side && side * sizeof(T) <= vector_bytes(input.isa())) {
    dispatch<eight_rows_routine<T>>(fitting<T>(input.isa(), side), matrix.panel(0).data(), n);
  } else {
    kernels::tuned().diagonal(step<T>({&input.crew(), 0}, 0), matrix.panel(0));
  }
  return found;
}

} // namespace apsp::detail
