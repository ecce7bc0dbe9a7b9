#pragma once

#include <apsp/core/error.hpp>
#include <apsp/graph/sampling.hpp>

#include <algorithm>
#include <vector>

namespace apsp::generate {

/// The exact counts of a clustered graph. `edges` includes the `bridge_edges`.
struct cluster_counts {
  std::size_t vertices = 0;
  std::size_t clusters = 0;
  std::size_t edges = 0;
  std::size_t bridge_vertices = 0;
  std::size_t bridge_edges = 0;
};

} // namespace apsp::generate

namespace apsp::detail {

/// Chooses the edges of a clustered graph, each as `from * vertices + to`.
class cluster_planter {
public:
  cluster_planter(generate::cluster_counts counts, random_stream& random)
      : counts_(counts), random_(random) {
    require(counts.clusters >= 1 && counts.clusters <= counts.vertices,
            "there must be from one cluster to one for each vertex");
    require(counts.bridge_vertices <= counts.vertices,
            "there are more bridge vertices than vertices");
    require(counts.bridge_edges <= counts.edges, "there are more bridge edges than edges");
    require(counts.bridge_vertices <= 2 * counts.bridge_edges,
            "the bridge edges are too few to touch every bridge vertex");
    assign_labels();
    plant_bridges();
    plant_clusters();
    std::sort(edges.begin(), edges.end());
  }

  std::vector<std::uint32_t> labels;
  std::vector<std::uint64_t> edges;

private:
  static void require(bool holds, std::string_view otherwise) {
    if (!holds) throw invalid_input(message("cannot generate this clustered graph: ", otherwise));
  }

  [[nodiscard]] std::uint64_t code(std::size_t from, std::size_t to) const {
    return std::uint64_t{from} * counts_.vertices + to;
  }

  /// Sizes run evenly from 0.15 to 1.85 times the mean, and the vertices are shuffled.
  void assign_labels() {
    const std::size_t k = counts_.clusters;
    const auto share = [&](std::size_t c) { return int128{15} * k * c + int128{85} * c * c; };
    members_.resize(k);
    for (std::uint32_t c = 0; c < k; ++c) {
      labels.resize(
          c + 1 + static_cast<std::size_t>((counts_.vertices - k) * share(c + 1) / share(k)), c);
    }
    random_.shuffle(labels);
    for (vertex v = 0; v < labels.size(); ++v) members_[labels[v]].push_back(v);
  }

  /// One bridge from each cluster while they last, and the rest from anywhere.
  std::vector<vertex> choose_bridges() {
    std::vector<std::uint64_t> chosen;
    for (const std::vector<vertex>& members : members_) {
      if (chosen.size() < counts_.bridge_vertices)
        chosen.push_back(members[random_.below(members.size())]);
    }
    random_.top_up(chosen, counts_.bridge_vertices,
                   [&] { return random_.below(counts_.vertices); });
    std::vector<vertex> bridges(chosen.size());
    for (std::size_t i = 0; i < chosen.size(); ++i) bridges[i] = static_cast<vertex>(chosen[i]);
    random_.shuffle(bridges);
    return bridges;
  }

  void plant_bridges() {
    const std::vector<vertex> bridges = choose_bridges();
    std::vector<std::size_t> in_cluster(counts_.clusters);
    std::uint64_t possible = 0;
    for (std::size_t i = 0; i < bridges.size(); ++i)
      possible += 2 * (i - in_cluster[labels[bridges[i]]]++);
    require(counts_.bridge_edges <= possible,
            "the bridge vertices cannot carry so many bridge edges");

    const auto foreign_to = [&](vertex v) {
      vertex other = v;
      while (labels[other] == labels[v]) other = bridges[random_.below(bridges.size())];
      return other;
    };
    const auto join = [&](vertex a, vertex b) {
      edges.push_back(random_.below(2) == 0 ? code(a, b) : code(b, a));
    };
    // First touch every bridge with as few edges as possible. Those that wait share a cluster.
    std::vector<vertex> waiting;
    for (const vertex v : bridges) {
      if (waiting.empty() || labels[waiting.back()] == labels[v]) {
        waiting.push_back(v);
      } else {
        join(waiting.back(), v);
        waiting.pop_back();
      }
    }
    for (const vertex v : waiting) join(v, foreign_to(v));
    require(edges.size() <= counts_.bridge_edges,
            "the bridge edges are too few to touch every bridge vertex");
    random_.top_up(edges, counts_.bridge_edges, [&] {
      const vertex from = bridges[random_.below(bridges.size())];
      return code(from, foreign_to(from));
    });
  }

  /// All clusters are equally dense.
  void plant_clusters() {
    std::uint64_t capacity = 0;
    for (const std::vector<vertex>& members : members_) capacity += ordered_pairs(members.size());
    require(counts_.edges - counts_.bridge_edges <= capacity,
            message("the clusters have room for only ", capacity, " edges"));
    for (const std::vector<vertex>& members : members_) {
      const std::uint64_t pairs = ordered_pairs(members.size());
      if (pairs == 0) continue;
      const auto count =
          static_cast<std::size_t>(int128{counts_.edges - edges.size()} * pairs / capacity);
      for (const std::uint64_t number : random_.distinct(count, pairs)) {
        const auto [from, to] = nth_pair(number, members.size());
        edges.push_back(code(members[from], members[to]));
      }
      capacity -= pairs;
    }
  }

  generate::cluster_counts counts_;
  random_stream& random_;
  std::vector<std::vector<vertex>> members_;
};

} // namespace apsp::detail
