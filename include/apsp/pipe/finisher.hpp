#pragma once

// The finish that all methods share: predecessors and sums, then true distances and marks, a panel
// at a time.

#include <apsp/pipe/path_finder.hpp>
#include <apsp/pipe/path_summer.hpp>
#include <apsp/pipe/restorer.hpp>

#include <atomic>
#include <optional>

namespace apsp::detail {

template <weight_type T>
using edge_lists = std::vector<std::vector<edge<T>>>;

/// Whether a matrix of weights was its own answer, up to rounding, as a metric is.
template <weight_type T>
bool are_all_paths_direct(problem<T>& input, matrix_view<const T> distances) {
  const matrix_view<const T> weights = input.edges().matrix();
  std::atomic<bool> direct = weights.rows() > 0 && !input.is_reweighted();
  input.for_each_source_range([&](index_range sources, std::size_t /*worker*/) {
    for (std::size_t u = sources.first; direct && u < sources.last; ++u) {
      std::size_t beaten = 0;
      for (std::size_t v = 0; v < weights.cols(); ++v)
        beaten += weights(u, v) > distances.row(u)[v] * tightness<T> && u != v ? 1U : 0U;
      if (beaten > 0) direct = false;
    }
  });
  return direct;
}

/// The edges that the search for paths needs, between positions. It leaves out each edge that a
/// known detour beats, which in a dense graph or cluster is nearly all. There are no lists at all
/// if every path is one edge.
template <weight_type T, class S>
[[gnu::noinline]] edge_lists<T> useful_edges(problem<T, S>& input, const prepared<T>& ready) {
  if (!input.wants_paths()) return {};
  if constexpr (is_shortest<S>) {
    if (!ready.panels && are_all_paths_direct<T>(input, ready.rows)) return {};
  }
  edge_lists<T> kept(input.threads().size());
  input.for_each_source_range([&](index_range sources, std::size_t worker) {
    std::vector<edge<T>> mine = std::move(kept[worker]);
    input.for_each_edge(sources, [&](vertex u, vertex v, T w) {
      const edge<T> e = {ready.panels ? ready.panels->order().position(u) : u,
                         ready.panels ? ready.panels->order().position(v) : v, w};
      if (!(ready.panels ? ready.panels->beats(e.from, e.to, w)
                         : better<S>(static_cast<T>(ready.rows.row(u)[v] *
                                                    (is_shortest<S> ? tightness<T> : 1)),
                                     w)))
        mine.push_back(e);
    });
    kept[worker] = std::move(mine);
  });
  return kept;
}

template <weight_type T, class S>
class finisher {
public:
  static bool is_needed(const problem<T, S>& input) {
    return needs_whole_panels(input) || changes_distances(input) || needs_restoring(input);
  }
  static bool needs_whole_panels(const problem<T, S>& input) {
    return input.wants_paths() || !input.along().empty();
  }

  /// Panels have their rows in `order`.
  finisher(problem<T, S>& input, const prepared<T>& ready, const numbering& order,
           edge_lists<T> useful)
      : input_(input), order_(order) {
    if (input.wants_paths()) {
      adjacency<T> out = adjacency<T>::of_edges(useful.empty() ? 0 : input.vertices(), useful);
      useful.clear();
      paths_.emplace(std::move(out), order, input.isa());
    }
    if constexpr (is_shortest<S>) {
      if (!input.along().empty()) summer_.emplace(input, ready, order);
      if (needs_restoring(input)) restorer_.emplace(input, order);
    }
  }

  /// Call it whenever the columns change.
  void aim(const columns& wanted) {
    if (restorer_) restorer_->aim(wanted);
  }

  /// Finishes the `wanted` rows of panels that have a lane for each of `sources`, which are
  /// positions. Returns whether the distances changed.
  bool operator()(std::span<const vertex> sources, const columns& wanted,
                  const row_block<T>& made) const {
    if (!is_needed(input_)) return false;
    const matrix_view<T> panel = made.distances;
    for (std::size_t v = 0; sources.size() < panel.cols() && v < panel.rows(); ++v) {
      std::fill(panel.row(v) + sources.size(), panel.row(v) + panel.cols(), S::template none<T>);
    }
    if (paths_) (*paths_)(sources, panel, made.predecessors);
    if constexpr (is_shortest<S>)
      return make_true(sources, wanted, made) || changes_distances(input_);
    return false;
  }

private:
  static bool changes_distances(const problem<T, S>& input) {
    return input.is_reweighted() || input.cut() != nullptr;
  }
  static bool needs_restoring([[maybe_unused]] const problem<T, S>& input) {
    if constexpr (is_shortest<S>) return restorer<T>::is_needed(input);
    return false;
  }

  /// Returns whether any lane's distances were redone.
  bool make_true(std::span<const vertex> sources, const columns& wanted,
                 const row_block<T>& made) const {
    std::array<vertex, panel_lanes<T>> vertices{};
    for (std::size_t lane = 0; lane < sources.size(); ++lane)
      vertices[lane] = order_.vertex_at(sources[lane]);
    const std::span<const vertex> named(vertices.data(), sources.size());
    const cycle_marks<T> marks(input_.cut(), named);

    const lane_set<T> unsummed = summer_ ? (*summer_)(sources, made) : lane_set<T>();
    const lane_set<T> redone =
        restorer_ ? (*restorer_)(named, wanted, marks, made.distances, made.predecessors)
                  : lane_set<T>();
    for (std::size_t lane = 0; summer_ && lane < sources.size(); ++lane) {
      if (unsummed[lane] || redone[lane]) summer_->redo(sources[lane], lane, made);
    }
    marks.write(wanted, made.distances, minus_infinity<T>);
    marks.write(wanted, made.predecessors, no_predecessor);
    for (std::size_t k = 0; k < made.sum_count(); ++k)
      marks.write(wanted, made.sum(k), std::numeric_limits<double>::quiet_NaN());
    return redone.any();
  }

  const problem<T, S>& input_;
  const numbering& order_;
  std::optional<path_finder<T, S>> paths_;
  std::optional<path_summer<T>> summer_;
  std::optional<restorer<T>> restorer_;
};

} // namespace apsp::detail
