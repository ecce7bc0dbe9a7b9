#pragma once

// An order for eliminating vertices, least degree first. Removing a vertex joins all its
// neighbours, but no such edge is stored (George and Liu, 1980): the removed vertex stands for that
// clique, until one of its members is removed in turn and absorbs it. That member is its parent in
// the elimination tree.
//
// Degrees are kept as lower bounds, and worked out only when a vertex comes first. So a hub costs
// nothing while its neighbours go.

#include <apsp/graph/adjacency.hpp>
#include <apsp/graph/union_find.hpp>

#include <vector>

namespace apsp::detail {

class minimum_degree {
public:
  minimum_degree() = default;

  /// `links` has each edge at both its ends.
  explicit minimum_degree(const adjacency<vertex>& links)
      : nodes_(links.rows()), absorber_(links.rows()), marks_(links.rows()),
        reach_(links.rows() + 1) {
    for (vertex v = 0; v < links.rows(); ++v) {
      absorber_[v] = v;
      nodes_[v].first = adjacent_.size();
      ++mark_;
      for (const arc<vertex>& a : links[v]) {
        if (std::exchange(marks_[a.other], mark_) != mark_) adjacent_.push_back(a.other);
      }
      nodes_[v].size = static_cast<vertex>(adjacent_.size() - nodes_[v].first);
      enqueue(v, nodes_[v].size);
    }
  }

  [[nodiscard]] std::size_t vertices() const noexcept { return nodes_.size(); }
  [[nodiscard]] std::size_t remaining() const noexcept { return vertices() - eliminated_.size(); }
  [[nodiscard]] const std::vector<vertex>& eliminated() const noexcept { return eliminated_; }
  [[nodiscard]] bool is_gone(vertex v) const noexcept { return nodes_[v].bound == gone; }

  /// The neighbours that `v` had when it was eliminated.
  [[nodiscard]] std::span<const vertex> clique(vertex v) const noexcept {
    return {members_.data() + nodes_[v].first, nodes_[v].size};
  }

  /// Entries visited so far; the sizes of all cliques; and the squares of those.
  [[nodiscard]] std::size_t steps() const noexcept { return steps_; }
  [[nodiscard]] std::size_t fill() const noexcept { return members_.size(); }
  [[nodiscard]] std::size_t pairs() const noexcept { return pairs_; }

  /// Chooses a vertex of the least degree, and returns that; some must remain. Ties go to the one
  /// untouched for longest, which spreads the eliminations out and keeps their tree shallow.
  std::size_t choose() {
    while (true) {
      bucket& b = buckets_[least_];
      if (b.head == b.queue.size()) {
        b.queue.clear();
        b.head = 0;
        ++least_;
      } else if (chosen_ = b.queue[b.head]; nodes_[chosen_].bound != least_) {
        ++b.head;
      } else if (const std::size_t degree = find_reach(chosen_); degree == least_) {
        return degree;
      } else {
        enqueue(chosen_, degree);
      }
    }
  }

  /// Eliminates the vertex that was just chosen.
  void eliminate() {
    node& own = nodes_[chosen_];
    const vertex degree = own.bound;
    for (const vertex u : std::span(adjacent_).subspan(own.first, own.size)) {
      if (is_gone(u)) absorber_[u] = chosen_;
    }
    own = {members_.size(), degree, gone};
    eliminated_.push_back(chosen_);
    for (const vertex u : std::span(reach_.data(), degree)) members_.push_back(u);
    pairs_ += std::size_t{degree} * degree;
    // A neighbour loses one edge, and gains whichever to the others it lacked.
    for (const vertex u : clique(chosen_)) enqueue(u, nodes_[u].bound - 1);
  }

private:
  static constexpr vertex gone = ~vertex{0};

  struct node {
    std::size_t first = 0; // in `adjacent_`, and once it is gone in `members_`
    vertex size = 0;
    vertex bound = 0;
  };

  /// Vertices by their bound. An entry is stale if that has changed since.
  struct bucket {
    std::vector<vertex> queue;
    std::size_t head = 0;
  };

  [[gnu::noinline]] void enqueue(vertex v, std::size_t bound) {
    nodes_[v].bound = static_cast<vertex>(bound);
    if (bound >= buckets_.size()) buckets_.resize(bound + 1);
    buckets_[bound].queue.push_back(v);
    least_ = std::min(least_, bound);
  }

  /// A vertex that remains, or the clique that now stands for one that is gone.
  vertex standing_for(vertex v) { return root_of(v, absorber_); }

  /// Lists the neighbours of `v` in `reach_`, and returns their number. Its own list loses whatever
  /// turns out to be there twice.
  std::size_t find_reach(vertex v) {
    node& own = nodes_[v];
    vertex* const list = adjacent_.data() + own.first;
    vertex* const reach = reach_.data();
    std::size_t* const marks = marks_.data();
    const std::size_t mark = marks[v] = ++mark_;
    std::size_t degree = 0;
    vertex kept = 0;
    for (const vertex entry : std::span(list, own.size)) {
      const vertex u = standing_for(entry);
      if (std::exchange(marks[u], mark) == mark) continue;
      list[kept++] = u;
      if (!is_gone(u)) {
        reach[degree++] = u;
        continue;
      }
      steps_ += clique(u).size();
      for (const vertex member : clique(u)) {
        reach[degree] = member;
        degree += std::exchange(marks[member], mark) != mark ? 1U : 0U;
      }
    }
    steps_ += 4 * (own.size + 4);
    own.size = kept;
    return degree;
  }

  std::vector<node> nodes_;
  std::vector<vertex> adjacent_; // vertices that remain, and cliques
  std::vector<vertex> members_;
  std::vector<vertex> absorber_;
  std::vector<std::size_t> marks_;
  std::vector<vertex> reach_;
  std::vector<vertex> eliminated_;
  std::vector<bucket> buckets_;
  std::size_t mark_ = 0;
  std::size_t least_ = 0;
  vertex chosen_ = 0;
  std::size_t steps_ = 0;
  std::size_t pairs_ = 0;
};

} // namespace apsp::detail
