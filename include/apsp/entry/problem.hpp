#pragma once

// The entry that all methods share. Past it, weights are valid and no edge makes a path better:
// negative edges have been reweighted away, and a negative cycle has been thrown.

#include <apsp/core/semiring.hpp>
#include <apsp/entry/survey.hpp>
#include <apsp/graph/adjacency.hpp>
#include <apsp/graph/edge_source.hpp>
#include <apsp/graph/potentials.hpp>
#include <apsp/schedule/team.hpp>

#include <optional>
#include <vector>

namespace apsp::detail {

template <weight_type T, semiring<T> S = shortest_path>
class problem {
public:
  /// For a caller that will `check` it, or make a survey of its own and `accept` that.
  struct unchecked {};

  problem(const edge_source<T>& edges, const options& settings, unchecked /*tag*/)
      : edges_(edges), team_(settings), granted_threads_(team_.threads()), paths_(settings.paths) {
    require_infinity<T>();
    // Waking a thread costs about as much as this many cells of the cheapest method.
    constexpr std::size_t cells_per_thread = 8192;
    team_.limit_threads(vertices() * vertices() / cells_per_thread);
  }

  problem(const edge_source<T>& edges, const options& settings)
      : problem(edges, settings, unchecked{}) {
    check();
  }

  void check() { accept(survey({0, vertices()})); }

  /// Checks the edges that leave `all_sources`.
  [[gnu::noinline]] edge_survey<T> survey(index_range all_sources) {
    std::vector<edge_survey<T>> parts(team_.threads());
    for_each_source_range([&](index_range sources, std::size_t worker) {
      const std::size_t first = std::max(sources.first, all_sources.first);
      const std::size_t last = std::min(sources.last, all_sources.last);
      if (first < last) survey_edges<S>(edges_, {first, last}, isa(), parts[worker]);
    });
    edge_survey<T> found;
    for (const edge_survey<T>& part : parts) found.merge(part);
    return found;
  }

  void accept(const edge_survey<T>& all) {
    survey_ = all;
    if (is_shortest<S> && all.lightest < 0)
      potentials_ = find_potentials(original(), [this] { team_.advance(0); });
  }

  [[nodiscard]] std::size_t vertices() const noexcept { return edges_.vertices(); }
  [[nodiscard]] const edge_source<T>& edges() const noexcept { return edges_; }
  [[nodiscard]] const edge_survey<T>& weights() const noexcept { return survey_; }
  [[nodiscard]] team& crew() noexcept { return team_; }
  [[nodiscard]] apsp::isa isa() const noexcept { return team_.isa(); }
  [[nodiscard]] std::size_t granted_threads() const noexcept { return granted_threads_; }
  [[nodiscard]] bool wants_paths() const noexcept { return paths_; }

  /// The share of the progress that finding the distances stands for.
  [[nodiscard]] double distance_share() const noexcept { return paths_ ? 0.75 : 1.0; }

  [[nodiscard]] workload closure_workload() noexcept {
    return workload::closure(team_, distance_share(), vertices());
  }

  [[nodiscard]] bool is_reweighted() const noexcept { return !potentials_.empty(); }
  [[nodiscard]] wide<T> potential(std::size_t v) const noexcept {
    return is_reweighted() ? potentials_[v] : 0;
  }

  /// The value of an edge as methods see it. One too heavy for `T` saturates to "no path".
  [[nodiscard]] T reduced(vertex u, vertex v, T w) const noexcept {
    return is_reweighted() ? reweighted(u, v, w) : S::edge(w);
  }

  /// Visits the edges that leave `sources`, reduced and without self-loops.
  template <std::invocable<vertex, vertex, T> Visit>
  void for_each_edge(index_range sources, const Visit& visit) const {
    edges_.for_each(sources, [&](vertex u, vertex v, T w) {
      if (u != v) visit(u, v, reduced(u, v, w));
    });
  }

  /// Shares the sources out among the threads, for a pass over their edges.
  void for_each_source_range(function_ref<void(index_range sources, std::size_t worker)> body) {
    constexpr std::size_t weights_per_job = 1 << 16;
    const std::size_t most = edges_.is_sorted() ? vertices() : team_.threads();
    if (edges_.stored() <= weights_per_job) return body({0, vertices()}, 0);
    const std::size_t step =
        ceil_div(vertices(), std::min(most, ceil_div(edges_.stored(), weights_per_job)));
    team_.for_each(ceil_div(vertices(), step), [&](std::size_t job, std::size_t worker) {
      body(nth_piece(job, step, vertices()), worker);
    });
  }

  // The next two are built on first use, which must not be on two threads at once.

  /// The reduced edges by source.
  [[gnu::noinline]] const adjacency<T>& out() {
    if (!out_)
      out_.emplace(vertices(), [this](const auto& add) { for_each_edge({0, vertices()}, add); });
    return *out_;
  }

  [[gnu::noinline]] const out_edges<T>& original() {
    if (!original_) original_.emplace(edges_);
    return *original_;
  }

private:
  [[nodiscard, gnu::noinline]] T reweighted(vertex u, vertex v, T w) const noexcept {
    const wide<T> value = potentials_[u] + w - potentials_[v];
    return fits<T>(value) ? shortest_path::edge(static_cast<T>(value)) : infinity<T>;
  }

  edge_source<T> edges_;
  team team_;
  std::size_t granted_threads_;
  bool paths_;
  edge_survey<T> survey_;
  std::vector<wide<T>> potentials_;
  std::optional<adjacency<T>> out_;
  std::optional<out_edges<T>> original_;
};

} // namespace apsp::detail
