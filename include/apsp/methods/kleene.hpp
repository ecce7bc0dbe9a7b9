#pragma once

// Kleene's recursive closure, in place (D'Alberto and Nicolau's R-Kleene). Split the vertices in
// two; close one half, and pass it through the rest; then the other. It is all products, whose
// operands shrink until they fit each cache in turn.

#include <apsp/methods/blocked.hpp>
#include <apsp/schedule/products.hpp>

namespace apsp {

/// The recursion halves the list of `blocks`, and ends at a single one.
struct kleene {
  static constexpr std::string_view name = "kleene";

  partition blocks = {};
};

namespace detail {

template <class S, weight_type T>
void close_recursively(work_meter work, matrix_view<T> m, const partition& sizes,
                       index_range blocks) {
  const index_range first = sizes[blocks.first];
  if (blocks.size() == 1) return kernels::tuned().diagonal(step<T, S>(work), m.slice(first, first));
  const cutter cut(sizes, sizeof(T), work.threads->size(), 1);
  const auto eliminate = [&](index_range half, index_range other_half) {
    const index_range a{sizes[half.first].first, sizes[half.last - 1].last};
    const index_range b{sizes[other_half.first].first, sizes[other_half.last - 1].last};
    close_recursively<S>(work, m, sizes, half); // AA = AA*
    for_each_in_cross(*work.threads, cut, b, {}, a, [&](index_range rows, index_range cols) {
      multiply_piece<S>(work, m, m, rows, cols, a); // BA = BA ⊗ AA, and AB = AA ⊗ AB
    });
    multiply_grid<S>(work, m, m, cut_grid(cut, b, b), a); // BB ⊕= BA ⊗ AB
  };
  const std::size_t middle = blocks.first + blocks.size() / 2;
  eliminate({blocks.first, middle}, {middle, blocks.last});
  eliminate({middle, blocks.last}, {blocks.first, middle});
}

template <weight_type T, class S>
prepared<T> prepare(const kleene& method, problem<T, S>& input, const request<T>& wanted) {
  const partition blocks = choose_partition<kernels::tuned>(input, method.blocks);
  prepared<T> made = weight_rows(method.name, input, wanted);
  if (blocks.blocks() > 0)
    close_recursively<S>(input.closure_meter(), made.rows, blocks, {0, blocks.blocks()});
  return made;
}

} // namespace detail
} // namespace apsp
