#pragma once

// Bridge closure. Close each cluster alone, then the small graph on the output bridges. A path
// that leaves its cluster is
//
//     (source to an output bridge) ⊗ (on to another) ⊗ (a bridge edge) ⊗ (input bridge to target)
//
// so each block of the result is written once, by one thin product. The papers' algorithms revisit
// the whole matrix for every cluster.

#include <apsp/entry/clusters.hpp>
#include <apsp/graph/dijkstra.hpp>
#include <apsp/pipe/prepared.hpp>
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
template <weight_type T>
struct bridge_estimate {
  double cost = 0;
  double bytes = 0;

  bridge_estimate(const clustering& clusters, const cost_model<T>& model, std::size_t sources) {
    double outputs = 0;
    double updates = 0; // for each source
    for (std::size_t c = 0; c < clusters.clusters(); ++c)
      outputs += real(clusters[c].outputs.size());
    for (std::size_t c = 0; c < clusters.clusters(); ++c) {
      const double size = real(clusters[c].members.size());
      const double inputs = real(clusters[c].inputs.size());
      cost += model.closure(size);
      bytes += size * (size + inputs) * sizeof(T);
      updates +=
          size * (inputs + 4 +
                  outputs * real(clusters[c].outputs.size()) / real(clusters.labels().size()));
    }
    cost += model.closure(outputs) + 1.5 * real(sources) * updates * model.update() / model.threads;
    bytes += outputs * outputs * sizeof(T);
  }
};

template <weight_type T>
class bridge_solver final : public panel_solver<T> {
public:
  [[gnu::cold]] bridge_solver(problem<T>& input, clustering clusters)
      : panel_solver<T>(bridge_closure::name, order_of(clusters)), clusters_(std::move(clusters)),
        closures_(input, clusters_) {
    drop_beaten_crossings(input.threads());
    bridges_ = {input.threads(), closures_, closures_.crossings};
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    bridges_.solve(sources, panel, [this](std::size_t c) { return closures_.blocks()[c].size(); });
  }

  [[nodiscard]] bool beats(vertex from, vertex to, T w) const override {
    const std::size_t c = clusters_.labels()[this->order().vertex_at(from)];
    const index_range own = closures_.blocks()[c];
    return own.contains(to) && closures_.inside(c).row(from - own.first)[to - own.first] < w;
  }

private:
  /// The crossings that are lighter than the lightest of the median output bridge. They leave at
  /// most half of the outputs, so closing them costs an eighth of closing all.
  [[nodiscard]] std::vector<edge<T>> light_crossings(std::vector<vertex>& outputs) const {
    const std::vector<edge<T>>& all = closures_.crossings;
    frontier<T> lightest;
    T least = infinity<T>;
    for (std::size_t i = 0; i < all.size(); ++i) {
      least = std::min(least, all[i].weight);
      if (i + 1 < all.size() && all[i + 1].from == all[i].from) continue;
      outputs.push_back(all[i].from);
      lightest.push(std::exchange(least, infinity<T>), all[i].from);
    }
    T median = 0;
    for (std::size_t i = 0; 2 * i < outputs.size(); ++i) median = lightest.pop().key;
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

  clustering clusters_;
  cluster_closures<T> closures_;
  bridge_graph<T> bridges_;
};

template <>
inline constexpr bool works_by_rows<bridge_closure> = true;

template <weight_type T>
prepared<T> prepare(const bridge_closure& method, problem<T>& input, const demand<T>& wanted) {
  return prepared<T>::by_panels(input.threads(), wanted, [&] {
    clustering clusters = choose_clusters(input, method.clusters);
    const double bytes =
        bridge_estimate<T>(clusters, cost_model<T>(input.threads()), wanted.sources).bytes;
    wanted.check(bytes, wanted.bytes, "closing these clusters");
    require_memory(bytes);
    return make_solver<bridge_solver>(input, std::move(clusters));
  });
}

} // namespace detail
} // namespace apsp
