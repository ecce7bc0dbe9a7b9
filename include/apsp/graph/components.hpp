#pragma once

// Strongly connected components, by Tarjan's algorithm, and the acyclic graph between them. They
// tell who reaches whom at far less than the cost of a search.

#include <apsp/graph/adjacency.hpp>
#include <apsp/graph/edge_source.hpp>

#include <vector>

namespace apsp::detail {

class strong_components {
public:
  template <weight_type T>
  [[gnu::cold]] explicit strong_components(const edge_source<T>& edges) {
    find({edges.vertices(), [&](const auto& add) {
            edges.for_each([&](vertex u, vertex v, T /*w*/) { add(u, v, 0); });
          }});
  }

  explicit strong_components(const adjacency<vertex>& out) { find(out); }

  [[nodiscard]] vertex count() const noexcept { return count_; }
  /// A component is numbered after all that it reaches.
  [[nodiscard]] vertex of(std::size_t v) const noexcept { return labels_[v]; }

  /// For each component, its edges to others, and its vertices in order.
  adjacency<vertex> links;
  adjacency<vertex> members;

private:
  [[gnu::cold, gnu::noinline]] void find(const adjacency<vertex>& out) {
    struct call {
      vertex at;
      vertex lowest; // the earliest place on `open` that its subtree has an edge to
      std::size_t next_arc;
    };
    std::vector<call> calls;
    std::vector<vertex> open;
    std::vector<vertex> place(out.rows(), no_vertex);
    labels_.assign(out.rows(), no_vertex);
    const auto enter = [&](vertex v) {
      calls.push_back({v, place[v] = static_cast<vertex>(open.size()), 0});
      open.push_back(v);
    };
    for (vertex root = 0; root < out.rows(); ++root) {
      if (place[root] == no_vertex) enter(root);
      while (!calls.empty()) {
        call& top = calls.back();
        if (top.next_arc < out[top.at].size()) {
          const vertex v = out[top.at][top.next_arc++].other;
          if (labels_[v] == no_vertex) top.lowest = std::min(top.lowest, place[v]);
          if (place[v] == no_vertex) enter(v);
          continue;
        }
        const call done = top;
        calls.pop_back();
        if (done.lowest < place[done.at]) {
          calls.back().lowest = std::min(calls.back().lowest, done.lowest);
          continue;
        }
        for (; open.size() > done.lowest; open.pop_back()) labels_[open.back()] = count_;
        ++count_;
      }
    }
    links = {count_, [&](const auto& add) {
               for (vertex u = 0; u < out.rows(); ++u) {
                 for (const arc<vertex>& a : out[u]) {
                   if (of(u) != of(a.other)) add(of(u), of(a.other), 0);
                 }
               }
             }};
    members = {count_, [&](const auto& add) {
                 for (vertex v = 0; v < out.rows(); ++v) add(of(v), v, 0);
               }};
  }

  std::vector<vertex> labels_;
  vertex count_ = 0;
};

/// The components that some others reach. Its time follows their number.
class reached_components {
public:
  /// Returns false if it had the answer for these `starts` already.
  [[gnu::noinline]] bool assign(const strong_components& all, const std::vector<vertex>& starts) {
    if (starts == starts_ && !flags_.empty()) return false;
    starts_ = starts;
    flags_.resize(all.count());
    for (const vertex c : list) flags_[c] = 0;
    list.clear();
    const auto add = [this](vertex c) {
      if (std::exchange(flags_[c], 1) == 0) list.push_back(c);
    };
    for (const vertex c : starts) add(c);
    for (std::size_t i = 0; i < list.size(); ++i) { // NOLINT(modernize-loop-convert): it grows
      for (const arc<vertex>& link : all.links[list[i]]) add(link.other);
    }
    return true;
  }

  [[nodiscard]] bool contains(vertex component) const noexcept { return flags_[component] != 0; }

  std::vector<vertex> list;

private:
  std::vector<vertex> starts_;
  std::vector<std::uint8_t> flags_;
};

} // namespace apsp::detail
