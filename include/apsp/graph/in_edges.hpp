#pragma once

#include <apsp/graph/adjacency.hpp>
#include <apsp/graph/edge_source.hpp>

namespace apsp::detail {

/// An edge as its head sees it, with the caller's own weight and number.
template <weight_type T>
struct in_edge {
  vertex from;
  T weight;
  std::size_t number;
};

/// The edges into each vertex, without self-loops. A matrix is read in place.
template <weight_type T>
class in_edges {
public:
  [[gnu::cold]] explicit in_edges(const edge_source<T>& edges) : matrix_(edges.matrix()) {
    if (matrix_.rows() > 0) return;
    lists_ = {edges.vertices(), [&](const auto& add) {
                edges.for_each_numbered([&](edge<T> e, std::size_t number) {
                  if (e.from != e.to) add(e.to, e.from, {e.weight, number});
                });
              }};
  }

  /// It stops when `visit` returns false.
  template <std::predicate<in_edge<T>> Visit>
  void for_each(vertex v, const Visit& visit) const {
    const std::size_t n = matrix_.rows();
    for (std::size_t i = 0, count = n > 0 ? n : lists_[v].size(); i < count; ++i) {
      const arc<numbered> a =
          n > 0 ? arc<numbered>{static_cast<vertex>(i), {matrix_(i, v), i * n + v}} : lists_[v][i];
      if (a.other == v || a.weight.weight == infinity<T>) continue;
      if (!visit(in_edge<T>{a.other, a.weight.weight, a.weight.number})) return;
    }
  }

private:
  struct numbered {
    T weight;
    std::size_t number;
  };

  matrix_view<const T> matrix_;
  adjacency<numbered> lists_;
};

} // namespace apsp::detail
