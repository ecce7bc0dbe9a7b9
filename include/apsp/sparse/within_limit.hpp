#pragma once

// Dijkstra's algorithm cut off at a distance, whose time follows the size of the answer.

#include <apsp/entry/problem.hpp>
#include <apsp/graph/dijkstra.hpp>

#include <algorithm>
#include <vector>

namespace apsp::detail {

template <weight_type T>
class ball_search {
public:
  ball_search(const adjacency<T>& out, T limit) : out_(out), limit_(limit) {}

  /// Appends an edge from `source` to each other vertex within the limit, in ascending order.
  void operator()(vertex source, std::vector<edge<T>>& pairs) {
    label_.resize(out_.rows(), infinity<T>);
    found_.clear();
    dijkstra(out_, source, label_.data(), queue_, [this](vertex /*u*/, vertex v, T value) {
      if (value <= limit_ && label_[v] == infinity<T>) found_.push_back(v);
      return value <= limit_;
    });
    std::sort(found_.begin(), found_.end());
    for (const vertex v : found_)
      pairs.push_back({source, v, std::exchange(label_[v], infinity<T>)});
    label_[source] = infinity<T>;
  }

private:
  const adjacency<T>& out_;
  T limit_;
  std::vector<T> label_;
  std::vector<vertex> found_;
  frontier<T> queue_;
};

/// Whether a sample of balls is small enough for searches to beat whole rows in vector lanes.
template <weight_type T>
bool balls_are_small(problem<T>& input, T limit) {
  constexpr std::size_t samples = 16;
  constexpr std::size_t search_per_cell = 64;
  const std::size_t n = input.vertices();
  ball_search<T> search(input.out(), limit);
  std::vector<edge<T>> pairs;
  for (std::size_t s = 0; s < samples && n > 0; ++s) {
    search(static_cast<vertex>(s * n / samples), pairs);
    if (pairs.size() * search_per_cell > samples * n) return false;
  }
  return true;
}

template <weight_type T>
graph<T> search_balls(problem<T>& input, T limit) {
  constexpr std::size_t sources_per_job = 256;
  const std::size_t n = input.vertices();
  std::vector<ball_search<T>> searches(input.crew().threads(), ball_search<T>(input.out(), limit));
  std::vector<std::vector<edge<T>>> parts(ceil_div(n, sources_per_job));
  input.crew().for_each(parts.size(), [&](std::size_t job, std::size_t worker) {
    const index_range sources = nth_piece(job, sources_per_job, n);
    for (std::size_t u = sources.first; u < sources.last; ++u)
      searches[worker](static_cast<vertex>(u), parts[job]);
    input.crew().advance(1 / static_cast<double>(parts.size()));
  });
  graph<T> pairs(n);
  for (std::vector<edge<T>>& part : parts) {
    for (const edge<T>& e : std::exchange(part, {})) pairs.add_edge(e.from, e.to, e.weight);
  }
  return pairs;
}

} // namespace apsp::detail
