#pragma once

// The k nearest targets of every vertex, by one search backward from all targets at once. A target
// that is among the k nearest of a vertex is so for the next vertex on the way to it, so each
// vertex passes on only k labels. That takes k scans of the edges, however few the targets or large
// the hubs. It works in wide arithmetic, and takes negative edges.

#include <apsp/sparse/ball_search.hpp>

#include <vector>

namespace apsp::detail {

template <weight_type T>
class nearest_labels {
public:
  /// One more label than is wanted, since a vertex may have itself among them.
  static double bytes(const problem<T>& input, std::size_t k) {
    return real(input.vertices()) * real(k + 1) * sizeof(label);
  }
  static double cost(const problem<T>& input, std::size_t k) {
    return real(k + 1) *
           (real(input.vertices()) * 3 * cost_model<T>::heap_visit +
            real(input.weights().edges) * (8 + real(k) / 8) * cost_model<T>::scalar_step);
  }

  [[gnu::noinline]] nearest_labels(problem<T>& input, const nearness<T>& near)
      : input_(input), near_(near), room_(near.most + 1), labels_(input.vertices() * room_),
        lists_(input.vertices()) {
    const adjacency<T> in(input.vertices(), [&](const auto& add) {
      input.edges().for_each([&](vertex u, vertex v, T w) { add(v, u, w); });
    });
    for (vertex v = 0; v < input.vertices(); ++v) {
      if (near.is_target(v)) offer(v, {0, v});
    }
    for (std::size_t pops = 1; !queue_.empty(); ++pops) {
      const auto [key, v] = queue_.pop();
      list& own = lists_[v];
      if (own.settled == own.size || labels_[v * room_ + own.settled].target != key.target)
        continue;
      const label next = labels_[v * room_ + own.settled++];
      enqueue(v);
      for (const auto [u, w] : in[v]) offer(u, {next.distance + w, next.target});
      if (pops % 65536 == 0) input.threads().advance(0);
    }
  }

  /// Appends the pairs of `source`.
  void operator()(vertex source, std::vector<edge<T>>& pairs) const {
    const std::size_t first = pairs.size();
    for (const auto [distance, target] : std::span(&labels_[source * room_], lists_[source].size)) {
      if (target == source || pairs.size() - first == near_.most) continue;
      if (near_.limit != infinity<T> && distance > near_.limit) continue;
      if (!input_.holds(distance)) input_.report_overflow(source, target);
      pairs.push_back({source, target, static_cast<T>(distance)});
    }
    near_.settle(pairs, first);
  }

private:
  struct label {
    wide<T> distance;
    vertex target;

    bool operator<(const label& other) const {
      return distance != other.distance ? distance < other.distance : target < other.target;
    }
  };

  /// A vertex's labels are sorted, and the first few are final.
  struct list {
    vertex size = 0;
    vertex settled = 0;
  };

  /// Only the first open label of a vertex waits in the queue.
  void enqueue(vertex v) {
    if (lists_[v].settled == lists_[v].size) return;
    const label& first = labels_[v * room_ + lists_[v].settled];
    queue_.push({first.distance + input_.potential(v), first.target}, v);
  }

  void offer(vertex v, const label& found) {
    list& own = lists_[v];
    label* const labels = &labels_[v * room_];
    if (own.size == room_ && !(found < labels[room_ - 1])) return;
    std::size_t hole = 0;
    while (hole < own.size && labels[hole].target != found.target) ++hole;
    if (hole < own.size && !(found < labels[hole])) return;
    if (hole == room_) --hole;
    if (hole < own.settled) return;
    if (hole == own.size) ++own.size;
    for (; hole > own.settled && found < labels[hole - 1]; --hole) labels[hole] = labels[hole - 1];
    labels[hole] = found;
    if (hole == own.settled) enqueue(v);
  }

  problem<T>& input_;
  const nearness<T>& near_;
  std::size_t room_;
  buffer<label> labels_;
  std::vector<list> lists_;
  frontier<label> queue_;
};

} // namespace apsp::detail
