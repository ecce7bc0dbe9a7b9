#pragma once

#include <apsp/graph/minimum_degree.hpp>
#include <apsp/graph/numbering.hpp>

#include <vector>

namespace apsp::detail {

/// The vertices that remain, which are the *core*, then the elimination tree in preorder. Every
/// vertex thus follows the neighbours it had, and a subtree is a run of positions and a connected
/// patch of the graph.
class elimination_tree {
public:
  [[gnu::cold]] explicit elimination_tree(const minimum_degree& g)
      : core_size(g.remaining()), descendants_(g.vertices()) {
    const std::size_t n = g.vertices();
    const auto root = static_cast<vertex>(n);
    std::vector<vertex> rank(n + 1, root);
    for (vertex r = 0; r < g.eliminated().size(); ++r) rank[g.eliminated()[r]] = r;

    std::vector<vertex> parent(n, root);
    std::vector<vertex> below(n + 1);
    for (const vertex v : g.eliminated()) {
      vertex first = root;
      for (const vertex u : g.clique(v)) first = std::min(first, rank[u]);
      if (first != root) parent[v] = g.eliminated()[first];
      below[parent[v]] += below[v] + 1;
    }

    std::vector<vertex> vertices(n);
    for (vertex v = 0, p = 0; v < n; ++v) {
      if (!g.is_gone(v)) vertices[p++] = v;
    }
    std::vector<vertex>& next_free = rank;
    next_free[root] = static_cast<vertex>(core_size);
    for (std::size_t r = g.eliminated().size(); r-- > 0;) {
      const vertex v = g.eliminated()[r];
      const vertex position =
          std::exchange(next_free[parent[v]], next_free[parent[v]] + below[v] + 1);
      vertices[position] = v;
      descendants_[position] = below[v];
      next_free[v] = position + 1;
    }
    order = numbering(std::move(vertices));
  }

  std::size_t core_size;
  numbering order;

  /// Runs of whole subtrees, which depend only on the trunk and the core, and not on each other.
  struct division {
    std::vector<vertex> trunk;
    std::vector<index_range> branches;
  };

  [[nodiscard, gnu::cold]] division divided(std::size_t largest_branch) const {
    division parts;
    for (std::size_t p = core_size; p < descendants_.size();) {
      const std::size_t end = p + 1 + descendants_[p];
      if (end - p > largest_branch) {
        parts.trunk.push_back(static_cast<vertex>(p++));
        continue;
      }
      if (parts.branches.empty() || parts.branches.back().last != p ||
          end - parts.branches.back().first > largest_branch)
        parts.branches.push_back({p, p});
      parts.branches.back().last = p = end;
    }
    return parts;
  }

private:
  std::vector<vertex> descendants_; // by position
};

} // namespace apsp::detail
