#pragma once

#include <apsp/choice/automatic.hpp>
#include <apsp/choice/solver.hpp>
#include <apsp/result/heavier_edge.hpp>
#include <apsp/result/lighter_edge.hpp>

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
  lighter_edge<T> update(cells_of(r), u, v, w);
  g.set_edge(u, v, w);
  update.apply();
  *cells_of(r).lightest = std::min(*cells_of(r).lightest, w);
}

/// The new cells are kept aside until all are made, so that a failure changes nothing.
template <weight_type T>
void solve_again(const graph<T>& g, const result_cells<T>& cells, const heavier_edge<T>& update,
                 const options& settings) {
  const std::vector<std::size_t>& sources = update.sources();
  const automatic chosen;
  solver<T> again(edge_source<T>(g), settings, method_ref<T>(chosen));
  // Old and new predecessors could form a loop, unless distances rise along every edge.
  const bool mixable = !settings.paths || (std::integral<T> && again.input.weights().lightest > 0);
  const std::vector<std::size_t> targets = mixable ? update.targets() : list_of({0, g.vertices()});
  const scratch_matrix<T> distances(sources.size(), targets.size());
  const scratch_matrix<std::int32_t> before(sources.size(), settings.paths ? targets.size() : 0);
  const std::span<std::byte> untouched[] = {bytes_of(distances.view()), bytes_of(before.view())};
  again.fill({{distances.view(), before.view()}}, sources, query<T>(again.input, &targets),
             {untouched});

  again.threads.for_each(sources.size(), [&](std::size_t i, std::size_t /*worker*/) {
    const auto put = [&](auto new_cells, auto old_cells) {
      for (std::size_t j = 0; j < new_cells.cols(); ++j)
        old_cells.row(sources[i])[targets[j]] = new_cells.row(i)[j];
    };
    put(distances.view(), cells.distances);
    put(before.view(), cells.predecessors);
  });
}

template <weight_type T>
void make_heavier(graph<T>& g, result<T>& r, vertex u, vertex v, T old, T w, options settings) {
  team threads(settings);
  heavier_edge<T> update(g, cells_of(r), u, v, old, w);
  // The least that solving those sources again would cost; on a dense graph, a part of its solve.
  const auto cost = cost_model::of<T>(threads);
  const double n = real(r.vertices());
  const double again =
      real(update.sources().size()) * n * (r.has_paths() ? 2 : 1) * cost.cell() / cost.threads +
      (n + real(g.edges().size())) * 25 * cost.edge_setup;
  if (update.repair(threads, std::min(again, 1e5 + 0.2 * cost.closure(n)))) {
    threads.finish();
    g.set_edge(u, v, w);
    return update.apply();
  }
  graph<T> changed = with_edge(g, u, v, w);
  settings.paths = r.has_paths();
  solve_again(changed, cells_of(r), update, settings);
  g = std::move(changed);
}

} // namespace detail

/// Does `g.set_edge(from, to, w)` and brings `r`, the result for `g`, up to date, paths included.
/// A weight of `infinity<T>` removes the edge.
///
/// A new or lighter edge takes O(n²) at most. A heavier or removed one repairs the pairs that
/// used it or, if they are many, solves their sources again. If it throws, for a negative cycle or
/// any other cause, `g` and `r` are as they were.
template <weight_type T>
void update_edge(graph<T>& g, result<T>& r, std::size_t from, std::size_t to,
                 std::type_identity_t<detail::given_weight<T>> weight, options settings = {}) {
  const T w = weight.value();
  detail::check_same_graph(g.vertices(), r.vertices());
  if (r.has_marks() || cells_of(r).sum_count() > 0 || !settings.along.empty() ||
      settings.negative_cycles == on_negative_cycle::mark)
    throw invalid_input("update_edge keeps neither sums nor marked cycles up to date; solve again");
  if (!cells_of(r).zones->empty() || *cells_of(r).is_undirected || !settings.zones.empty() ||
      settings.undirected)
    throw invalid_input("update_edge takes neither zones nor options::undirected; solve again");
  detail::check_vertex(from, g.vertices());
  detail::check_vertex(to, g.vertices());
  detail::check_weight(from, to, w, true);
  T old = infinity<T>;
  detail::edge_source<T>(g).for_each({from, from + 1}, [&](std::size_t /*u*/, std::size_t v, T x) {
    if (v == to) old = std::min(old, x);
  });
  if (from == to || w == old) {
    g.set_edge(from, to, w);
  } else if (w < old) {
    detail::make_lighter(g, r, from, to, w);
  } else {
    detail::make_heavier(g, r, static_cast<detail::vertex>(from), static_cast<detail::vertex>(to),
                         old, w, std::move(settings));
  }
}

} // namespace apsp
