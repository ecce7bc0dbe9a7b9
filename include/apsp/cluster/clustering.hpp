#pragma once

#include <apsp/graph/edge_source.hpp>
#include <apsp/graph/numbering.hpp>
#include <apsp/matrix/partition.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace apsp {
namespace detail {

template <class Labels>
using label_of = std::iter_value_t<decltype(std::ranges::begin(std::declval<const Labels&>()))>;

/// What a vertex is to its cluster, in the order in which the members are laid out.
enum class role : std::uint8_t { input, both, output, inner };

inline void check_label_count(std::size_t labels, std::size_t vertices) {
  if (labels == vertices) return;
  throw invalid_input(
      message("there are ", labels, " cluster labels, but the graph has ", vertices, " vertices"));
}

template <weight_type T>
[[gnu::noinline]] std::vector<role> find_roles(const edge_source<T>& edges,
                                               const std::vector<vertex>& cluster_of) {
  check_label_count(cluster_of.size(), edges.vertices());
  std::vector<role> roles(cluster_of.size(), role::inner);
  edges.for_each([&roles, cluster = cluster_of.data()](vertex u, vertex v, T /*w*/) {
    if (cluster[u] == cluster[v]) return;
    roles[u] = roles[u] <= role::both ? role::both : role::output;
    roles[v] = roles[v] == role::both || roles[v] == role::output ? role::both : role::input;
  });
  return roles;
}

} // namespace detail

/// One cluster. Its members are ordered input bridges, bridges of both kinds, output bridges,
/// inner vertices, so that each set is a range of indices into `members`.
struct cluster {
  std::span<const std::uint32_t> members;
  index_range inputs;  ///< members with an edge from another cluster
  index_range outputs; ///< members with an edge to another cluster

  [[nodiscard]] index_range bridges() const noexcept { return {0, outputs.last}; }
};

/// A graph's vertices divided into clusters, with the bridges between them.
/// Any division gives exact distances; one with few bridges gives them quickly.
class clustering {
public:
  /// No clusters. A method that is given this finds its own.
  clustering() = default;

  /// From one label for each vertex, of any ordered type. Clusters are numbered as first seen.
  template <graph_input G, class Labels = std::initializer_list<int>>
    requires std::totally_ordered<detail::label_of<Labels>> clustering(const G& g,
                                                                       const Labels& labels) {
      std::vector<detail::label_of<Labels>> sorted;
      for (const auto& label : labels) sorted.insert(sorted.end(), label);
      const auto all = sorted;
      std::sort(sorted.begin(), sorted.end());
      for (const auto& label : all)
        cluster_of_.push_back(static_cast<detail::vertex>(
            std::lower_bound(sorted.begin(), sorted.end(), label) - sorted.begin()));
      detail::renumber(cluster_of_);
      lay_out(detail::find_roles(detail::edge_source<detail::weight_of<G>>(g), cluster_of_));
    }

  /// From clusters that are already numbered 0, 1, 2, ... without gaps.
  clustering(std::vector<detail::vertex> numbers, const std::vector<detail::role>& role_of)
      : cluster_of_(std::move(numbers)) {
    lay_out(role_of);
  }

  [[nodiscard]] std::size_t clusters() const noexcept { return blocks_.blocks(); }
  [[nodiscard]] std::size_t bridge_vertices() const noexcept { return bridge_vertices_; }

  /// The number of each vertex's cluster.
  [[nodiscard]] const std::vector<std::uint32_t>& labels() const noexcept { return cluster_of_; }

  cluster operator[](std::size_t c) const noexcept {
    const auto start = [first = &starts_[c * roles]](detail::role r) {
      return first[static_cast<std::size_t>(r)] - *first;
    };
    return {order_.vertices_at(blocks_[c]),
            {0, start(detail::role::output)},
            {start(detail::role::both), start(detail::role::inner)}};
  }

private:
  static constexpr std::size_t roles = 4;

  friend const detail::numbering& order_of(const clustering& c) noexcept { return c.order_; }
  friend const partition& blocks_of(const clustering& c) noexcept { return c.blocks_; }

  /// A counting sort by cluster, then role.
  void lay_out(const std::vector<detail::role>& role_of) {
    std::size_t count = 0;
    for (const std::size_t c : cluster_of_) count = std::max(count, c + 1);
    const auto key = [&](std::size_t v) {
      return std::size_t{cluster_of_[v]} * roles + static_cast<std::size_t>(role_of[v]);
    };
    starts_.resize(count * roles + 2);
    std::vector<std::size_t> sizes(count);
    for (std::size_t v = 0; v < role_of.size(); ++v) {
      ++starts_[key(v) + 2];
      ++sizes[cluster_of_[v]];
      if (role_of[v] != detail::role::inner) ++bridge_vertices_;
    }
    for (std::size_t k = 1; k < starts_.size(); ++k) starts_[k] += starts_[k - 1];
    std::vector<detail::vertex> order(role_of.size());
    for (detail::vertex v = 0; v < order.size(); ++v) order[starts_[key(v) + 1]++] = v;
    order_ = detail::numbering(std::move(order));
    blocks_ = partition(sizes);
  }

  std::vector<detail::vertex> cluster_of_;
  std::vector<std::size_t> starts_; // the position of each role of each cluster
  detail::numbering order_;
  partition blocks_;
  std::size_t bridge_vertices_ = 0;
};

} // namespace apsp
