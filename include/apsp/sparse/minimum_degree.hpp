#pragma once

// Eliminates groups of vertices, least degree first. Degrees are kept as lower bounds, and worked
// out only when a group comes first. So a hub costs little while its neighbours go.

#include <apsp/schedule/team.hpp>
#include <apsp/sparse/quotient_graph.hpp>

#include <array>
#include <vector>

namespace apsp::detail {

/// Vertices that were eliminated together.
struct supernode {
  vertex leader;
  vertex size;
  /// The neighbours that they had: the leaders of so many groups, and then the sizes of those.
  vertex degree;
  vertex groups;
  const vertex* clique;
};

class minimum_degree {
public:
  /// The `bound` of a vertex that must be left as it is.
  static constexpr vertex fixed = no_vertex;

  /// It will meet at most `groups_at_most`. Each that works on one graph has a `number` of its own.
  minimum_degree(team& threads, quotient_graph& g, std::size_t groups_at_most, std::uint64_t number)
      : threads_(threads), g_(g), largest_clique_(2 * groups_at_most + 2), mark_(number << 44U) {}

  std::vector<supernode> eliminated;
  /// The vertices that were added and are left, and the groups that they form.
  std::size_t remaining = 0;
  std::size_t groups = 0;
  /// The entries that it has visited.
  std::size_t steps = 0;

  /// A group that it may eliminate.
  void add(vertex v) {
    remaining += g_[v].size;
    ++groups;
    enqueue(v, g_[v].bound == fixed ? 0 : g_[v].bound);
  }

  /// Chooses a group of the least degree, and returns that; some must remain. Ties go to the one
  /// untouched for longest, which spreads the eliminations out and keeps their tree shallow.
  [[gnu::noinline]] std::size_t choose() {
    while (true) {
      bucket& b = buckets_[least_];
      if (b.head == b.queue.size()) {
        b.queue.clear();
        b.head = 0;
        ++least_;
      } else if (chosen_ = b.queue[b.head]; g_[chosen_].size == 0 || g_[chosen_].bound != least_) {
        ++b.head;
      } else if (const std::size_t degree = find_reach(); degree == least_) {
        return degree;
      } else {
        enqueue(chosen_, degree);
      }
    }
  }

  /// Eliminates the group that was just chosen, and any that have no neighbours but its own.
  [[gnu::noinline]] const supernode& eliminate() {
    node& own = g_[chosen_];
    for (const vertex u : own.entries()) g_[u].absorber = g_[u].size == 0 ? chosen_ : u;
    for (const vertex u : reach()) merge_if_alike(u);
    vertex count = 0, degree = 0;
    for (const vertex u : reach()) {
      degree += g_[free_[count] = u].size;
      count += g_[u].size > 0 ? 1U : 0U;
    }
    const vertex pivots = std::exchange(own.size, 0);
    own.list = std::exchange(free_, free_ + std::size_t{2} * count);
    own.length = count;
    for (vertex i = 0; i < count; ++i) {
      const node& other = g_[own.list[i]];
      own.list[count + i] = other.size;
      // It loses the pivots, and gains whichever of the others it lacked.
      if (other.bound != fixed)
        enqueue(own.list[i], std::max(std::max(other.bound, pivots) - pivots, degree - other.size));
    }
    remaining -= pivots;
    --groups;
    return eliminated.emplace_back(supernode{chosen_, pivots, degree, count, own.list});
  }

private:
  using node = quotient_graph::node;

  /// A vertex with more entries is unlikely to share them all with another.
  static constexpr vertex short_list = 12;

  /// Vertices by their bound. An entry is stale if that has changed since.
  struct bucket {
    std::vector<vertex> queue;
    std::size_t head = 0;
  };

  struct hashed {
    vertex leader = no_vertex;
    vertex sum = 0; // of its list
  };

  [[nodiscard]] std::span<const vertex> reach() const noexcept { return {free_, reach_size_}; }

  [[gnu::noinline]] void enqueue(vertex v, std::size_t bound) {
    g_[v].bound = static_cast<vertex>(bound);
    if (bound >= buckets_.size()) buckets_.resize(bound + 1);
    buckets_[bound].queue.push_back(v);
    least_ = std::min(least_, bound);
  }

  /// Marks the neighbours and the cliques of the chosen group, lists the first, and returns their
  /// number. Its own list loses whatever turns out to be there twice.
  std::size_t find_reach() {
    if (static_cast<std::size_t>(end_ - free_) < largest_clique_) {
      free_ = cliques_.emplace_back(4 * largest_clique_).data();
      end_ = free_ + 4 * largest_clique_;
    }
    node* const nodes = &g_[0];
    node& own = nodes[chosen_];
    const std::uint64_t mark = own.mark = ++mark_;
    vertex* found = free_;
    std::size_t degree = 0, visited = 4 * (std::size_t{own.length} + 4);
    const auto add = [&](vertex u) {
      const vertex size = nodes[u].size & -vertex{std::exchange(nodes[u].mark, mark) != mark};
      degree += size;
      *found = u;
      found += size > 0 ? 1 : 0;
    };
    vertex kept = 0;
    for (const vertex entry : own.entries()) {
      const vertex u = g_.standing_for(entry);
      if (nodes[u].mark == mark) continue;
      add(own.list[kept++] = u);
      if (nodes[u].size > 0) continue;
      visited += nodes[u].length;
      for (const vertex member : nodes[u].entries()) add(member);
    }
    own.length = kept;
    reach_size_ = static_cast<std::size_t>(found - free_);
    threads_.poll(steps, visited);
    return degree;
  }

  /// For a neighbour of the chosen group: drops from its list what the new clique covers, and
  /// merges it with another that is left with the same.
  void merge_if_alike(vertex u) {
    node& own = g_[u];
    if (own.bound == fixed) return;
    vertex* const list = own.list;
    vertex seen = 0, kept = 0, sum = chosen_;
    for (const vertex length = own.length; seen < length && kept < short_list; ++seen) {
      const vertex other = list[kept] = g_.standing_for(list[seen]);
      const vertex is_outside = g_[other].mark != mark_ ? 1 : 0;
      kept += is_outside;
      sum += other * is_outside;
    }
    threads_.poll(steps, 2 * (std::size_t{seen} + 4));
    if (kept == seen) return;
    list[kept++] = chosen_;
    for (vertex i = kept, last = own.length; i < seen && last > seen; ++i) list[i] = list[--last];
    own.length -= seen - kept;
    if (own.length > short_list) return;
    hashed& earlier = by_hash_[(sum * 0x9e3779b9U) >> 22U];
    const bool is_alike = earlier.sum == sum && earlier.leader != u &&
                          earlier.leader != no_vertex && g_[earlier.leader].size > 0 &&
                          std::ranges::is_permutation(g_[earlier.leader].entries(), own.entries());
    if (kept > 1 && !is_alike) return void(earlier = {u, sum});
    g_.merge(kept > 1 ? earlier.leader : chosen_, u);
    --groups;
  }

  team& threads_;
  quotient_graph& g_;
  std::size_t largest_clique_;
  std::uint64_t mark_;
  std::vector<buffer<vertex>> cliques_;
  vertex* free_ = nullptr; // in the last of those
  vertex* end_ = nullptr;
  std::size_t reach_size_ = 0;
  std::vector<bucket> buckets_;
  std::size_t least_ = 0;
  vertex chosen_ = 0;
  std::array<hashed, 1024> by_hash_{};
};

} // namespace apsp::detail
