#pragma once

#include <apsp/core/given_weight.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace apsp {

template <class T>
struct edge {
  std::uint32_t from;
  std::uint32_t to;
  T weight;

  friend bool operator==(const edge&, const edge&) = default;
};

namespace detail {

template <weight_type T>
class edge_source;

inline void check_vertex_count(std::size_t vertices) {
  if (vertices > max_vertices) {
    throw invalid_input(message("a graph has 0 to ", max_vertices, " vertices, not ",
                                static_cast<std::ptrdiff_t>(vertices)));
  }
}

} // namespace detail

/// A directed graph on the vertices 0 to n - 1, as a list of edges.
///
/// Self-loops and parallel edges are allowed. An edge of weight `infinity<T>` counts as absent.
/// A weight outside the range of `T` is an `invalid_input`.
template <weight_type T>
class graph {
public:
  using value_type = T;

  graph() = default;
  explicit graph(std::size_t vertices) : vertices_(vertices) {
    detail::check_vertex_count(vertices);
  }

  void add_edge(std::size_t from, std::size_t to, detail::given_weight<T> w) {
    detail::check_vertex(from, vertices_);
    detail::check_vertex(to, vertices_);
    sorted_ = sorted_ && (edges_.empty() || edges_.back().from <= from);
    edges_.push_back(
        {static_cast<detail::vertex>(from), static_cast<detail::vertex>(to), w.value()});
    extremes_.take(w.value());
  }

  /// Adds an edge each way.
  void add_undirected_edge(std::size_t a, std::size_t b, detail::given_weight<T> w) {
    add_edge(a, b, w);
    if (a != b) add_edge(b, a, w);
  }

  /// Replaces all edges from `from` to `to` by one, or by none if `w` is `infinity<T>`.
  void set_edge(std::size_t from, std::size_t to, detail::given_weight<T> weight) {
    const T w = weight.value();
    const auto joins = [&](const edge<T>& e) { return e.from == from && e.to == to; };
    detail::check_vertex(from, vertices_);
    detail::check_vertex(to, vertices_);
    const auto first = std::find_if(edges_.begin(), edges_.end(), joins);
    if (first != edges_.end()) {
      first->weight = w;
      if (w != infinity<T>) extremes_.take(w);
      edges_.erase(std::remove_if(w == infinity<T> ? first : first + 1, edges_.end(), joins),
                   edges_.end());
    } else if (w != infinity<T>) {
      add_edge(from, to, w);
    }
  }

  void reserve(std::size_t edges) { edges_.reserve(edges); }

  [[nodiscard]] std::size_t vertices() const noexcept { return vertices_; }
  /// In the order in which they were added.
  [[nodiscard]] std::span<const edge<T>> edges() const noexcept { return edges_; }

private:
  friend class detail::edge_source<T>;

  std::size_t vertices_ = 0;
  std::vector<edge<T>> edges_;
  bool sorted_ = true;               // by source, which lets threads share the list out
  detail::bit_extremes<T> extremes_; // of all weights it has held, which spares solves a pass
};

} // namespace apsp
