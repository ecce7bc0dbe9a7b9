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

/// One search, on one thread. In a matrix it reads whole rows.
inline double search_time(const features& g) {
  const double settled = g.searches ? g.searches->settled : g.vertices;
  const double scanned = g.searches ? g.searches->scanned : g.edges;
  const bool reads_rows = g.is_matrix && is_worth_reading_as_matrix(g.edges, g.stored);
  return cost_model::search(settled, reads_rows ? settled * g.vertices : scanned);
}

inline double listing_time(const features& g) {
  return g.has_lists ? 0 : 2 * g.pass() + g.edges * g.cost.edge_pass;
}

/// For an estimate that has nothing to go by until a few searches have been tried.
inline estimate after_probe(const features& g, double hopeful) {
  return {.next = g.has_lists ? analysis_step::probe : analysis_step::lists,
          .hopeful = listing_time(g) + hopeful,
          .step_time = g.has_lists ? search_time(g) : listing_time(g)};
}

/// The vertices that one source reaches, counted breadth first up to about a quarter of all. For
/// many sources, that is enough to show that searching is too slow.
template <weight_type T>
[[gnu::cold]] double sampled_reach(const problem<T>& input) {
  if (input.given_vertices() == 0) return 0;
  const out_edges<T>& out = input.out();
  std::vector<vertex> found{scattered_vertex(1, input.given_vertices())};
  std::vector<std::uint8_t> is_found(input.vertices());
  is_found[found[0]] = 1;
  for (std::size_t i = 0; i < found.size() && 4 * found.size() < is_found.size(); ++i) {
    out.for_each(found[i], [&](vertex v, T /*w*/) {
      if (std::exchange(is_found[v], 1) == 0) found.push_back(v);
    });
  }
  return real(found.size());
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
  while (samples < most_samples &&
         2 * tree.time() < cost_model::search(known.vertices, known.edges)) {
    const vertex source = scattered_vertex(++samples, input.given_vertices());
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
  // A sample may fall in a large component far less often than its size would have it.
  const double share = std::max(1 / real(samples), found.reach / real(tree.settled_count + 1) *
                                                       found.reach / known.vertices);
  found.settled = share * real(tree.settled_count);
  found.scanned = share * real(tree.scanned_count);
  // A sweep passes over no edge into a vertex that only some lanes of its panel reach.
  if (!known.cost.speedups.symmetric)
    found.light_share = std::max(found.light_share, 1 - found.scanned / (known.edges + 1));
  known.searches = found;
}

inline estimate estimate_dijkstra(const features& g, const workload& wanted) {
  const double threads = std::clamp(wanted.sources, 1.0, g.cost.threads);
  const double writing = wanted.cells * g.cost.cell() / threads;
  const double searching = wanted.searches * search_time(g) / threads;
  // A source is as likely to reach such a share of the graph as to lie in it.
  const double share = g.least_reach.value_or(0) / (g.vertices + 1);
  estimate made = g.searches ? estimate{} : after_probe(g, writing + share * share * searching);
  if (made.next == analysis_step::probe && !g.least_reach) {
    made.next = analysis_step::reach;
    made.step_time /= 16;
  }
  made.preparing = listing_time(g);
  made.uses = analysis_step::lists;
  made.asking = searching + writing;
  return made;
}

inline estimate estimate_breadth_first(const features& g, const workload& wanted) {
  if (!g.has_equal_weights) return {};
  const cost_model& cost = g.cost;
  const double preparing = g.edges * 3 * cost.edge_setup + g.vertices * cost.vertex_setup;
  const auto asking = [&](double depth) {
    const double level = g.vertices * cost.level_vertex + g.edges * cost.level_edge;
    // A vertex is in the frontier once for each distance that the sources have to it.
    const double panel = (std::min(depth, 2 * __builtin_sqrt(cost.lanes())) + 2) * level *
                         std::max(1.0, cost.lanes() / 64);
    return (wanted.panels * panel + panel_output(g, wanted)) / cost.threads;
  };
  estimate made = g.searches ? estimate{} : after_probe(g, preparing + asking(2));
  made.preparing = listing_time(g) + preparing;
  made.asking = asking(g.searches ? g.searches->depth : __builtin_log2(g.vertices + 1));
  made.uses = analysis_step::lists;
  return made;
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
  const features& known = features_of(input);
  const bool at_once = estimate_breadth_first(known, wanted.work).total() <
                       estimate_dijkstra(known, wanted.work).total();
  return prepare_search(at_once, input, wanted);
}

} // namespace detail
} // namespace apsp
