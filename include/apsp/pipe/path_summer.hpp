#pragma once

// Sums along the paths, recovered from finished distances. The edges that are tight for a source
// make up all its shortest paths, so the least sum among those is a second shortest-path problem,
// on the tight edges alone and weighted by the values.
//
// A batch of nearby sources has nearly the same tight edges, in nearly the same order. So one pass
// lists them, each with the lanes that it is tight for. They are then followed by their distance
// from the batch, for all lanes at once, and a vertex that improves after its turn has another. A
// lane that this cannot finish is done by Dijkstra's algorithm.

#include <apsp/core/pool.hpp>
#include <apsp/pipe/prepared.hpp>
#include <apsp/pipe/tree_search.hpp>
#include <apsp/simd/link_sums.hpp>

#include <vector>

namespace apsp::detail {

template <weight_type T>
class path_summer {
public:
  [[gnu::cold]] path_summer(const problem<T>& input, const prepared<T>& ready)
      : input_(input), order_(ready.order()), ties_(input.ties()),
        by_search_(input.ties_need_search()), out_(input.vertices(), [&](const auto& add) {
          input.edges().for_each_numbered([&](edge<T> e, std::size_t number) {
            const T w = input.reduced(e.from, e.to, e.weight);
            const vertex from = order_.position(e.from);
            const vertex to = order_.position(e.to);
            if (from != to && (by_search_ || !ready.beats(from, to, w, ties_)))
              add(from, to, {w, e.weight, number});
          });
        }) {}

  /// Fills the panels of sums, from reduced distances. `sources` are positions. Returns the lanes
  /// that it could not finish.
  lane_bits<T> operator()(std::span<const vertex> sources, const row_block<T>& made) const {
    if (by_search_) return ~lane_bits<T>{0};
    lane_bits<T> open = 0;
    workspaces_.lend([&](workspace& own) {
      dispatch<tight_links<T>>(input_.isa(), out_, ties_, made.distances, &own.tight);
      order_links(own);
      for (std::size_t k = 0; k < made.sum_count(); ++k)
        open |= add_up(sources, input_.settings().along[k].data(), made.sum(k), own);
    });
    return open;
  }

  /// The sums of list `k` for a search that has run to its end, by vertex.
  [[nodiscard, gnu::noinline]] std::vector<double>
  of_search(const tree_search<T>& tree, std::span<const vertex> seeds, std::size_t k) const {
    std::vector<double> sums(out_.rows(), infinity<double>);
    dijkstra<double, by_bits> search;
    search.labels = sums.data();
    for (const vertex seed : seeds) {
      if (tree.exact(seed) == 0) search.offer(seed, 0);
    }
    search.run(infinity<double>, [&](vertex u, double sum) {
      for (const arc<numbered_weight<T>>& a : out_[order_.position(u)]) {
        const vertex v = order_.vertex_at(a.other);
        if (tree.is_reached(v) && tree.is_tight(ties_, u, a.weight.given, v))
          search.offer(v, sum + input_.settings().along[k][a.weight.number]);
      }
      return true;
    });
    return sums;
  }

private:
  struct workspace {
    tight_links<T> tight;
    std::vector<std::size_t> order, starts;
    std::vector<vertex> buckets;
    std::vector<lane_bits<T>> known;
  };

  /// By the least distance of their starts, roughly: into buckets by the bits of that.
  static void order_links(workspace& own) {
    const auto& rows = own.tight.rows;
    const std::size_t n = rows.size() - 1;
    const auto key = [&](std::size_t u) { return std::bit_cast<std::uint64_t>(rows[u].nearest); };
    std::uint64_t low = ~std::uint64_t{0};
    std::uint64_t high = 0;
    for (std::size_t u = 0; u < n; ++u) {
      if (rows[u].reachable == 0 || key(u) == 0) continue;
      low = std::min(low, key(u));
      high = std::max(high, key(u));
    }
    low = std::min(low, high);
    const auto shift = std::bit_width((high - low) / n);
    own.buckets.resize(n);
    own.starts.assign(n + 3, 0);
    for (std::size_t u = 0; u < n; ++u) {
      own.buckets[u] =
          static_cast<vertex>(key(u) < low ? 0 : 1 + ((std::min(key(u), high) - low) >> shift));
      own.starts[own.buckets[u] + 1] += rows[u + 1].first - rows[u].first;
    }
    for (std::size_t b = 1; b < own.starts.size(); ++b) own.starts[b] += own.starts[b - 1];
    own.order.resize(rows[n].first);
    for (std::size_t e = 0; e < own.order.size(); ++e)
      own.order[own.starts[own.buckets[own.tight.links[e].from]]++] = e;
  }

  /// Returns the lanes that are left open, as when rounding leaves a vertex without a tight edge.
  lane_bits<T> add_up(std::span<const vertex> sources, const double* values,
                      matrix_view<double> sums, workspace& own) const {
    own.known.assign(sums.rows(), 0);
    for (std::size_t lane = 0; lane < sources.size(); ++lane) {
      if (own.known[sources[lane]] == 0)
        fill(sums.row(sources[lane]), sums.cols(), infinity<double>);
      own.known[sources[lane]] |= lane_bits<T>{1} << lane;
      sums(sources[lane], lane) = 0;
    }
    bool is_done = true;
    dispatch<link_sums<T>>(input_.isa(),
                           link_sums<T>{&own.tight, own.order, values, sums, own.known.data()},
                           &is_done);
    lane_bits<T> open = is_done ? 0 : ~lane_bits<T>{0};
    for (std::size_t v = 0; v < sums.rows(); ++v) {
      open |= own.tight.rows[v].reachable & ~own.known[v];
      if (own.known[v] == 0) fill(sums.row(v), sums.cols(), infinity<double>);
    }
    return open;
  }

  const problem<T>& input_;
  const numbering& order_;
  tie_rule<T> ties_;
  bool by_search_;
  adjacency<numbered_weight<T>> out_; // between positions, without the edges that a detour beats
  mutable pool<workspace> workspaces_;
};

} // namespace apsp::detail
