#pragma once

// Seeded graphs without self-loops or parallel edges. The same arguments give the same graph on
// every platform and in every weight type.

#include <apsp/core/memory.hpp>
#include <apsp/graph/cluster_planter.hpp>
#include <apsp/graph/graph.hpp>
#include <apsp/graph/sampling.hpp>

#include <vector>

namespace apsp {
namespace generate {

/// Whole numbers drawn uniformly from `low` to `high`, and the seed of every random choice.
struct weights {
  std::int64_t low = 1;
  std::int64_t high = 1000;
  std::uint64_t seed = 1;
};

template <weight_type T>
struct clustered_graph {
  apsp::graph<T> graph;
  std::vector<std::uint32_t> labels; ///< the cluster of each vertex
};

} // namespace generate

namespace detail {

template <weight_type T>
class graph_builder {
public:
  graph_builder(std::size_t vertices, double edges, generate::weights range)
      : random(range.seed), built(vertices), range_(range) {
    if (range.low > range.high || !fits<T>(static_cast<wide<T>>(range.low)) ||
        !fits<T>(static_cast<wide<T>>(range.high))) {
      throw invalid_input(message("weights from ", range.low, " to ", range.high,
                                  " are not a range of ", type_name<T>));
    }
    if (edges * sizeof(edge<T>) > available_memory()) {
      throw out_of_memory(message("the edges need ", describe_bytes(edges * sizeof(edge<T>)),
                                  ", more than is available"));
    }
    built.reserve(static_cast<std::size_t>(edges));
  }

  T next_weight() {
    const auto low = static_cast<std::uint64_t>(range_.low);
    return static_cast<T>(static_cast<std::int64_t>(
        low + random.below(static_cast<std::uint64_t>(range_.high) - low + 1)));
  }

  random_stream random;
  graph<T> built;

private:
  generate::weights range_;
};

} // namespace detail

namespace generate {

/// An edge from every vertex to every other.
template <weight_type T>
[[nodiscard]] graph<T> complete(std::size_t vertices, weights range = {}) {
  detail::graph_builder<T> b(vertices, static_cast<double>(detail::ordered_pairs(vertices)), range);
  for (std::size_t u = 0; u < vertices; ++u) {
    for (std::size_t v = 0; v < vertices; ++v) {
      if (u != v) b.built.add_edge(u, v, b.next_weight());
    }
  }
  return std::move(b.built);
}

/// Exactly `edges` directed edges, chosen uniformly.
template <weight_type T>
[[nodiscard]] graph<T> random(std::size_t vertices, std::size_t edges, weights range = {}) {
  if (edges > detail::ordered_pairs(vertices)) {
    throw invalid_input(detail::message(vertices, " vertices have room for only ",
                                        detail::ordered_pairs(vertices), " edges"));
  }
  detail::graph_builder<T> b(vertices, static_cast<double>(edges), range);
  for (const std::uint64_t number : b.random.distinct(edges, detail::ordered_pairs(vertices))) {
    const auto [from, to] = detail::nth_pair(number, vertices);
    b.built.add_edge(from, to, b.next_weight());
  }
  return std::move(b.built);
}

/// A rectangular grid, numbered row by row; neighbours are joined both ways by the same weight.
template <weight_type T>
[[nodiscard]] graph<T> grid(std::size_t rows, std::size_t cols, weights range = {}) {
  detail::check_vertex_count(rows);
  detail::check_vertex_count(cols);
  const std::size_t n = rows * cols;
  detail::graph_builder<T> b(n, 4 * static_cast<double>(n), range);
  for (std::size_t v = 0; v < n; ++v) {
    if ((v + 1) % cols != 0) b.built.add_undirected_edge(v, v + 1, b.next_weight());
    if (v + cols < n) b.built.add_undirected_edge(v, v + cols, b.next_weight());
  }
  return std::move(b.built);
}

/// Equally dense clusters of unequal sizes, joined by bridge edges, with the vertices shuffled.
template <weight_type T>
[[nodiscard]] clustered_graph<T> clustered(cluster_counts counts, weights range = {}) {
  detail::graph_builder<T> b(counts.vertices, static_cast<double>(counts.edges), range);
  detail::cluster_planter planted(counts, b.random);
  for (const std::uint64_t code : planted.edges)
    b.built.add_edge(code / counts.vertices, code % counts.vertices, b.next_weight());
  return {std::move(b.built), std::move(planted.labels)};
}

} // namespace generate
} // namespace apsp
