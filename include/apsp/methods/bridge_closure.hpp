#pragma once

// Bridge closure. Close each cluster alone, then the small graph on the output bridges. A path
// that leaves its cluster is
//
//     (source to an output bridge) ⊗ (on to another) ⊗ (a bridge edge) ⊗ (input bridge to target)
//
// so each block of the result is written once, by one thin product. The papers' algorithms revisit
// the whole matrix for every cluster.

#include <apsp/entry/clusters.hpp>
#include <apsp/methods/johnson.hpp>
#include <apsp/sparse/bridge_graph.hpp>

#include <algorithm>
#include <vector>

namespace apsp {

struct bridge_closure {
  static constexpr std::string_view name = "bridge-closure";

  /// If empty, it finds its own.
  clustering clusters = {};
};

namespace detail {

/// The time and the dense storage that a clustering would take, at most.
[[gnu::cold]] inline cluster_profile profile_of(const clustering& clusters,
                                                const cost_model& cost) {
  cluster_profile found;
  double outputs = 0;
  for (std::size_t c = 0; c < clusters.clusters(); ++c) outputs += real(clusters[c].outputs.size());
  for (std::size_t c = 0; c < clusters.clusters(); ++c) {
    const double size = real(clusters[c].members.size());
    const double inputs = real(clusters[c].inputs.size());
    const double leaving = outputs * real(clusters[c].outputs.size());
    found.closures += cost.closure(size);
    found.bytes += size * (size + inputs) * real(cost.weight_bytes);
    found.updates += size * (inputs + 4 + leaving / real(clusters.labels().size()));
  }
  found.closures += cost.closure(outputs);
  found.bytes += outputs * outputs * real(cost.weight_bytes);
  return found;
}

inline estimate estimate_bridge_closure(const features& g, const workload& wanted) {
  const cost_model& cost = g.cost;
  const double n = g.vertices;
  const auto asking = [&](double updates) {
    return (1.5 * wanted.panels * cost.lanes() * updates * cost.update() +
            panel_output(g, wanted)) /
           cost.threads;
  };
  const double passes = 2 * g.pass() / cost.threads;
  if (g.clusters) {
    return {.preparing = g.clusters->closures + passes,
            .asking = asking(g.clusters->updates),
            .bytes = g.clusters->bytes,
            .uses = analysis_step::clusters};
  }
  const double finding = listing_time(g) + g.pass() + n * cost.cluster_vertex +
                         std::min(g.edges, links_per_vertex * n) * cost.cluster_edge;
  const auto total = [&](double size, double bridges) {
    const double clusters =
        std::min(n / size, g.edges / (size * size * cost.least_cluster_density));
    return finding + passes + clusters * cost.closure(size) + cost.closure(clusters * bridges) +
           asking(n * (4 + bridges));
  };
  // Clusters with fewer edges are left to elimination. At best they are full, and so small.
  if (g.edges <= links_per_vertex * n) return {};
  const double hopeful = total(g.edges / n, 0);
  if (!g.has_lists) return after_probe(g, hopeful - listing_time(g));
  if (!g.neighbourhood) return {.next = analysis_step::locality, .hopeful = hopeful};
  const double size = *g.neighbourhood;
  if (least_locality * size > n) return {};
  return {.next = analysis_step::clusters,
          .hopeful = hopeful,
          .step_time = finding,
          .likely =
              size < cost.least_cluster ? unlimited : total(size, size * cost.likely_bridges)};
}

template <weight_type T>
void find_cluster_features(problem<T>& input, const clustering& given) {
  analysis& done = input.analysis();
  const std::vector<vertex>& earlier = done.clusters.labels(); // under other weights
  done.clusters = earlier.empty() ? choose_clusters(input, given)
                                  : clustering(earlier, find_roles(input.edges(), earlier));
  done.known.clusters = profile_of(done.clusters, features_of(input).cost);
}

template <weight_type T>
class bridge_engine final : public engine<T> {
public:
  [[gnu::cold]] bridge_engine(problem<T>& input, const clustering& clusters)
      : engine<T>(order_of(clusters), input.vertices()), clusters_(clusters),
        closures_(input, clusters_) {
    drop_beaten_crossings(input.threads());
    bridges_ = {input.threads(), closures_, closures_.crossings};
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    bridges_.solve(sources, panel, [this](std::size_t c) { return closures_.blocks()[c].size(); });
  }

