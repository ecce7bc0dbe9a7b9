#pragma once

// Single distances in a hierarchy, with no heap. A source climbs the tree once. A target's distance
// is the least over its arcs from above, whose own distances are found on demand and remembered, so
// the vertices along a path share most of the work .

#include <apsp/pipe/prepared.hpp>
#include <apsp/sparse/hierarchy.hpp>

namespace apsp::detail {

template <weight_type T>
class hierarchy_oracle final : public oracle<T> {
public:
  hierarchy_oracle(const front_tree& tree, const hierarchy<T>& levels)
      : tree_(tree), levels_(levels), labels_(tree.order.size()), entries_(tree.core_size + 1) {}

  void set_source(vertex source) override {
    if ((climbed_ += 2) == 0) {
      std::ranges::fill(labels_, label{});
      climbed_ = 2;
    }
    entry_count_ = 0;
    offer(source, 0);
    for (vertex f = tree_.front_at(source); f != no_vertex; f = tree_.fronts[f].parent) {
      const front& own = tree_.fronts[f];
      for (vertex p = own.first + own.pivots; p-- > own.first;) {
        const label from = labels_[p];
        if (from.stamp != climbed_) continue;
        for (const auto [q, w] : levels_.up()[p]) offer(q, extended<shortest_path>(from.value, w));
      }
    }
    for (arc<T>& entry : entries()) entry.weight = labels_[entry.other].value;
  }

  [[nodiscard]] T distance(vertex target) override {
    const std::uint32_t done = climbed_ + 1;
    label* const labels = labels_.data();
    if (labels[target].stamp == done) return labels[target].value;
    for (visit top = enter(target);;) {
      for (; top.next != top.last && labels[top.next->other].stamp == done; ++top.next)
        top.best =
            relaxed<shortest_path>(top.best, labels[top.next->other].value, top.next->weight);
      if (top.next != top.last) {
        waiting_.push_back(top);
        top = enter(top.next->other);
        continue;
      }
      labels[top.at] = {top.best, done};
      if (waiting_.empty()) return top.best;
      top = waiting_.back();
      waiting_.pop_back();
    }
  }

private:
  /// It holds the way up from the source if the stamp is `climbed_`, and the distance if one more.
  struct label {
    T value = 0;
    std::uint32_t stamp = 0;
  };

  struct visit {
    vertex at;
    T best;
    const arc<T>* next;
    const arc<T>* last;
  };

  /// The vertices of the core that the source climbs to.
  std::span<arc<T>> entries() noexcept { return {entries_.data(), entry_count_}; }

  /// Without a branch, since each would be a coin toss.
  void offer(vertex p, T value) noexcept {
    const std::size_t is_new = labels_[p].stamp != climbed_ ? 1 : 0;
    const T had[] = {labels_[p].value, infinity<T>};
    labels_[p] = {std::min(had[is_new], value), climbed_};
    entries_[entry_count_].other = p;
    entry_count_ += is_new & (p < tree_.core_size ? 1U : 0U);
  }

  visit enter(vertex p) noexcept {
    T best = labels_[p].stamp == climbed_ ? labels_[p].value : infinity<T>;
    if (p < tree_.core_size) {
      for (const auto [entry, w] : entries())
        best = relaxed<shortest_path>(best, w, levels_.core.view().row(entry)[p]);
    }
    const std::span<const arc<T>> arcs = levels_.down()[p];
    return {p, best, arcs.data(), arcs.data() + arcs.size()};
  }

  const front_tree& tree_;
  const hierarchy<T>& levels_;
  std::vector<label> labels_;
  std::vector<arc<T>> entries_;
  std::size_t entry_count_ = 0;
  std::vector<visit> waiting_;
  std::uint32_t climbed_ = 0;
};

} // namespace apsp::detail
