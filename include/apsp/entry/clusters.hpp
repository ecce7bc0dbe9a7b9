#pragma once

#include <apsp/cluster/find_clusters.hpp>
#include <apsp/entry/problem.hpp>

namespace apsp::detail {

/// The caller's clusters, or else our own. Bridges are always found afresh: the graph may have
/// gained edges since the clustering was made, and a missed bridge would be a wrong answer.
template <weight_type T, class S>
clustering choose_clusters(problem<T, S>& input, const clustering& wanted) {
  if (wanted.clusters() == 0) return find_clusters(input.threads(), input.edges(), input.out());
  std::vector<vertex> labels = wanted.labels();
  check_label_count(labels.size(), input.given_vertices());
  for (const vertex zone : input.zones()) labels.push_back(wanted.labels()[zone]);
  return {labels, find_roles(input.edges(), labels)};
}

} // namespace apsp::detail
