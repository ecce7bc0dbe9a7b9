#pragma once

#include <apsp/graph/edge_source.hpp>
#include <apsp/result/result.hpp>

namespace apsp {
namespace detail {

/// Whether `a + w + b` is no more than `distance`, give or take the rounding of `hops` additions.
template <weight_type T>
bool is_tied(T a, T w, T b, T distance, std::size_t hops) {
  if (a == infinity<T> || b == infinity<T>) return false;
  const wide<T> size = magnitude<wide<T>>(a) + magnitude<wide<T>>(w) + magnitude<wide<T>>(b);
  return static_cast<wide<T>>(a) + w + b <=
         distance + static_cast<wide<T>>(hops + 16) * epsilon<T> * size;
}

} // namespace detail

/// All shortest paths between two vertices at once: the edges of `g` that lie on one, on the same
/// vertices. A zero-weight cycle that touches such a path is included, since it ties with it.
template <graph_input G>
[[nodiscard]] graph<detail::weight_of<G>>
tied_paths(const G& g, const result<detail::weight_of<G>>& r, std::size_t from, std::size_t to) {
  using T = detail::weight_of<G>;
  const options settings = as_solved(r, {});
  detail::edge_source<T> edges(g);
  if (settings.undirected) edges = edges.both_ways();
  detail::check_same_graph(edges.vertices(), r.vertices());
  graph<T> tied(edges.vertices());
  if (!r.reachable(from, to) || from == to ||
      (r.has_marks() && r.distance(from, to) == minus_infinity<T>))
    return tied;
  std::vector<bool> is_barred(edges.vertices());
  for (const std::size_t zone : settings.zones) is_barred[zone] = zone != from && zone != to;
  // No path has more hops than the first pass finds edges, which tightens the second.
  std::size_t hops = edges.vertices();
  for (int pass = 0; pass < (std::integral<T> ? 1 : 2); ++pass) {
    tied = graph<T>(edges.vertices());
    edges.for_each([&](std::size_t u, std::size_t v, T w) {
      if (u == v || u == to || v == from || is_barred[u] || is_barred[v]) return;
      if (detail::is_tied(r.distance(from, u), w, r.distance(v, to), r.distance(from, to), hops))
        tied.add_edge(u, v, w);
    });
    hops = std::min(hops, tied.edges().size());
  }
  return tied;
}

} // namespace apsp
