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
    std::vector<std::size_t> order;
    std::vector<lane_bits<T>> known;
  };

  static void order_links(workspace& own) {
    own.tight.sort_rows();
    own.order.clear();
    for (const vertex u : own.tight.outward) {
      for (std::size_t e = own.tight.rows[u].first; e < own.tight.rows[u + 1].first; ++e)
        own.order.push_back(e);
    }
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
