#pragma once

// The shortest paths of up to 32 sources, as one graph whose links each have the lanes that they
// are tight for. Each lane's own links form no cycle, but no one order of the vertices need suit
// all lanes. Nearby sources agree nearly everywhere, so a vertex is taken for all lanes at once
// where that can be done, and for some at a time elsewhere.

#include <apsp/simd/flow_passes.hpp>

#include <vector>

namespace apsp::detail {

/// One thread's.
class tight_graph {
public:
  using lanes = std::uint32_t;

  struct link {
    vertex to;
    lanes tight;
    std::uint32_t edge;
  };

  struct row {
    std::uint32_t first; // of its links
    lanes reached;
  };

  // These four are the input.
  std::vector<link> links;
  std::vector<row> rows;           ///< and one more
  std::vector<vertex> sources;     ///< a row for each lane
  std::span<const vertex> outward; ///< all rows, roughly by their distance

  /// Each after all that lead on from it. The slot of an edge is twice its number, plus 1 for flow
  /// that starts there.
  std::vector<flow_step> steps;
  /// Whether any lane has two paths to a row.
  bool has_ties = false;

  [[nodiscard]] std::size_t size() const noexcept { return rows.size() - 1; }

  /// Makes the `steps`. Returns false if a lane has a cycle, or no link into a row that it reaches.
  [[gnu::noinline]] bool schedule() {
    marks_.resize(size());
    for (std::size_t v = 0; v < size(); ++v) marks_[v] = {rows[v].reached};
    for (std::size_t lane = 0; lane < sources.size(); ++lane)
      marks_[sources[lane]].own |= lanes{1} << lane;
    steps.clear();
    lanes tied = 0;
    for (std::size_t i = outward.size(); i-- > 0;) {
      if (!finish(outward[i], tied)) return false;
    }
    has_ties = tied != 0;
    lanes orphans = 0;
    for (std::size_t v = 0; v < size(); ++v)
      orphans |= rows[v].reached & ~(marks_[v].entered | marks_[v].own);
    return orphans == 0;
  }

private:
  struct marks {
    lanes open; // reached, and without their steps
    lanes own = 0;
    lanes entered = 0;
    lanes waiting = 0; // on the stack
  };

  struct call {
    vertex at;
    lanes needed;
    std::uint32_t next_link;
  };

  /// Lists the steps from `v` for the lanes that need nothing else first, and returns the others.
  lanes take(vertex v, lanes& tied) {
    const std::span<const link> own(links.data() + rows[v].first, links.data() + rows[v + 1].first);
    lanes blocked = 0;
    for (const link& l : own) blocked |= l.tight & marks_[l.to].open;
    const lanes ready = marks_[v].open & ~blocked, starting = marks_[v].own;
    for (const link& l : own) {
      const lanes taken = l.tight & ready;
      tied |= taken & std::exchange(marks_[l.to].entered, marks_[l.to].entered | taken);
      if ((taken & ~starting) != 0) steps.push_back({v, l.to, taken & ~starting, 2 * l.edge});
      if ((taken & starting) != 0) steps.push_back({v, l.to, taken & starting, 2 * l.edge + 1});
    }
    return marks_[v].open &= blocked;
  }

  /// Takes `v` for all its lanes, after a depth-first search for whatever any of them needs.
  bool finish(vertex v, lanes& tied) {
    const lanes blocked = take(v, tied);
    if (blocked == 0) return true;
    marks_[v].waiting = blocked;
    for (calls_.assign(1, {v, blocked, rows[v].first}); !calls_.empty();) {
      call& top = calls_.back();
      if (top.next_link == rows[top.at + 1].first) {
        take(top.at, tied);
        marks_[top.at].waiting &= ~top.needed;
        calls_.pop_back();
        continue;
      }
      const link& l = links[top.next_link++];
      const lanes needed = top.needed & l.tight & marks_[l.to].open;
      if (needed == 0) continue;
      if ((needed & marks_[l.to].waiting) != 0) return false;
      marks_[l.to].waiting |= needed;
      calls_.push_back({l.to, needed, rows[l.to].first});
    }
    return true;
  }

  std::vector<marks> marks_;
  std::vector<call> calls_;
};

} // namespace apsp::detail
