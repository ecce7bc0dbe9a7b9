#pragma once

// Johnson's algorithm. The entry has found the potentials if any edge was negative, which leaves
// Dijkstra's algorithm from each source.

#include <apsp/entry/degrees.hpp>
#include <apsp/pipe/tree_search.hpp>
#include <apsp/sparse/breadth_first.hpp>

namespace apsp {

/// Dijkstra's algorithm from each source, or breadth-first search if all weights are equal.
struct johnson {
  static constexpr std::string_view name = "johnson";
};

namespace detail {

/// One search, on one thread.
inline double search_time(const features& g) {
  return g.searches ? cost_model::search(g.searches->settled, g.searches->scanned)
                    : cost_model::search(g.vertices, g.edges);
}

/// For an estimate that has nothing to go by until a few searches have been tried.
inline estimate after_probe(const features& g, double hopeful) {
  return {.next = analysis_step::probe, .hopeful = hopeful, .step_time = search_time(g)};
}

/// Searches from all over the graph, until they amount to a whole one.
template <weight_type T>
[[gnu::cold]] void probe_searches(const problem<T>& input, features& known) {
  constexpr std::size_t most_samples = 32;
  constexpr std::size_t edge_samples = 64;
  const std::vector<std::size_t> no_targets; // so that no overflow counts
  const query<T> all(input, &no_targets);
  tree_search<T> tree(input);
  std::vector<vertex> hops(input.vertices());
  search_profile found;
  std::size_t samples = 0;
  while (samples < most_samples && 2 * tree.time() < search_time(known)) {
    const auto source = static_cast<vertex>(
        static_cast<std::uint32_t>(++samples * 0x9e3779b9U) * input.given_vertices() >> 32U);
    tree.marks.assign(input.cycles(), {&source, 1});
    tree.run({&source, 1}, all, tree.exhaustive, true);
    const std::vector<vertex>& settled = tree.settled();
    if (real(settled.size()) <= found.reach) continue;
    found.reach = real(settled.size());
    found.depth = 0;
    for (const vertex v : settled) {
      hops[v] = v == source ? 0 : hops[static_cast<vertex>(tree.before(v))] + 1;
      found.depth = std::max(found.depth, real(hops[v]));
    }
    const wide<T> typical = tree.exact(settled[settled.size() * 9 / 10]);
    double light = 1, seen = 1;
    for (std::size_t i = 0; i < settled.size(); i += settled.size() / edge_samples + 1)
      input.out().for_each(settled[i],
                           [&](vertex /*v*/, T w) { ++seen, light += w <= typical ? 1 : 0; });
    found.light_share = light / seen;
  }
  found.settled = real(tree.settled_count) / real(samples);
  found.scanned = real(tree.scanned_count) / real(samples);
  known.searches = found;
}

inline estimate estimate_dijkstra(const features& g, const workload& wanted) {
  const double threads = std::clamp(wanted.sources, 1.0, g.cost.threads);
  const double writing = wanted.cells * g.cost.cell() / threads;
  estimate made = g.searches ? estimate{} : after_probe(g, writing);
  made.preparing = 0;
  made.asking = wanted.searches * search_time(g) / threads + writing;
  return made;
}

inline estimate estimate_breadth_first(const features& g, const workload& wanted) {
  if (!g.has_equal_weights) return {};
  const cost_model& cost = g.cost;
  const double preparing = g.edges * 2.5 * cost.edge_setup + g.vertices * cost.vertex_setup;
  const auto asking = [&](double depth) {
    const double visits = std::min(depth, 16.0);
    const double panel = visits * (g.vertices * 4 + g.edges / 2) * cost.scalar_step *
                         std::max(1.0, cost.lanes() / 64);
    return (wanted.panels * panel + panel_output(g, wanted)) / cost.threads;
  };
  return g.searches ? estimate{preparing, asking(g.searches->depth)}
                    : after_probe(g, preparing + asking(2));
}

template <weight_type T>
prepared<T> prepare_search(bool breadth_first, const problem<T>& input, const request<T>& wanted) {
  prepared<T> made{johnson::name};
  if (breadth_first) {
    made = with_engine<T>(johnson::name, input.threads(), wanted,
                          [&] { return new breadth_first_engine<T>(input); });
  }
  made.is_final = false;
  return made;
}

template <>
inline constexpr bool works_by_rows<johnson> = true;

template <weight_type T>
prepared<T> prepare(const johnson& /*method*/, problem<T>& input, const request<T>& wanted) {
  if (wanted.earlier != nullptr && wanted.earlier->panels) return std::move(*wanted.earlier);
  constexpr double least_sources_at_once = 8;
  const bool at_once = features_of(input).has_equal_weights &&
                       wanted.work.searches >= least_sources_at_once * wanted.work.panels;
  return prepare_search(at_once, input, wanted);
}

} // namespace detail
} // namespace apsp
