#pragma once

// The path of one pair, and the sums along it, recovered from distances: from the target back to
// the source, on tight edges. It looks at little more than the path, and asks for only those
// distances.

#include <apsp/graph/dijkstra.hpp>
#include <apsp/graph/in_edges.hpp>

namespace apsp::detail {

/// One thread's.
template <weight_type T>
class backward_walk {
public:
  /// By how much the way to `to` by this edge is longer than its distance. Infinite unless it is
  /// tight.
  using excess_of = function_ref<double(in_edge<T>, vertex to)>;

  backward_walk(const in_edges<T>& in, std::size_t vertices) : in_(in), labels_(vertices, unseen) {}

  /// Appends the edges of a path, last first; or returns false, if rounding has left none. It takes
  /// the tightest edge from a vertex that it has not seen, and backs out of a zero-weight cycle.
  [[gnu::noinline]] bool find_path(vertex source, vertex target, excess_of excess,
                                   std::vector<in_edge<T>>& path) {
    forget();
    const std::size_t first = path.size();
    for (vertex v = target; v != source; v = path.size() > first ? path.back().from : target) {
      labels_[seen_.emplace_back(v)] = 0;
      in_edge<T> best{};
      double least = unseen;
      in_.for_each(v, [&](in_edge<T> e) {
        const double own = labels_[e.from] == unseen ? excess(e, v) : unseen;
        if (own < least) best = e, least = own;
        return least > 0;
      });
      if (least == unseen && path.size() == first) return false;
      least == unseen ? path.pop_back() : path.push_back(best);
    }
    return true;
  }

  /// The least sum of `values` on any path, by Dijkstra's algorithm. Infinite if it finds none.
  [[gnu::noinline]] double least_sum(vertex source, vertex target, excess_of excess,
                                     std::span<const double> values) {
    forget();
    search_.labels = labels_.data();
    search_.offer(seen_.emplace_back(target), 0);
    double found = unseen;
    search_.run(unseen, [&](vertex v, double sum) {
      if (v == source) return found = sum, false;
      in_.for_each(v, [&](in_edge<T> e) {
        if (excess(e, v) != unseen && search_.offer(e.from, sum + values[e.number]))
          seen_.push_back(e.from);
        return true;
      });
      return true;
    });
    return found;
  }

private:
  static constexpr double unseen = infinity<double>;

  void forget() noexcept {
    for (const vertex v : seen_) labels_[v] = unseen;
    seen_.clear();
  }

  const in_edges<T>& in_;
  std::vector<double> labels_;
  std::vector<vertex> seen_;
  dijkstra<double, by_bits> search_;
};

} // namespace apsp::detail
