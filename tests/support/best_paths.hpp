#pragma once

// One source's answer by Bellman-Ford with a queue, which is quick enough for large graphs. It has
// none of the library's code.

#include "graphs.hpp"

#include <apsp/core/options.hpp>

#include <cmath>
#include <deque>

namespace test {

inline constexpr double none = apsp::infinity<double>;

/// A distance in units, and the least sum among the paths that have it.
struct best_path {
  double distance = none;
  double sum = none;

  auto operator<=>(const best_path&) const = default; // NOLINT(modernize-use-nullptr)
};

template <class T>
double as_real(T distance) {
  return distance == apsp::infinity<T> ? none : static_cast<double>(distance);
}

template <class T>
class best_paths {
public:
  /// Of the options, it heeds `zones`, `undirected` and the first list of `along`. Real weights are
  /// multiples of `unit`.
  explicit best_paths(const apsp::graph<T>& g, const apsp::options& settings = {}, double unit = 1)
      : out_(g.vertices()), is_zone_(g.vertices()) {
    for (const std::size_t zone : settings.zones) is_zone_[zone] = true;
    for (std::size_t i = 0; i < g.edges().size(); ++i) {
      const auto [u, v, w] = g.edges()[i];
      const best_path step{std::round(as_real(w) / unit),
                           settings.along.empty() ? 0 : settings.along[0][i]};
      if (step.distance == none) continue;
      out_[u].emplace_back(v, step);
      if (settings.undirected) out_[v].emplace_back(u, step);
    }
  }

  std::vector<best_path> operator()(std::size_t source) const {
    std::vector<best_path> best(out_.size());
    std::vector<bool> is_queued(out_.size());
    best[source] = {0, 0};
    for (std::deque queue{source}; !queue.empty(); queue.pop_front()) {
      const std::size_t u = queue.front();
      is_queued[u] = false;
      for (const auto& [v, step] : out_[u]) {
        const best_path next{best[u].distance + step.distance, best[u].sum + step.sum};
        if (v == source || next >= best[v]) continue;
        best[v] = next;
        if (!is_zone_[v] && !is_queued[v]) queue.push_back(v);
        is_queued[v] = true;
      }
    }
    return best;
  }

private:
  std::vector<std::vector<std::pair<std::size_t, best_path>>> out_;
  std::vector<bool> is_zone_;
};

inline std::vector<double> random_values(random_stream& random, std::size_t count) {
  std::vector<double> values(count);
  for (double& value : values) value = draw(random, 0, 40) / 4.0;
  return values;
}

inline std::vector<std::size_t> some_vertices(random_stream& random, std::size_t count,
                                              std::size_t n) {
  std::vector<std::size_t> chosen(count);
  for (std::size_t& v : chosen) v = random.below(n);
  return chosen;
}

} // namespace test
