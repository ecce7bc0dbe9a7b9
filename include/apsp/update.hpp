#pragma once

#include <apsp/result/lighter_edge.hpp>
#include <apsp/result/tied_paths.hpp>
#include <apsp/row_solver.hpp>

#include <vector>

namespace apsp {
namespace detail {

template <weight_type T>
graph<T> with_edge(graph<T> g, std::size_t u, std::size_t v, T w) {
  g.set_edge(u, v, w);
  return g;
}

template <weight_type T>
void make_lighter(graph<T>& g, result<T>& r, std::size_t u, std::size_t v, T w) {
  if (r.reachable(v, u) && wide<T>{r.distance(v, u)} + w < 0) {
    // Throws the cycle, unless it is only negative by rounding.
    const graph<T> changed = with_edge(g, u, v, w);
    find_potentials(out_edges<T>(edge_source<T>(changed)), [] {});
  }
  lighter_edge<T> update(solution_of(r), u, v, w);
  g.set_edge(u, v, w);
  update.apply();
}

/// Only the sources that may have used the edge are solved again, and kept aside until all are.
template <weight_type T>
void make_heavier(graph<T>& g, result<T>& r, std::size_t u, std::size_t v, T old, T w,
                  options settings) {
  const std::size_t n = r.vertices();
  // Rounding grows with the length of a path, and with the potentials if edges are negative.
  T least = 0;
  for (const edge<T>& e : g.edges()) least = std::min(least, e.weight);
  const wide<T> rounding = 2 * epsilon<T> * static_cast<wide<T>>(n + 16);
  std::vector<std::size_t> sources;
  for (std::size_t i = 0; i < n; ++i) {
    if (i == v || !r.reachable(i, u)) continue;
    const wide<T> size = magnitude<wide<T>>(r.distance(i, u)) + magnitude<wide<T>>(old) - least;
    const bool tied = wide<T>{r.distance(i, u)} + old <= r.distance(i, v) + rounding * size;
    if (tied || (r.has_paths() && r.predecessor(i, v) == static_cast<std::int32_t>(u)))
      sources.push_back(i);
  }
  if (sources.empty()) return g.set_edge(u, v, w);

  graph<T> changed = with_edge(g, u, v, w);
  const scratch_matrix<T> distances(sources.size(), n);
  const scratch_matrix<std::int32_t> before(sources.size(), r.has_paths() ? n : 0);
  settings.paths = r.has_paths();
  std::size_t done = 0;
  row_solver<T>(changed, std::move(settings)).for_each_row(sources, [&](const row<T>& fresh) {
    std::copy(fresh.distances.begin(), fresh.distances.end(), distances.view().row(done));
    std::copy(fresh.predecessors.begin(), fresh.predecessors.end(), before.view().row(done++));
  });

  solution<T>& found = solution_of(r);
  for (std::size_t s = 0; s < sources.size(); ++s) {
    for (std::size_t j = 0; j < n; ++j) {
      found.distances(sources[s], j) = distances.view()(s, j);
      if (found.predecessors) (*found.predecessors)(sources[s], j) = before.view()(s, j);
    }
  }
  g = std::move(changed);
}

} // namespace detail

/// Does `g.set_edge(from, to, w)` and brings `r`, the result for `g`, up to date, paths included.
/// A weight of `infinity<T>` removes the edge.
///
/// A new or lighter edge takes O(n²) at most. A heavier or removed one solves again the sources
/// whose paths may have used it. If it throws, for a negative cycle or any other cause, `g` and `r`
/// are as they were.
template <weight_type T>
void update_edge(graph<T>& g, result<T>& r, std::size_t from, std::size_t to,
                 std::type_identity_t<detail::given_weight<T>> weight, options settings = {}) {
  const T w = weight.value();
  detail::check_same_graph(g.vertices(), r.vertices());
  detail::check_vertex(from, g.vertices());
  detail::check_vertex(to, g.vertices());
  detail::check_weight<shortest_path>(from, to, w);
  T old = infinity<T>;
  detail::edge_source<T>(g).for_each({from, from + 1}, [&](std::size_t /*u*/, std::size_t v, T x) {
    if (v == to) old = std::min(old, x);
  });
  if (from == to || w == old) {
    g.set_edge(from, to, w);
  } else if (w < old) {
    detail::make_lighter(g, r, from, to, w);
  } else {
    detail::make_heavier(g, r, from, to, old, w, std::move(settings));
  }
}

} // namespace apsp
