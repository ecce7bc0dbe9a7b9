#pragma once

// For marking negative cycles. A path can pass through one exactly if it touches a strong component
// that has one. So the edges into those components are left out, which changes no other pair's
// distance, and the pairs that are joined through them are marked afterward.

#include <apsp/graph/components.hpp>
#include <apsp/graph/potentials.hpp>

#include <vector>

namespace apsp::detail {

class negative_cycles {
public:
  /// Searches each component apart, so that no cycle makes the others wait.
  template <weight_type T>
  [[gnu::cold]] negative_cycles(const edge_source<T>& edges, function_ref<void()> poll)
      : components(edges), has_cycle_(components.count()), first_(components.count(), no_vertex) {
    std::vector<vertex> sizes(components.count());
    std::vector<vertex> local(edges.vertices());
    for (vertex v = 0; v < local.size(); ++v) local[v] = sizes[components.of(v)]++;
    const adjacency<edge<T>> inside(components.count(), [&](const auto& add) {
      edges.for_each([&](vertex u, vertex v, T w) {
        if (u == v && w < 0) has_cycle_[components.of(u)] = 1;
        if (components.of(u) == components.of(v)) add(components.of(u), 0, {local[u], local[v], w});
      });
    });
    for (vertex c = 0; c < components.count(); ++c) {
      if (sizes[c] == 1 || has_cycle_[c] != 0) continue;
      graph<T> part(sizes[c]);
      for (const arc<edge<T>>& a : inside[c])
        part.add_edge(a.weight.from, a.weight.to, a.weight.weight);
      try {
        find_potentials(out_edges<T>(edge_source<T>(part)), poll);
      } catch (const negative_cycle&) {
        has_cycle_[c] = 1;
      }
    }
    find_firsts();
  }

  strong_components components;

  [[nodiscard]] bool any() const { return std::ranges::count(has_cycle_, 1) > 0; }
  /// Whether the component of `v` has one.
  [[nodiscard]] bool has(std::size_t v) const { return has_cycle_[components.of(v)] != 0; }

private:
  friend class cycle_marks;

  void find_firsts() {
    for (vertex c = 0; c < components.count(); ++c) {
      if (has_cycle_[c] != 0) first_[c] = c;
      for (const arc<vertex>& link : components.links[c]) {
        const vertex theirs = first_[link.other];
        if (theirs != no_vertex && theirs != first_[c])
          first_[c] = first_[c] == no_vertex ? theirs : c;
      }
    }
  }

  std::vector<std::uint8_t> has_cycle_;
  /// For each component, one as far on as possible that reaches the same cycles, so that many
  /// sources share their marks. None if it reaches no cycle.
  std::vector<vertex> first_;
};

/// The vertices that some sources reach through a negative cycle.
class cycle_marks {
public:
  /// Returns whether they changed. There are none if `cycles` is null.
  [[gnu::noinline]] bool assign(const negative_cycles* cycles, std::span<const vertex> sources) {
    cycles_ = cycles;
    if (cycles == nullptr) return false;
    std::vector<vertex> starts;
    for (const vertex v : sources) {
      const vertex first = cycles->first_[cycles->components.of(v)];
      if (first != no_vertex) starts.push_back(first);
    }
    if (starts.empty()) cycles_ = nullptr;
    if (starts.empty() || !reached_.assign(cycles->components, starts)) return false;
    starts = reached_.list;
    std::erase_if(starts, [&](vertex c) { return cycles->has_cycle_[c] == 0; });
    return marked_.assign(cycles->components, starts);
  }

  [[nodiscard]] bool any() const noexcept { return cycles_ != nullptr; }
  [[nodiscard]] bool contains(vertex v) const noexcept {
    return any() && marked_.contains(cycles_->components.of(v));
  }

  /// In no set order, if there are `any`.
  template <std::invocable<vertex> Visit>
  void for_each(const Visit& visit) const {
    for (const vertex c : marked_.list) {
      for (const arc<vertex>& member : cycles_->components.members[c]) visit(member.other);
    }
  }

private:
  const negative_cycles* cycles_ = nullptr;
  reached_components reached_;
  reached_components marked_;
};

} // namespace apsp::detail
