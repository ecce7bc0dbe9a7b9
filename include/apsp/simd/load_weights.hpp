#pragma once

#include <apsp/core/memory.hpp>
#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

namespace apsp::detail {

template <weight_type Cell, weight_type T>
struct narrowing_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const matrix_view<const T>& from,
                                         const matrix_view<Cell>& to) {
    constexpr std::size_t count = lane_count<T, Bytes>;
    using weights = vec<T, count>;
    using cells = vec<Cell, count>;
    const std::size_t width = to.cols();
    const weights heaviest = static_cast<T>(infinity<Cell>) - weights{};
    weights w;
    for (std::size_t i = 0; i < to.rows(); ++i) {
      const T* const source = from.row(i);
      Cell* const target = to.row(i);
      for (std::size_t next = 0; next < width; next += count) {
        const std::size_t j = std::min(next, width - count); // the last vector overlaps
        load(w, source + j);
        w = w < heaviest ? w : heaviest;
        store(target + j, __builtin_convertvector(w, cells));
      }
    }
  }
};

/// Copies weights that are not negative. One too heavy for a narrower `Cell` saturates.
template <weight_type Cell, weight_type T>
void load_weights(isa set, const matrix_view<const T>& from, const matrix_view<Cell>& to) {
  if constexpr (std::same_as<Cell, T>) {
    copy(from, to);
  } else {
    dispatch<narrowing_routine<Cell, T>>(fitting<T>(set, to.cols()), from, to);
  }
}

} // namespace apsp::detail
