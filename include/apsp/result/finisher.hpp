#pragma once

// The exit that all methods share: predecessors, then true distances, a panel at a time.

#include <apsp/entry/problem.hpp>
#include <apsp/result/path_finder.hpp>
#include <apsp/result/restorer.hpp>

#include <optional>

namespace apsp::detail {

template <weight_type T>
using edge_lists = std::vector<std::vector<edge<T>>>;

/// The edges that the search for paths needs, between positions. With all the `known` distances at
/// hand it leaves out each edge that a detour beats, which on a dense graph is nearly all.
template <weight_type T, class S>
[[gnu::noinline]] edge_lists<T> useful_edges(problem<T, S>& input, const numbering& order,
                                             const pair_table<T>* known = nullptr) {
  if (!input.wants_paths()) return {};
  edge_lists<T> kept(input.crew().threads());
  input.for_each_source_range([&](index_range sources, std::size_t worker) {
    std::vector<edge<T>> mine = std::move(kept[worker]);
    input.for_each_edge(sources, [&](vertex u, vertex v, T w) {
      if (known == nullptr || !better<S>((*known)(u, v), w))
        mine.push_back({order.position(u), order.position(v), w});
    });
    kept[worker] = std::move(mine);
  });
  return kept;
}

template <weight_type T, class S>
class finisher {
public:
  static bool is_needed(const problem<T, S>& input) {
    return input.wants_paths() || needs_restoring(input);
  }

  /// Panels have their rows in `order`.
  finisher(problem<T, S>& input, const numbering& order, edge_lists<T> useful) {
    if (input.wants_paths()) {
      adjacency<T> out = adjacency<T>::of_edges(input.vertices(), useful);
      useful.clear();
      paths_.emplace(std::move(out), order, input.isa());
    }
    if constexpr (is_shortest<S>) {
      if (needs_restoring(input)) restorer_.emplace(input, order);
    }
  }

  /// `sources` are positions. Returns whether the distances changed. `before` is empty unless paths
  /// are wanted.
  bool operator()(std::span<const vertex> sources, matrix_view<T> panel,
                  matrix_view<std::int32_t> before) const {
    if (!paths_ && !restorer_) return false;
    for (std::size_t v = 0; sources.size() < panel.cols() && v < panel.rows(); ++v) {
      std::fill(panel.row(v) + sources.size(), panel.row(v) + panel.cols(), S::template none<T>);
    }
    if (paths_) (*paths_)(sources, panel, before);
    return restorer_ && (*restorer_)(sources, panel, before);
  }

private:
  static bool needs_restoring([[maybe_unused]] const problem<T, S>& input) {
    if constexpr (is_shortest<S>) return restorer<T>::is_needed(input);
    return false;
  }

  std::optional<path_finder<T, S>> paths_;
  std::optional<restorer<T>> restorer_;
};

template <weight_type T, class S>
[[gnu::noinline]] void finish(problem<T, S>& input, solution<T>& found) {
  constexpr std::size_t lanes = panel_lanes<T>;
  const std::size_t n = input.vertices();
  pair_table<T>& table = found.distances;
  const finisher<T, S> finish_panel(input, table.order, useful_edges(input, table.order, &table));
  if (input.wants_paths()) {
    found.predecessors = std::make_unique<pair_table<std::int32_t>>(
        pair_table<std::int32_t>::of_panels(n, lanes, table.order));
  }
  std::vector<scratch_matrix<T>> scratch(input.crew().threads());
  input.crew().for_each(ceil_div(n, lanes), [&](std::size_t b, std::size_t worker) {
    const index_range batch = nth_piece(b, lanes, n);
    if (!table.in_panels && scratch[worker].view().rows() == 0) scratch[worker] = {n, lanes};
    const matrix_view<T> panel = table.open_panel(input.isa(), batch, scratch[worker].view());
    const auto before =
        found.predecessors ? found.predecessors->cells.panel(b) : matrix_view<std::int32_t>();
    if (finish_panel(source_batch<T>(batch).positions(), panel, before)) {
      table.commit_panel(input.isa(), batch, panel);
    }
    input.crew().advance((1 - input.distance_share()) * static_cast<double>(batch.size()) /
                         static_cast<double>(n));
  });
}

} // namespace apsp::detail
