#pragma once

#include <apsp/pipe/prepared.hpp>

#include <vector>

namespace apsp::detail {

template <weight_type T>
using edge_lists = std::vector<std::vector<edge<T>>>;

/// Whether a matrix of weights was its own answer, up to rounding, as a metric is.
template <weight_type T>
bool are_all_paths_direct(const problem<T>& input, matrix_view<const T> distances) {
  const matrix_view<const T> weights = input.edges().matrix();
  const tie_rule<T> ties = input.ties();
  std::atomic<bool> direct = weights.rows() > 0 && !input.is_reweighted();
  input.for_each_source_range([&](index_range sources, std::size_t /*worker*/) {
    for (std::size_t u = sources.first; direct && u < sources.last; ++u) {
      std::size_t beaten = 0;
      for (std::size_t v = 0; v < weights.cols(); ++v)
        beaten += ties.is_tight(weights(u, v), distances.row(u)[v]) || u == v ? 0U : 1U;
      if (beaten > 0) direct = false;
    }
  });
  return direct;
}

/// The edges that the search for paths needs, between positions. It leaves out each edge that a
/// known detour beats, which in a dense graph or cluster is nearly all. There are no lists at all
/// if every path is one edge.
template <weight_type T, class S>
[[gnu::noinline]] edge_lists<T> useful_edges(const problem<T, S>& input, const prepared<T>& ready) {
  if constexpr (is_shortest<S>) {
    if (ready.is_dense() && are_all_paths_direct<T>(input, ready.rows)) return {};
  }
  const tie_rule<T> ties = input.ties();
  const numbering& order = ready.order();
  edge_lists<T> kept(input.threads().size());
  input.for_each_source_range([&](index_range sources, std::size_t worker) {
    std::vector<edge<T>> mine = std::move(kept[worker]);
    input.for_each_edge(sources, [&](vertex u, vertex v, T w) {
      const edge<T> e = {order.position(u), order.position(v), w};
      if (!(is_shortest<S> ? ready.beats(e.from, e.to, w, ties) : better<S>(ready.rows(u, v), w)))
        mine.push_back(e);
    });
    kept[worker] = std::move(mine);
  });
  return kept;
}

} // namespace apsp::detail
