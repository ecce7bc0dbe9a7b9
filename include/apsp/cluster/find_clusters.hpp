#pragma once

#include <apsp/cluster/clustering.hpp>
#include <apsp/cluster/communities.hpp>
#include <apsp/graph/out_edges.hpp>
#include <apsp/graph/union_find.hpp>
#include <apsp/schedule/team.hpp>

#include <vector>

namespace apsp {
namespace detail {

/// Two-step walks from a sample of vertices meet as often as they would by chance among so many.
/// That is far fewer than all in clusters and meshes, but not in random and complete graphs.
template <weight_type T>
[[gnu::cold]] double neighbourhood_size(const out_edges<T>& edges) {
  constexpr std::size_t samples = 64;
  constexpr std::size_t branches = 8;
  constexpr double enough_walks = 16384;
  const std::size_t n = edges.vertices();
  std::vector<vertex> seen_from(n);
  std::vector<vertex> first_steps;
  double met = 0;
  double by_chance = 0;
  double walks = 0;
  for (vertex sample = 1;
       sample <= std::min(samples, n) && (walks < enough_walks || sample <= branches); ++sample) {
    const auto start = static_cast<vertex>(std::uint64_t{sample} * 2654435761U % n);
    double seen = 0;
    const auto arrive = [&](vertex v, T /*w*/) {
      if (v == start) return;
      if (first_steps.size() <= branches) first_steps.push_back(v);
      by_chance += seen;
      ++walks;
      ++(std::exchange(seen_from[v], sample) == sample ? met : seen);
    };
    first_steps.clear();
    first_steps.push_back(start);
    for (std::size_t i = 0, count = 1; i < count; ++i) {
      edges.for_each(first_steps[i], arrive);
      if (i == 0) count = first_steps.size();
    }
  }
  constexpr double noise = 8;
  return met > noise ? by_chance / (met - noise) : real(n);
}

/// A graph that has fewer neighbourhoods than this has no clusters.
inline constexpr double least_locality = 1.3;

/// A few edges of each vertex show its cluster as well as all would, in far less time.
inline constexpr std::size_t links_per_vertex = 12;

template <weight_type T>
link_graph sample_links(team& threads, const out_edges<T>& edges) {

  constexpr std::size_t vertices_per_job = 512;
  std::vector<std::vector<edge<std::uint32_t>>> samples(
      ceil_div(edges.vertices(), vertices_per_job));
  threads.for_each_piece(edges.vertices(), vertices_per_job, [&](index_range part) {
    std::vector<edge<std::uint32_t>> sample;
    std::vector<vertex> targets;
    for (auto u = static_cast<vertex>(part.first); u < part.last; ++u) {
      targets.clear();
      edges.for_each(u, [&](vertex v, T /*w*/) { targets.push_back(v); });
      const std::size_t count = std::min(targets.size(), links_per_vertex);
      // Spread evenly from a scrambled start, so that like vertices do not all pick alike.
      const std::size_t start = count == 0 ? 0 : (u * 2654435761U >> 8) % targets.size();
      const std::size_t spacing = count == 0 ? 0 : ceil_div(targets.size() << 16U, count);
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t at = start + (i * spacing >> 16U);
        sample.push_back({u, targets[at < targets.size() ? at : at - targets.size()], 1});
      }
    }
    samples[part.first / vertices_per_job] = std::move(sample);
  });
  return {edges.vertices(), [&](const auto& add) {
            for (const std::vector<edge<std::uint32_t>>& sample : samples) {
              for (const edge<std::uint32_t>& e : sample) {
                add(e.from, e.to, 1);
                add(e.to, e.from, 1);
              }
            }
          }};
}

/// With more of its vertices for bridges than this share, a part of a graph has no clusters.
inline constexpr double most_bridges = 0.9;

/// The Louvain method splits even a random graph, into communities that are nearly all bridges.
/// Those that are linked become one again. Returns whether any did.
[[gnu::cold]] inline bool rejoin_false_communities(std::vector<vertex>& labels,
                                                   const std::vector<role>& roles,
                                                   const link_graph& links) {
  const std::size_t count = renumber(labels);
  std::vector<double> excess(count);
  for (std::size_t v = 0; v < labels.size(); ++v)
    excess[labels[v]] += (roles[v] == role::inner ? 0 : 1) - most_bridges;
  std::vector<vertex> joined_to(count);
  for (vertex c = 0; c < count; ++c) joined_to[c] = c;
  for (std::size_t v = 0; v < labels.size(); ++v) {
    if (excess[labels[v]] <= 0) continue;
    for (const arc<std::uint32_t>& a : links[v]) {
      const vertex other = labels[a.other];
      if (excess[other] > 0) joined_to[root_of(other, joined_to)] = root_of(labels[v], joined_to);
    }
  }
  for (vertex& label : labels) label = root_of(label, joined_to);
  return renumber(labels) < count;
}

/// Tiny clusters without bridges are put together, since each would be a block of its own. No
/// vertex changes its role by that.
[[gnu::cold]] inline void pack_small_components(std::vector<vertex>& labels,
                                                const std::vector<role>& roles) {
  constexpr std::size_t least_size = 64;
  std::vector<std::size_t> sizes(labels.size());
  for (std::size_t v = 0; v < labels.size(); ++v)
    sizes[labels[v]] += roles[v] == role::inner ? 1 : least_size;
  std::vector<vertex> pack_of(labels.size());
  std::size_t packed = least_size;
  for (vertex c = 0, pack = 0; c < sizes.size(); ++c) {
    const bool tiny = 2 * sizes[c] <= least_size;
    if (tiny && packed >= least_size) {
      pack = c;
      packed = 0;
    }
    packed += tiny ? sizes[c] : 0;
    pack_of[c] = tiny ? pack : c;
  }
  for (vertex& label : labels) label = pack_of[label];
  renumber(labels);
}

template <weight_type T>
[[gnu::noinline]] clustering find_clusters(team& threads, const edge_source<T>& source,
                                           const out_edges<T>& edges) {
  // With very few edges, walks rarely meet even in good clusters, and the search is cheap anyway.
  constexpr std::size_t few_edges = 3;
  const std::size_t n = source.vertices();
  if (source.passed() <= few_edges * n || least_locality * neighbourhood_size(edges) < real(n)) {
    const link_graph links = sample_links(threads, edges);
    std::vector<vertex> labels = find_communities(links);
    std::vector<role> roles = find_roles(source, labels);
    if (rejoin_false_communities(labels, roles, links)) roles = find_roles(source, labels);
    pack_small_components(labels, roles);
    clustering found(std::move(labels), roles);
    if (static_cast<double>(found.bridge_vertices()) <= most_bridges * static_cast<double>(n))
      return found;
  }
  return {std::vector<vertex>(n), std::vector<role>(n, role::inner)};
}

} // namespace detail

/// Clusters with few bridges, found deterministically in near-linear time from the edges alone.
/// A graph that has none comes back as a single cluster.
template <graph_input G>
[[nodiscard]] clustering find_clusters(const G& g) {
  const detail::edge_source<detail::weight_of<G>> source(g);
  detail::team threads({.threads = 1});
  return detail::find_clusters(threads, source, detail::out_edges(source));
}

} // namespace apsp
