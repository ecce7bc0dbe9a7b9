#pragma once

#include <apsp/core/weight.hpp>

#include <span>
#include <vector>

namespace apsp {

/// The answers to a list of pairs, in its order.
template <weight_type T>
struct pair_table {
  std::vector<T> distances;
  /// For each list of `options::along`, a sum for each pair.
  std::vector<std::vector<double>> sums;

  /// With `options::paths`: the vertices of one path after another, and the numbers of their edges.
  /// Those of pair i run from offset i to offset i + 1.
  std::vector<std::uint32_t> vertices;
  std::vector<std::size_t> vertex_offsets;
  std::vector<std::size_t> edges;
  std::vector<std::size_t> edge_offsets;
};

} // namespace apsp
