#pragma once

// Predecessors, recovered from finished distances: one mechanism for every method.
//
// Any tight edge has the right weight, but choosing freely among them can close a loop on a
// zero-weight cycle or on weights lost in rounding. So they are taken in an order that cannot:
//
//  1. an edge straight from the source;
//  2. an edge along which the distance strictly rises;
//  3. an edge from a vertex that already has its predecessor.
//
// One pass in vector lanes settles nearly all vertices, and the rest are attached one by one.
// If rounding defeats all three for some source, Dijkstra's algorithm builds that source's tree.

#include <apsp/graph/dijkstra.hpp>
#include <apsp/graph/numbering.hpp>
#include <apsp/pipe/row.hpp>
#include <apsp/simd/tight_edges.hpp>

#include <span>
#include <vector>

namespace apsp::detail {

/// Orders the values of a semiring.
template <class S>
struct best_first {
  template <weight_type T>
  struct key {
    T value;
    bool operator<(key other) const { return better<S>(value, other.value); }
    bool operator==(const key&) const = default;
  };
  template <weight_type T>
  key<T> operator()(T value) const {
    return {value};
  }
};

template <weight_type T, class S>
class path_finder {
public:
  /// `out` holds every edge that may be on a best path, between rows of a panel in `order`. If it
  /// has no rows, every path is one edge.
  path_finder(adjacency<T> out, const numbering& order, tie_rule<T> ties, isa set)
      : out_(std::move(out)), in_(out_.reversed()), order_(order), vertices_(out_.rows()),
        ties_(ties), isa_(set) {
    for (std::size_t p = 0; p < vertices_.size(); ++p)
      vertices_[p] = static_cast<std::int32_t>(order.vertex_at(p));
    // Most paths end in a light edge, and the search of a long list stops when all have one. In a
    // short list the last tight edge wins, which is then the one that Dijkstra's algorithm takes.
    for (std::size_t v = 0; v < in_.rows(); ++v) {
      const std::span<arc<T>> arcs = in_[v];
      if (arcs.size() <= 1024)
        std::sort(arcs.begin(), arcs.end(), [](arc<T> a, arc<T> b) { return a.weight < b.weight; });
    }
  }

  /// Fills `before`, which has the shape of `panel`, for the sources at these positions. Lanes past
  /// the sources hold "no path".
  void operator()(std::span<const vertex> sources, matrix_view<const T> panel,
                  matrix_view<std::int32_t> before) const {
    fill_rows(before, no_predecessor);
    if (out_.rows() == 0) return link_directly(sources, panel, before);
    std::vector<tree> trees;
    for (std::size_t lane = 0; lane < sources.size(); ++lane) {
      trees.push_back({this, sources[lane], panel.slice_cols({lane, lane + 1}),
                       before.slice_cols({lane, lane + 1})});
      trees.back().take_direct_edges();
    }
    std::vector<std::uint8_t> open_rows(panel.rows(), 1);
    if constexpr (is_shortest<S>) {
      dispatch<tight_edges_routine<T>>(isa_, in_, ties_, vertices_.data(), panel, before,
                                       open_rows.data());
    }
    std::vector<vertex> stack;
    for (vertex v = 0; v < panel.rows(); ++v) {
      if (open_rows[v] == 0) continue;
      for (tree& t : trees) {
        if (t.is_open(v)) t.attach(v, stack);
      }
    }
    for (tree& t : trees) t.finish();
  }

private:
  static void link_directly(std::span<const vertex> sources, matrix_view<const T> panel,
                            matrix_view<std::int32_t> before) {
    for (std::size_t v = 0; v < panel.rows(); ++v) {
      for (std::size_t lane = 0; lane < sources.size(); ++lane) {
        if (panel.row(v)[lane] != S::template none<T> && v != sources[lane])
          before.row(v)[lane] = static_cast<std::int32_t>(sources[lane]);
      }
    }
  }

  /// The predecessors of one source. While it is built, the source is its own predecessor.
  struct tree {
    const path_finder* finder;
    vertex source;
    matrix_view<const T> distances;
    matrix_view<std::int32_t> before;
    std::size_t waiting = 0;          // passed over, for want of an attached neighbour
    std::vector<vertex> falling = {}; // attached by an edge along which the distance fell

    [[nodiscard]] T distance(vertex v) const { return *distances.row(v); }
    [[nodiscard]] bool is_attached(vertex v) const { return *before.row(v) != no_predecessor; }
    [[nodiscard]] bool is_open(vertex v) const {
      return !is_attached(v) && distance(v) != S::template none<T>;
    }

    [[nodiscard]] bool is_tight(vertex u, T w, vertex v) const {
      const T value = extended<S>(distance(u), w);
      if (distance(v) == S::template none<T> || value == S::template none<T>) return false;
      return is_shortest<S> ? finder->ties_.is_tight(value, distance(v)) : value == distance(v);
    }

    void link(vertex u, vertex v) {
      *before.row(v) = finder->vertices_[u];
      if (better<S>(distance(v), distance(u))) falling.push_back(v);
    }

    /// Rule 1.
    void take_direct_edges() {
      link(source, source);
      for (const arc<T>& a : finder->out_[source]) {
        if (is_tight(source, a.weight, a.other)) link(source, a.other);
      }
    }

    /// Rule 3 for `v`, then for the earlier rows that were waiting for it.
    void attach(vertex v, std::vector<vertex>& stack) {
      const std::span<const arc<T>> arcs = finder->in_[v];
      std::size_t e = 0;
      while (e < arcs.size() &&
             !(is_attached(arcs[e].other) && is_tight(arcs[e].other, arcs[e].weight, v)))
        ++e;
      if (e == arcs.size()) {
        ++waiting;
        return;
      }
      link(arcs[e].other, v);
      if (waiting > 0) release_waiting(v, stack);
    }

    void release_waiting(vertex v, std::vector<vertex>& stack) {
      for (stack.assign(1, v); !stack.empty() && waiting > 0;) {
        const vertex u = stack.back();
        stack.pop_back();
        for (const arc<T>& a : finder->out_[u]) {
          if (a.other > v || !is_open(a.other) || !is_tight(u, a.weight, a.other)) continue;
          link(u, a.other);
          stack.push_back(a.other);
          --waiting;
        }
      }
    }

    /// Only a falling edge can have closed a loop, so only those need a walk to the source.
    void finish() {
      bool sound = waiting == 0;
      for (std::size_t i = 0; sound && i < falling.size(); ++i) sound = leads_to_source(falling[i]);
      if (!sound) rebuild();
      *before.row(source) = no_predecessor;
    }

    [[nodiscard]] bool leads_to_source(vertex v) const {
      for (std::size_t steps = 0; v != source && steps < before.rows(); ++steps) {
        v = finder->order_.position(static_cast<std::size_t>(*before.row(v)));
      }
      return v == source;
    }

    [[gnu::cold]] void rebuild() {
      std::vector<T> labels(before.rows(), S::template none<T>);
      dijkstra<T, best_first<S>> search;
      search.labels = labels.data();
      search.offer(source, S::template unit<T>);
      search.run(S::template none<T>, [&](vertex u, T label) {
        for (const auto [v, w] : finder->out_[u]) {
          if (search.offer(v, extended<S>(label, w))) link(u, v);
        }
        return true;
      });
    }
  };

  adjacency<T> out_;
  adjacency<T> in_;
  const numbering& order_;
  std::vector<std::int32_t> vertices_; // at each position
  tie_rule<T> ties_;
  isa isa_;
};

} // namespace apsp::detail
