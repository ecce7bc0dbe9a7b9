#pragma once

// The answer by Bellman-Ford, with none of the library's code.

#include "catch.hpp"

#include <apsp/graph/graph.hpp>
#include <apsp/result/result.hpp>

#include <cmath>
#include <map>
#include <optional>
#include <vector>

namespace test {

template <class T>
class oracle {
public:
  /// Reals may be off by `tolerance`.
  explicit oracle(const apsp::graph<T>& g, double tolerance = 0)
      : n_(g.vertices()), tolerance_(tolerance), distance_(n_ * n_, no_path) {
    for (const auto& e : g.edges()) {
      double& w = lightest_.try_emplace({e.from, e.to}, no_path).first->second;
      w = std::min(w, static_cast<double>(e.weight));
    }
    for (std::size_t s = 0; s < n_; ++s) {
      double* d = &distance_[s * n_];
      d[s] = 0;
      for (bool changed = true; std::exchange(changed, false);) {
        for (const auto& e : g.edges()) {
          if (d[e.from] + static_cast<double>(e.weight) >= d[e.to] - tolerance / 100) continue;
          d[e.to] = d[e.from] + static_cast<double>(e.weight);
          changed = true;
        }
      }
    }
  }

  [[nodiscard]] double operator()(std::size_t u, std::size_t v) const {
    return distance_[u * n_ + v];
  }

  [[nodiscard]] bool agrees(std::size_t u, std::size_t v, T claimed) const {
    return claimed == apsp::infinity<T>
               ? (*this)(u, v) == no_path
               : std::abs(static_cast<double>(claimed) - (*this)(u, v)) <= tolerance_;
  }

  /// Whether the predecessors lead from `v` back to the source, by real edges of the right total.
  [[nodiscard]] bool has_right_path(const apsp::row<T>& r, std::size_t v) const {
    if (v == r.source || (*this)(r.source, v) == no_path)
      return r.predecessors[v] == apsp::no_predecessor;
    double total = 0;
    std::size_t steps = 0;
    for (std::size_t x = v; x != r.source; x = static_cast<std::size_t>(r.predecessors[x])) {
      const auto edge = lightest_.find({static_cast<std::size_t>(r.predecessors[x]), x});
      if (edge == lightest_.end() || ++steps >= n_) return false;
      total += edge->second;
    }
    return std::abs(total - (*this)(r.source, v)) <= tolerance_;
  }

  void check(const apsp::row<T>& r) const {
    for (std::size_t v = 0; v < n_; ++v) {
      if (!agrees(r.source, v, r.distances[v]))
        FAIL("d(" << r.source << ", " << v << ") is " << r.distances[v] << ", not "
                  << (*this)(r.source, v));
      if (!r.predecessors.empty() && !has_right_path(r, v))
        FAIL("wrong path from " << r.source << " to " << v);
    }
  }

  void check(const apsp::result<T>& solved) const {
    std::vector<int> visits(n_);
    solved.for_each_row([&](const apsp::row<T>& r) {
      check(r);
      ++visits[r.source];
      const std::size_t v = r.source * 7 % n_;
      if (solved.distance(r.source, v) != r.distances[v]) FAIL("distance() and the rows disagree");
    });
    REQUIRE(visits == std::vector<int>(n_, 1));
  }

  void check(apsp::matrix_view<const T> distances) const {
    std::vector<T> cells(n_);
    for (std::size_t u = 0; u < n_; ++u) {
      for (std::size_t v = 0; v < n_; ++v) cells[v] = distances(u, v);
      check(apsp::row<T>{u, cells, {}});
    }
    REQUIRE(distances.rows() == n_);
  }

  static constexpr double no_path = std::numeric_limits<double>::infinity();

private:
  std::size_t n_;
  double tolerance_;
  std::vector<double> distance_;
  std::map<std::pair<std::size_t, std::size_t>, double> lightest_;
};

} // namespace test
