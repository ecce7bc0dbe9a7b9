#pragma once

// A graph from which vertices are eliminated. Removing one joins all its neighbours, but no such
// edge is stored (George and Liu, 1980): the removed vertex stands for that clique, until one of
// its members is removed in turn and absorbs it. Vertices that come to have the same neighbours are
// merged into a group.

#include <apsp/core/memory.hpp>
#include <apsp/core/weight.hpp>

#include <span>
#include <vector>

namespace apsp::detail {

class quotient_graph {
public:
  struct node {
    /// Neighbours and cliques; or once it is eliminated, the members of its own clique.
    vertex* list;
    vertex length;
    /// Of the group that it leads; 0 once it is merged into another, or eliminated.
    vertex size;
    /// The group or clique that it has become part of, or else itself.
    vertex absorber;
    vertex bound; ///< on its degree, from below
    std::uint64_t mark;

    [[nodiscard]] std::span<vertex> entries() const noexcept { return {list, length}; }
  };

  /// `produce(add)` is called twice, and must call `add(u, v)` for the same edges both times.
  template <class Produce>
  quotient_graph(std::size_t vertices, const Produce& produce) : quotient_graph(vertices) {
    produce([own = nodes_.data()](vertex u, vertex v) { ++own[u].length, ++own[v].length; });
    allocate_lists();
    produce([own = nodes_.data()](vertex u, vertex v) {
      own[u].list[own[u].length++] = v;
      own[v].list[own[v].length++] = u;
    });
  }

  [[nodiscard]] std::size_t vertices() const noexcept { return chains_.size(); }
  node& operator[](vertex v) const noexcept { return nodes_[v]; }
  /// In the group of `v`, which starts with its leader.
  [[nodiscard]] vertex next(vertex v) const noexcept { return chains_[v].next; }

  /// The leader of a group that remains, or the clique, that now stands for `v`.
  [[nodiscard]] vertex standing_for(vertex v) const noexcept {
    while (nodes_[v].absorber != v) v = nodes_[v].absorber = nodes_[nodes_[v].absorber].absorber;
    return v;
  }

  void merge(vertex into, vertex v) noexcept {
    nodes_[into].bound -= std::min(nodes_[into].bound, nodes_[v].size);
    nodes_[into].size += std::exchange(nodes_[v].size, 0);
    nodes_[v].absorber = into;
    chains_[std::exchange(chains_[into].last, chains_[v].last)].next = v;
  }

private:
  struct chain {
    vertex next;
    vertex last;
  };

  [[gnu::noinline]] explicit quotient_graph(std::size_t n) : nodes_(n), chains_(n) {
    for (vertex v = 0; v < n; ++v) {
      nodes_[v] = {nullptr, 0, 1, v, 0, 0};
      chains_[v].last = v;
    }
  }

  [[gnu::noinline]] void allocate_lists() {
    std::size_t total = 0;
    for (vertex v = 0; v < vertices(); ++v) total += nodes_[v].length;
    entries_ = buffer<vertex>(total);
    for (vertex v = 0, *next = entries_.data(); v < vertices(); ++v)
      nodes_[v].list = std::exchange(next, next + std::exchange(nodes_[v].length, 0));
  }

  buffer<node> nodes_;
  std::vector<chain> chains_;
  buffer<vertex> entries_;
};

} // namespace apsp::detail
