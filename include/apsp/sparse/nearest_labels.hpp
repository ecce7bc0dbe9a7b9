#pragma once

// The k nearest targets of every vertex, by one search backward from all targets at once. A target
// that is among the k nearest of a vertex is so for the next vertex on the way to it, so each
// vertex passes on only k labels. That takes k scans of the edges, however few the targets or large
// the hubs. It works in wide arithmetic, and takes negative edges.

#include <apsp/graph/dijkstra.hpp>
#include <apsp/pipe/query.hpp>

#include <vector>

namespace apsp::detail {

template <weight_type T>
class nearest_labels {
public:
  /// One more label than is wanted, since a vertex may have itself among them.
  static double bytes(const problem<T>& input, std::size_t k) {
    return real(input.vertices()) * real(k + 1) * sizeof(label);
  }
  static double time(const problem<T>& input, std::size_t k) {
    return real(k + 1) * cost_model::search(3 * real(input.vertices()),
                                            (6 + real(k) / 10) * real(input.weights().edges));
  }

  [[gnu::noinline]] nearest_labels(const problem<T>& input, const query<T>& wanted)
      : input_(input), places_(wanted.most + 1), labels_(input.vertices() * places_),
        lists_(input.vertices()), firsts_(input.vertices(), none) {
    const out_edges<T> in(input.edges().reversed());
    search_.labels = firsts_.data();
    for (vertex v = 0; v < input.vertices(); ++v) {
      if (wanted.is_target(v)) offer(v, {0, v});
    }
    search_.run(none, [&](vertex v, const label& /*key*/) {
      const label next = labels_[v * places_ + lists_[v].settled++];
      firsts_[v] = none;
      enqueue(v);
      in.for_each(v, [&](vertex u, T w) {
        if (u != v) offer(u, {next.distance + w, next.target});
      });
      if (v % 256 == 0) input.threads().poll(1 << 12);
      return true;
    });
  }

  /// Visits the targets of `source` and their distances, nearest first.
  template <std::invocable<vertex, wide<T>> Visit>
  void for_each(vertex source, const Visit& visit) const {
    for (const label& found : std::span(&labels_[source * places_], lists_[source].size))
      visit(found.target, found.distance);
  }

private:
  struct label {
    wide<T> distance;
    vertex target;

    bool operator<(const label& other) const {
      return distance != other.distance ? distance < other.distance : target < other.target;
    }
    bool operator==(const label&) const = default;
  };
  static constexpr label none{beyond_all_paths<T>, no_vertex};

  /// A vertex's labels are sorted, and the first few are final.
  struct list {
    vertex size = 0;
    vertex settled = 0;
  };

  /// Only the first open label of a vertex waits in the queue.
  void enqueue(vertex v) {
    if (lists_[v].settled == lists_[v].size) return;
    const label& first = labels_[v * places_ + lists_[v].settled];
    search_.offer(v, {first.distance + input_.potential(v), first.target});
  }

  void offer(vertex v, const label& found) {
    list& own = lists_[v];
    label* const labels = &labels_[v * places_];
    if (own.size == places_ && !(found < labels[places_ - 1])) return;
    std::size_t hole = 0;
    while (hole < own.size && labels[hole].target != found.target) ++hole;
    if (hole < own.size && !(found < labels[hole])) return;
    if (hole == places_) --hole;
    if (hole < own.settled) return;
    if (hole == own.size) ++own.size;
    for (; hole > own.settled && found < labels[hole - 1]; --hole) labels[hole] = labels[hole - 1];
    labels[hole] = found;
    if (hole == own.settled) enqueue(v);
  }

  const problem<T>& input_;
  std::size_t places_;
  buffer<label> labels_;
  std::vector<list> lists_;
  std::vector<label> firsts_; // that open label, in the order of the search
  dijkstra<label> search_;
};

} // namespace apsp::detail