  [[nodiscard]] T known_path(vertex from, vertex to) const override {
    const std::size_t c = clusters_.labels()[this->order.vertex_at(from)];
    const index_range own = closures_.blocks()[c];
    return own.contains(to) ? closures_.inside(c)(from - own.first, to - own.first) : infinity<T>;
  }

private:
  /// The crossings that are lighter than the lightest of the median output bridge. They leave at
  /// most half of the outputs, so closing them costs an eighth of closing all.
  [[nodiscard]] std::vector<edge<T>> light_crossings(std::vector<vertex>& outputs) const {
    const std::vector<edge<T>>& all = closures_.crossings;
    std::vector<T> lightest;
    for (const edge<T>& e : all) {
      if (outputs.empty() || outputs.back() != e.from) {
        outputs.push_back(e.from);
        lightest.push_back(e.weight);
      }
      lightest.back() = std::min(lightest.back(), e.weight);
    }
    if (all.empty()) return {};
    T& median = lightest[(lightest.size() - 1) / 2];
    std::nth_element(lightest.data(), &median, lightest.data() + lightest.size());
    std::vector<edge<T>> light;
    for (const edge<T>& e : all) {
      if (e.weight < median) light.push_back(e);
    }
    return light;
  }

  /// A crossing that a detour by the light ones beats is on no shortest path. Where weights vary,
  /// that takes away many bridges, and every product is as deep as a cluster has bridges.
  [[gnu::cold]] void drop_beaten_crossings(team& threads) {
    std::vector<vertex> outputs;
    const std::vector<edge<T>> light = light_crossings(outputs);
    if (light.size() < closures_.count()) return; // too few to join the clusters
    const bridge_graph<T> rough(threads, closures_, light);
    std::vector<edge<T>>& crossings = closures_.crossings;
    std::vector<scratch_matrix<T>> panels(threads.size());
    threads.for_each(ceil_div(outputs.size(), panel_lanes<T>), [&](std::size_t job,
                                                                   std::size_t worker) {
      const index_range part = nth_piece(job, panel_lanes<T>, outputs.size());
      if (panels[worker].view().rows() == 0)
        panels[worker] = {closures_.blocks().total(), panel_lanes<T>};
      const matrix_view<T> panel = panels[worker].view();
      rough.solve(std::span(outputs).subspan(part.first, part.size()), panel,
                  [this](std::size_t c) { return clusters_[c].inputs.size(); });
      auto e = std::partition_point(crossings.begin(), crossings.end(),
                                    [&](const edge<T>& x) { return x.from < outputs[part.first]; });
      for (std::size_t lane = 0; lane < part.size(); ++lane) {
        for (; e != crossings.end() && e->from == outputs[part.first + lane]; ++e) {
          if (panel(e->to, lane) < e->weight) e->weight = infinity<T>;
        }
      }
    });
    std::erase_if(crossings, [](const edge<T>& e) { return e.weight == infinity<T>; });
  }

  const clustering& clusters_;
  cluster_closures<T> closures_;
  bridge_graph<T> bridges_;
};

template <>
inline constexpr bool works_by_rows<bridge_closure> = true;

template <weight_type T>
prepared<T> prepare(const bridge_closure& method, problem<T>& input, const request<T>& wanted) {
  return with_engine<T>(method.name, input.threads(), wanted, [&] {
    const analysis& done = input.analysis();
    if (!done.known.clusters) find_cluster_features(input, method.clusters);
    const double bytes = done.known.clusters.value().bytes;
    check_budget(bytes, wanted.work.engine_bytes, "closing these clusters");
    require_memory(bytes);
    return new bridge_engine<T>(input, done.clusters);
  });
}

} // namespace detail
} // namespace apsp
