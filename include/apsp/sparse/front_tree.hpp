#pragma once

// The structure of a multifrontal elimination (Duff and Reid, 1983; Liu, 1992), without weights.
//
// Vertices get *positions*: first those that were not eliminated, the *core*, then the tree in
// preorder. So a vertex follows all the neighbours that it had, which are *above* it, and a subtree
// is a run of positions and a connected patch of the graph.

#include <apsp/graph/numbering.hpp>
#include <apsp/sparse/elimination_order.hpp>

namespace apsp::detail {

/// Pivots at consecutive positions, and their *boundary*: the other vertices above them. The rows
/// and columns of its matrix are these members, from the last position to the first.
struct front {
  vertex first = 0;
  vertex pivots = 0;
  vertex boundary = 0;
  vertex parent = no_vertex; ///< for a root, which has its boundary in the core
  vertex children = 0;
  vertex end = 0; ///< of its subtree, among the fronts
  /// Those of all the fronts before it.
  std::size_t boundaries_before = 0;
  std::size_t links_before = 0;
  double time_before = 0;

  [[nodiscard]] std::size_t size() const noexcept { return std::size_t{pivots} + boundary; }
  /// A pivot has a link to each later member.
  [[nodiscard]] std::size_t links_of(std::size_t pivot) const noexcept {
    return links_before + pivot * (2 * size() - pivot - 1) / 2;
  }
};

class front_tree {
public:
  [[gnu::cold]] front_tree(team& threads, const elimination_order& eliminated)
      : core_size(eliminated.parts.back().remaining) {
    std::vector<node> nodes = tree_of(eliminated);
    amalgamate(nodes);
    threads.advance(0);
    const std::vector<const supernode*> tops = list_fronts(nodes);
    number_vertices(nodes, eliminated.graph);
    positions_ = buffer<vertex>(fronts.back().boundaries_before);
    places_ = buffer<vertex>(fronts.back().boundaries_before);
    for_each_front(threads, [&](std::size_t f) { list_boundary(fronts[f], *tops[f]); });
    for_each_front(threads, [&](std::size_t f) { place_boundary(fronts[f]); });
  }

  std::size_t core_size;
  numbering order;
  /// In preorder, the largest subtree last; then one more, for its totals.
  std::vector<front> fronts;

  [[nodiscard]] std::size_t size() const noexcept { return fronts.size() - 1; }

  /// `no_vertex` in the core.
  [[nodiscard]] vertex front_at(vertex position) const noexcept {
    return static_cast<vertex>(std::ranges::upper_bound(fronts, position, {}, &front::first) -
                               fronts.begin() - 1);
  }

  [[nodiscard]] vertex position_of(const front& f, std::size_t member) const noexcept {
    return member < f.pivots ? static_cast<vertex>(f.first + f.pivots - 1 - member)
                             : positions_[f.boundaries_before + member - f.pivots];
  }

  [[nodiscard]] vertex member_at(const front& f, vertex position) const noexcept {
    if (position >= f.first) return f.first + f.pivots - 1 - position;
    const vertex* const boundary = &positions_[f.boundaries_before];
    vertex found = 0;
    for (vertex left = f.boundary; left > 1; left -= left / 2)
      found += boundary[found + left / 2] >= position ? left / 2 : 0;
    return f.pivots + found;
  }

  /// Where the boundary lies in the parent's matrix, or in the core's.
  [[nodiscard]] std::span<const vertex> places(const front& f) const noexcept {
    return {places_.data() + f.boundaries_before, f.boundary};
  }

  void for_each_front(team& threads, function_ref<void(std::size_t)> visit) const {
    threads.for_each_piece(size(), 1024, [&](index_range part) {
      for (std::size_t f = part.first; f < part.last; ++f) visit(f);
      threads.advance(0);
    });
  }

private:
  /// A supernode, with all that have been joined to it.
  struct node {
    const supernode* own;
    vertex parent = no_vertex;
    vertex pivots = 0;
    bool is_joined = false; // to its parent
    vertex fronts = 0;      // in its subtree
    vertex largest_child = no_vertex;
    vertex front = no_vertex;
  };

  template <std::invocable<vertex> Visit>
  static void for_each_in_group(const quotient_graph& g, vertex leader, vertex size, Visit visit) {
    for (vertex v = leader; size-- > 0; v = g.next(v)) visit(v);
  }

  /// A parent is the first of its child's neighbours to be eliminated.
  static std::vector<node> tree_of(const elimination_order& eliminated) {
    std::vector<node> nodes;
    nodes.reserve(static_cast<std::size_t>(eliminated.profile().supernodes));
    std::vector<vertex> node_of(eliminated.graph.vertices(), no_vertex);
    for (const minimum_degree& part : eliminated.parts) {
      for (const supernode& s : part.eliminated) {
        for_each_in_group(eliminated.graph, s.leader, s.size,
                          [&](vertex v) { node_of[v] = static_cast<vertex>(nodes.size()); });
        nodes.push_back({.own = &s, .pivots = s.size});
      }
    }
    for (node& child : nodes) {
      for (const vertex u : std::span(child.own->clique, child.own->groups))
        child.parent = std::min(child.parent, node_of[u]);
    }
    return nodes;
  }

