#pragma once

#include <apsp/entry/problem.hpp>
#include <apsp/graph/numbering.hpp>

#include <vector>

namespace apsp::detail {

/// Breadth-first search that appends the vertices it reaches to `order`, up to a size of `most`.
template <weight_type T>
[[gnu::noinline]] void grow_ball(const out_edges<T>& out, vertex seed, std::size_t most,
                                 std::vector<vertex>& order, std::vector<std::uint8_t>& taken) {
  if (std::exchange(taken[seed], 1) != 0) return;
  order.push_back(seed);
  for (std::size_t i = order.size() - 1; i < order.size() && order.size() < most; ++i) {
    out.for_each(order[i], [&](vertex v, T /*w*/) {
      if (order.size() < most && std::exchange(taken[v], 1) == 0) order.push_back(v);
    });
  }
}

/// An order in which each run of `batch` vertices is a few small balls, and the runs spread
/// across the graph as a breadth-first search does.
template <weight_type T>
numbering nearby_order(const out_edges<T>& out, std::size_t batch) {
  const std::size_t n = out.vertices();
  std::vector<vertex> spreading, order;
  std::vector<std::uint8_t> taken(n);
  for (vertex v = 0; v < n; ++v) grow_ball(out, v, n, spreading, taken);
  taken.assign(n, 0);
  for (const vertex seed : spreading)
    grow_ball(out, seed, round_up(order.size() + 1, batch), order, taken);
  return numbering(std::move(order));
}

/// Produces the reduced edges between the positions of `order`, by target.
template <weight_type T>
auto incoming(const problem<T>& input, const numbering& order) {
  return [&input, &order, &out = input.out()](const auto& add) {
    for (vertex u = 0; u < out.vertices(); ++u) {
      out.for_each(u, [&, from = order.position(u)](vertex v, T w) {
        if (u != v) add(order.position(v), from, input.reduced(u, v, w));
      });
    }
  };
}

} // namespace apsp::detail
