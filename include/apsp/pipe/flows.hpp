#pragma once

#include <apsp/core/compiler.hpp>

#include <cstddef>
#include <optional>
#include <vector>

namespace apsp {

struct betweenness_options {
  /// As shares of the pairs that could pass through a vertex, or along an edge.
  bool normalized = false;
  /// Only the paths from these and to these; by default, from and to all.
  std::optional<std::vector<std::size_t>> sources = {};
  std::optional<std::vector<std::size_t>> targets = {};
};

/// For each vertex and each edge number, the pairs whose shortest paths use it, tied paths sharing
/// equally. A pair does not count for its own ends, and in an undirected graph it counts once.
struct betweenness {
  std::vector<double> vertices;
  std::vector<double> edges;
};

/// What becomes of one class of demand, in its own unit.
struct link_loads {
  std::vector<double> edges; ///< by edge number
  /// The demand that has no shortest path, and the pairs that it is between.
  double unserved = 0;
  std::size_t unserved_pairs = 0;
};

} // namespace apsp
