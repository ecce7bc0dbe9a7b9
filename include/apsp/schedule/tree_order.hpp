#pragma once

// A pass over a tree in preorder, in which independent subtrees are jobs.

#include <apsp/schedule/team.hpp>

#include <span>

namespace apsp::detail {

/// `end` is one past its subtree, and `time_before` is that of all the nodes before it.
template <class Node>
concept preorder_node = requires(const Node& node) {
  { node.end } -> std::convertible_to<std::size_t>;
  { node.time_before } -> std::convertible_to<double>;
};

enum class direction : bool { up, down };

template <preorder_node Node>
class tree_order {
public:
  /// `nodes` end with one more, for the total time.
  tree_order(team& threads, std::span<const Node> nodes) noexcept
      : threads_(threads), nodes_(nodes),
        least_job_(threads.size() > 1 ? std::max(nodes.back().time_before / most_jobs, shortest_job)
                                      : nodes.back().time_before) {}

  /// Whether the children of a node may be visited at the same time.
  [[nodiscard]] bool is_shared(std::size_t node) const noexcept {
    return time_of({node, nodes_[node].end}) > 2 * least_job_;
  }

  /// Hands out runs of nodes, each to be visited in order if going down, and else backward. Every
  /// node then comes after its parent, or else after its children.
  void run(direction way, function_ref<void(index_range)> visit) const {
    run({0, nodes_.size() - 1}, way, visit);
  }

private:
  static constexpr double most_jobs = 256; // which also bounds the depth of the recursion
  static constexpr double shortest_job = 5e4;

  [[nodiscard]] double time_of(index_range run) const noexcept {
    return nodes_[run.last].time_before - nodes_[run.first].time_before;
  }

  /// For whole subtrees of one parent. Their first nodes make one run, until the rest splits well.
  void run(index_range trees, direction way, function_ref<void(index_range)> visit) const {
    std::size_t rest = trees.first, middle = trees.last;
    while (rest < trees.last) {
      const double time = time_of({rest, trees.last});
      middle = time > 2 * least_job_ ? rest : trees.last;
      while (2 * time_of({rest, middle}) < time && nodes_[middle].end < trees.last)
        middle = nodes_[middle].end;
      if (middle < trees.last && time_of({rest, middle}) >= least_job_) break;
      rest = std::max(middle, rest + 1);
    }
    if (way == direction::down && rest > trees.first) visit({trees.first, rest});
    threads_.for_each(rest < trees.last ? 2 : 0, [&](std::size_t job, std::size_t /*worker*/) {
      run(job == 0 ? index_range{middle, trees.last} : index_range{rest, middle}, way, visit);
    });
    if (way == direction::up && rest > trees.first) visit({trees.first, rest});
  }

  team& threads_;
  std::span<const Node> nodes_;
  double least_job_;
};

} // namespace apsp::detail
