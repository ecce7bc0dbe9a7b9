#pragma once

// Johnson's potentials: h(v) is the weight of the lightest path that ends at v, so that every
// w(u, v) + h(u) - h(v) is non-negative. They are found by Bellman-Ford with Tarjan's subtree
// disassembly, which sees a negative cycle the moment it closes. Self-loops are the caller's to
// check.

#include <apsp/core/function_ref.hpp>
#include <apsp/graph/out_edges.hpp>

#include <algorithm>
#include <vector>

namespace apsp::detail {

template <weight_type T>
class potential_search {
public:
  /// Each weight is taken to be heavier by `slack` times its size.
  potential_search(const out_edges<T>& edges, wide<T> slack)
      : edges_(edges), slack_(slack), root_(static_cast<vertex>(edges.vertices())),
        potential_(root_), tree_(root_ + std::size_t{1}), queue_(root_) {
    tree_[root_].next = tree_[root_].previous = root_;
  }

  /// Returns false on meeting a cycle.
  bool run(function_ref<void()> poll) {
    // The outer loop starts the search. It repeats only if rounding swallowed an improvement on
    // its way down the tree, and so left vertices detached.
    while (attach_strays()) {
      for (std::size_t scans = 1; queued_ > 0; ++scans) {
        const vertex u = dequeue();
        if (tree_[u].depth > 0) edges_.for_each(u, [&](vertex v, T w) { relax(u, v, w); });
        if (!cycle_.empty()) return false;
        if (scans % 1024 == 0) poll();
      }
    }
    return true;
  }

  /// Whether the cycle is negative by more than the rounding of its weights.
  [[nodiscard]] bool cycle_is_certain() const {
    return cycle_weight_ < -epsilon<T> * cycle_magnitude_;
  }

  [[noreturn]] void throw_cycle() {
    std::reverse(cycle_.begin(), cycle_.end());
    std::rotate(cycle_.begin(), std::min_element(cycle_.begin(), cycle_.end()), cycle_.end());
    throw negative_cycle(std::move(cycle_), static_cast<double>(cycle_weight_));
  }

  std::vector<wide<T>> take_potentials() { return std::move(potential_); }

private:
  /// The tree of best paths, threaded in preorder. Depth 0 is the root or a detached vertex.
  struct node {
    vertex parent = 0, next = 0, previous = 0, depth = 0;
    T weight{};
    bool queued = false;
  };

  void relax(vertex u, vertex v, T w) {
    wide<T> candidate = potential_[u] + w;
    if (slack_ != 0) { // also round up, so that the search's own rounding cannot fake a cycle
      candidate += slack_ * magnitude<wide<T>>(w) + 2 * epsilon<wide<T>> * magnitude(candidate);
    }
    if (candidate < potential_[v] && u != v && cycle_.empty()) improve(u, v, w, candidate);
  }

  [[gnu::noinline]] void improve(vertex u, vertex v, T w, wide<T> candidate) {
    if (const vertex depth = tree_[v].depth; depth > 0) {
      vertex x = v;
      do {
        if (x == u) return record_cycle(u, v, w);
        tree_[x].depth = 0;
        x = tree_[x].next;
      } while (tree_[x].depth > depth);
      link(tree_[v].previous, x);
    }
    potential_[v] = candidate;
    tree_[v].weight = w;
    attach(v, u);
  }

  bool attach_strays() {
    for (vertex v = 0; v < root_; ++v) {
      if (tree_[v].depth == 0) attach(v, root_);
    }
    return queued_ > 0;
  }

  void attach(vertex v, vertex parent) {
    tree_[v].parent = parent;
    tree_[v].depth = tree_[parent].depth + 1;
    link(v, tree_[parent].next);
    link(parent, v);
    if (!std::exchange(tree_[v].queued, true)) queue_[(head_ + queued_++) % root_] = v;
  }

  void link(vertex a, vertex b) {
    tree_[a].next = b;
    tree_[b].previous = a;
  }

  vertex dequeue() {
    const vertex u = queue_[head_];
    head_ = (head_ + 1) % root_;
    --queued_;
    tree_[u].queued = false;
    return u;
  }

  void record_cycle(vertex u, vertex v, T w) {
    tree_[v].weight = w;
    for (vertex x = u; cycle_.empty() || cycle_.back() != v; x = tree_[x].parent) {
      cycle_.push_back(x);
      cycle_weight_ += tree_[x].weight;
      cycle_magnitude_ += magnitude<wide<T>>(tree_[x].weight);
    }
  }

  const out_edges<T>& edges_;
  wide<T> slack_;
  vertex root_;
  std::vector<wide<T>> potential_;
  std::vector<node> tree_;
  std::vector<vertex> queue_;
  std::size_t head_ = 0;
  std::size_t queued_ = 0;
  std::vector<std::size_t> cycle_;
  wide<T> cycle_weight_ = 0;
  wide<T> cycle_magnitude_ = 0;
};

/// Throws `negative_cycle`, unless the cycle is zero up to the rounding of its weights, as
/// 0.3 - 0.1 - 0.2 is. The first search has no slack, which keeps whole numbers exact.
template <weight_type T>
[[gnu::noinline]] std::vector<wide<T>> find_potentials(const out_edges<T>& edges,
                                                       function_ref<void()> poll) {
  for (wide<T> slack = 0;; slack = epsilon<T>) {
    potential_search<T> search(edges, slack);
    if (search.run(poll)) return search.take_potentials();
    if (slack != 0 || search.cycle_is_certain()) search.throw_cycle();
  }
}

} // namespace apsp::detail
