#pragma once

// An edge on a cycle of weight zero counts as infinitesimally long. So of tied paths only those
// with the fewest such edges are shortest, and they form no cycle. This is a breadth-first search
// in all lanes at once, whose levels are the number of those edges.

#include <apsp/pipe/tight_graph.hpp>

namespace apsp::detail {

/// One thread's.
class tie_breaker {
public:
  /// Takes from each link the lanes that have a better way.
  [[gnu::noinline]] void run(tight_graph& g, std::span<const std::uint8_t> are_infinitesimal) {
    marks_.resize(g.size());
    for (vertex rank = 0; rank < g.size(); ++rank) marks_[g.outward[rank]] = {.rank = rank};
    waiting_.assign(g.size() / 64 + 1, 0);
    kept_.assign(g.links.size(), 0);
    words_ = {waiting_.size(), 0};
    for (std::size_t lane = 0; lane < g.sources.size(); ++lane)
      arrive(g.sources[lane], lanes{1} << lane);
    std::vector<std::pair<std::size_t, lanes>> later;
    while (words_.first < words_.last) {
      for (vertex v = 0; take_nearest(g, v);) {
        const lanes arrived = std::exchange(marks_[v].waiting, 0);
        for (std::size_t i = g.rows[v].first, last = g.rows[v + 1].first; i < last; ++i) {
          const tight_graph::link l = g.links[i];
          are_infinitesimal[l.edge] != 0 ? later.push_back({i, arrived & l.tight})
                                         : void(kept_[i] |= arrive(l.to, arrived & l.tight));
        }
      }
      ++level_;
      words_ = {waiting_.size(), 0};
      for (const auto& [i, arrived] : later) kept_[i] |= arrive(g.links[i].to, arrived);
      later.clear();
    }
    for (std::size_t i = 0; i < g.links.size(); ++i) g.links[i].tight = kept_[i];
  }

private:
  using lanes = tight_graph::lanes;

  struct marks {
    vertex rank = 0; // in the order outward
    lanes seen = 0;
    lanes earlier = 0; // than `level`
    lanes waiting = 0;
    std::uint32_t level = 0;
  };

  /// Returns those that are not too late.
  lanes arrive(vertex v, lanes arriving) noexcept {
    marks& own = marks_[v];
    own.earlier |= own.seen & -lanes{std::exchange(own.level, level_) != level_};
    const lanes first = arriving & ~own.seen;
    own.seen |= first;
    own.waiting |= first;
    waiting_[own.rank / 64] |= std::uint64_t{first != 0} << own.rank % 64;
    words_ = {std::min<std::size_t>(words_.first, own.rank / 64),
              std::max<std::size_t>(words_.last, own.rank / 64 + 1)};
    return arriving & ~own.earlier;
  }

  /// Of the rows that wait, so that most lanes have arrived there by then.
  bool take_nearest(const tight_graph& g, vertex& v) noexcept {
    while (words_.first < words_.last && waiting_[words_.first] == 0) ++words_.first;
    if (words_.first >= words_.last) return false;
    std::uint64_t& word = waiting_[words_.first];
    v = g.outward[64 * words_.first + static_cast<std::size_t>(std::countr_zero(word))];
    word &= word - 1;
    return true;
  }

  std::vector<marks> marks_;
  std::vector<std::uint64_t> waiting_; // a bit for each rank
  index_range words_;                  // of that, which may not be 0
  std::vector<lanes> kept_;            // by link
  std::uint32_t level_ = 0;
};

} // namespace apsp::detail
