#pragma once

// A sparse graph made of the light edges of a matrix of weights.

#include <apsp/graph/adjacency.hpp>
#include <apsp/schedule/team.hpp>
#include <apsp/simd/sweep.hpp>

#include <array>
#include <vector>

namespace apsp::detail {

inline constexpr std::size_t kept_per_round = 24;

/// The lightest of a vertex's edges, lightest first.
template <weight_type T>
struct lightest_edges {
  lightest_edges() = default;

  /// Among those in row `u` that weigh less than their `bounds`.
  [[gnu::noinline]] lightest_edges(matrix_view<const T> weights, std::size_t u, const T* bounds) {
    const T* const row = weights.row(u);
    T bar = infinity<T>;
    // Outward from the diagonal, where ordered points have their nearest, and ties do not all
    // fall to the same few vertices.
    for (const index_range part : {index_range{u + 1, weights.cols()}, index_range{0, u}}) {
#pragma GCC unroll 4
      for (std::size_t v = part.first; v < part.last; ++v) {
        if (row[v] < bar && row[v] < bounds[v]) bar = insert({static_cast<vertex>(v), row[v]});
      }
    }
  }

  [[nodiscard]] std::span<const arc<T>> list() const noexcept { return {arcs_.data(), size_}; }

private:
  /// Returns the weight that the next must be below.
  [[gnu::noinline]] T insert(arc<T> a) {
    size_ = std::min(size_ + 1, kept_per_round);
    std::size_t i = size_ - 1;
    for (; i > 0 && a.weight < arcs_[i - 1].weight; --i) arcs_[i] = arcs_[i - 1];
    arcs_[i] = a;
    return size_ == kept_per_round ? arcs_.back().weight : infinity<T>;
  }

  std::array<arc<T>, kept_per_round> arcs_;
  std::size_t size_ = 0;
};

/// About how many of the edges that leave `u` are shortest paths: those that no detour by the
/// nearest eighth of the vertices beats. It stops early if they are far more than `enough`, as all
/// are if the weights are a metric or lie within a factor of two.
template <weight_type T>
[[gnu::noinline]] std::size_t needed_edges(isa set, matrix_view<const T> weights, std::size_t u,
                                           std::size_t enough) {
  const std::size_t n = weights.rows();
  const T* const direct = weights.row(u);
  std::vector<T> detour(n, infinity<T>), best(direct, direct + n), unvisited = detour;
  for (std::size_t visited = kept_per_round;; visited += kept_per_round) {
    const lightest_edges<T> nearest({best.data(), n, n, 0, 1}, u, unvisited.data());
    for (const arc<T>& a : nearest.list()) {
      unvisited[a.other] = 0;
      sweep<shortest_path, T>(set, {detour.data(), 1, n}, {&a.weight, 1, 1},
                              weights.slice_rows({a.other, a.other + std::size_t{1}}));
      // Its own zero made the edge to it look like a detour.
      if (a.weight == direct[a.other]) detour[a.other] = infinity<T>;
    }
    std::size_t unbeaten = 0;
    for (std::size_t v = 0; v < n; ++v) {
      unbeaten += direct[v] < detour[v] ? 1U : 0U;
      best[v] = std::min(best[v], detour[v]);
    }
    // Of uniform weights, the edge is the best of so many ways by chance.
    if (unbeaten <= enough || unbeaten > enough + 3 * n / visited || visited >= n / 8)
      return unbeaten;
  }
}

/// `known` and the edges `picked` by each vertex, without those that two others beat. The way back
/// along an edge is added if it is about as light, or nothing would lead to an outlier.
template <weight_type T>
[[gnu::cold]] graph<T> joined(team& threads, matrix_view<const T> weights, const graph<T>& known,
                              std::span<const lightest_edges<T>> picked) {
  constexpr std::size_t rows_per_job = 256;
  const std::size_t n = weights.rows();
  std::vector<std::vector<edge<T>>> lists(ceil_div(n, rows_per_job) + 1);
  lists.back().assign(known.edges().begin(), known.edges().end());
  threads.for_each_piece(n, rows_per_job, [&](index_range rows) {
    std::vector<edge<T>> list;
    for (auto u = static_cast<vertex>(rows.first); u < rows.last; ++u) {
      for (const auto [v, w] : picked[u].list()) {
        list.push_back({u, v, w});
        const T back = weights.row(v)[u];
        const std::span<const arc<T>> theirs = picked[v].list();
        const bool is_picked =
            !theirs.empty() && known.edges().empty() && back < theirs.back().weight;
        if (back / 2 <= w && back != infinity<T> && !is_picked) list.push_back({v, u, back});
      }
    }
    lists[rows.first / rows_per_job] = std::move(list);
  });

  const adjacency<T> out = adjacency<T>::of_edges(n, lists);
  lists.pop_back();
  threads.for_each_piece(n, rows_per_job, [&](index_range rows) {
    std::vector<edge<T>> list;
    std::vector<T> best(n, infinity<T>);
    for (auto u = static_cast<vertex>(rows.first); u < rows.last; ++u) {
      for (const auto [v, w] : out[u]) best[v] = w;
      for (const auto [x, first] : out[u]) {
        for (const auto [v, second] : out[x])
          best[v] = relaxed<shortest_path>(best[v], first, second);
      }
      for (const auto [v, w] : out[u]) {
        if (std::exchange(best[v], infinity<T>) == w) list.push_back({u, v, w});
      }
    }
    lists[rows.first / rows_per_job] = std::move(list);
  });

  graph<T> all(n);
  for (const std::vector<edge<T>>& list : lists) {
    for (const edge<T>& e : list) all.add_edge(e.from, e.to, e.weight);
  }
  return all;
}

} // namespace apsp::detail