  /// Joins a child to its parent if a front of its own would cost more than the links that it
  /// gains.
  static void amalgamate(std::vector<node>& nodes) {
    for (node& child : nodes) {
      if (child.parent == no_vertex) continue;
      node& parent = nodes[child.parent];
      const double own = child.own->degree, joined = parent.pivots + parent.own->degree;
      child.is_joined = cost_model::pivots(child.pivots, joined) <=
                        cost_model::pivots(child.pivots, own) + cost_model::front(own);
      if (child.is_joined) parent.pivots += child.pivots;
    }
    for (std::size_t i = nodes.size(); i-- > 0;) {
      vertex& parent = nodes[i].parent;
      if (parent != no_vertex && nodes[parent].is_joined) parent = nodes[parent].parent;
    }
    for (vertex i = 0; i < nodes.size(); ++i) {
      node& child = nodes[i];
      if (child.is_joined) continue;

      ++child.fronts;
      if (child.parent == no_vertex) continue;
      node& parent = nodes[child.parent];

      parent.fronts += child.fronts;
      if (parent.largest_child == no_vertex || nodes[parent.largest_child].fronts < child.fronts)
        parent.largest_child = i;
    }
  }

  /// Returns the last supernode of each, whose neighbours are its boundary.
  std::vector<const supernode*> list_fronts(std::vector<node>& nodes) {
    fronts.resize(nodes.size() + 1 -
                  static_cast<std::size_t>(std::ranges::count(nodes, true, &node::is_joined)));
    std::vector<const supernode*> tops(size());
    std::vector<vertex> next_child(size());
    for (vertex i = static_cast<vertex>(nodes.size()), next_root = 0; i-- > 0;) {
      node& own = nodes[i];
      const vertex parent = own.front =
          own.parent == no_vertex ? no_vertex : nodes[own.parent].front;
      if (own.is_joined) continue;
      vertex& next = parent == no_vertex ? next_root : next_child[parent];
      const bool is_last = parent != no_vertex && nodes[own.parent].largest_child == i;
      own.front =
          is_last ? fronts[parent].end - own.fronts : std::exchange(next, next + own.fronts);
      fronts[own.front] = {0, own.pivots, own.own->degree, parent, 0, own.front + own.fronts};
      if (parent != no_vertex) ++fronts[parent].children;
      tops[own.front] = own.own;
      next_child[own.front] = own.front + 1;
    }
    fronts[0].first = static_cast<vertex>(core_size);
    for (std::size_t f = 0; f < size(); ++f) {
      const front& own = fronts[f];
      fronts[f + 1].first = own.first + own.pivots;
      fronts[f + 1].boundaries_before = own.boundaries_before + own.boundary;
      fronts[f + 1].links_before = own.links_of(own.pivots);
      fronts[f + 1].time_before = own.time_before + cost_model::front(own.boundary) +
                                  cost_model::pivots(own.pivots, own.boundary);
    }
    return tops;
  }

  void number_vertices(const std::vector<node>& nodes, const quotient_graph& g) {
    std::vector<vertex> vertices(g.vertices()), placed(size());
    for (vertex leader = 0, position = 0; position < core_size; ++leader)
      for_each_in_group(g, leader, g[leader].size, [&](vertex v) { vertices[position++] = v; });
    for (std::size_t i = nodes.size(); i-- > 0;) {
      const vertex f = nodes[i].front;
      for_each_in_group(g, nodes[i].own->leader, nodes[i].own->size,
                        [&](vertex v) { vertices[fronts[f].first + placed[f]++] = v; });
    }
    order = numbering(std::move(vertices));
  }

  void list_boundary(const front& f, const supernode& top) const {
    vertex* const boundary = &positions_[f.boundaries_before];
    vertex* next = boundary;
    for (std::size_t i = 0; i < top.groups; ++i) {
      for (vertex left = top.clique[top.groups + i]; left-- > 0;)
        *next++ = order.position(top.clique[i]) + left;
    }
    std::sort(boundary, next, std::greater<>());
  }

  void place_boundary(const front& f) const {
    for (std::size_t i = f.boundaries_before; i < f.boundaries_before + f.boundary; ++i)
      places_[i] =
          f.parent == no_vertex ? positions_[i] : member_at(fronts[f.parent], positions_[i]);
  }

  buffer<vertex> positions_; // of the boundaries
  buffer<vertex> places_;
};

} // namespace apsp::detail
