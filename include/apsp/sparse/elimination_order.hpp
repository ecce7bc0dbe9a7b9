#pragma once

// An order for eliminating vertices, which can be found a part at a time. The inside of each patch
// of a large graph goes first: patches are independent, and each fits in cache. They are the same
// on any number of threads.

#include <apsp/entry/features.hpp>
#include <apsp/sparse/minimum_degree.hpp>

#include <deque>

namespace apsp::detail {

class elimination_order {
public:
  static constexpr std::size_t largest_patch = 8192;

  /// `produce` is as for a `quotient_graph`.
  template <class Produce>
  elimination_order(team& threads, std::size_t vertices, const Produce& produce)
      : graph(vertices, produce) {
    start(threads);
  }

  quotient_graph graph;
  /// In their order. The last has all the vertices that remain.
  std::deque<minimum_degree> parts;

  [[nodiscard]] const order_profile& profile() const noexcept { return profile_; }

  /// Eliminates the group that the profile has as the next.
  void eliminate() {
    count(parts.back().eliminate());
    choose();
  }

private:
  /// A patch cannot know the least degree elsewhere, so it leaves this share of its groups, and
  /// those with more neighbours than this.
  static constexpr double share_left = 0.04;
  static constexpr std::size_t most_in_patch = 100;

  [[gnu::cold, gnu::noinline]] void start(team& threads) {
    const std::size_t n = graph.vertices();
    if (n > largest_patch) eliminate_in_patches(threads, ceil_div(n, ceil_div(n, largest_patch)));
    std::size_t left = n;
    for (const minimum_degree& patch : parts) {
      for (const supernode& s : patch.eliminated) count(s), left -= s.size;
    }
    minimum_degree& rest = parts.emplace_back(threads, graph, left, parts.size());
    for (vertex v = 0; v < n; ++v) {
      if (graph[v].size > 0) rest.add(v);
    }
    choose();
  }

  void eliminate_in_patches(team& threads, std::size_t size) {
    const std::size_t n = graph.vertices();
    std::vector<vertex> members, patch_of(n, no_vertex);
    members.reserve(n);
    for (vertex seed = 0; seed < n; ++seed) {
      const auto patch = static_cast<vertex>(members.size() / size);
      const auto add = [&](vertex v) {
        if (patch_of[v] != no_vertex || members.size() == (patch + 1) * size) return;
        patch_of[v] = patch;
        members.push_back(v);
      };
      std::size_t next = members.size();
      for (add(seed); next < members.size(); ++next) {
        for (const vertex v : graph[members[next]].entries()) add(v);
      }
      if (patch < parts.size() || members.size() == patch * size) continue;
      parts.emplace_back(threads, graph, size, patch);
      threads.advance(0);
    }
    threads.for_each_piece(n, size, [&](index_range places) {
      minimum_degree& patch = parts[places.first / size];
      for (const vertex u : std::span(members).subspan(places.first, places.size())) {
        const auto is_own = [&](vertex v) { return patch_of[v] == patch_of[u]; };
        std::ranges::all_of(graph[u].entries(), is_own) ? patch.add(u)
                                                        : void(graph[u].bound = patch.fixed);
      }
      // Where most are on the border, those inside need not be the ones of least degree.
      if (2 * patch.groups < places.size()) return;
      const double left = share_left * real(patch.groups);
      while (real(patch.groups) > left && patch.choose() <= most_in_patch) patch.eliminate();
    });
  }

  void count(const supernode& s) {
    const double size = s.size, degree = s.degree;
    profile_.supernodes += 1;
    profile_.links += size * (degree + (size - 1) / 2);
    profile_.cells += degree * degree;
    profile_.updates += size * (degree * (degree + size) + size * size / 3);
  }

  void choose() {
    minimum_degree& rest = parts.back();
    profile_.remaining = real(rest.remaining);
    profile_.groups = real(rest.groups);
    profile_.degree = rest.groups > 0 ? real(rest.choose()) : 0;
    profile_.steps = real(rest.steps);
  }

  order_profile profile_;
};

} // namespace apsp::detail
