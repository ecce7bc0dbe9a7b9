#pragma once

// The entry that all methods share. Past it, weights are valid and no edge makes a path better:
// negative edges have been reweighted away, and a negative cycle has been thrown or cut out.

#include <apsp/core/semiring.hpp>
#include <apsp/entry/cycle_cut.hpp>
#include <apsp/entry/survey.hpp>
#include <apsp/graph/adjacency.hpp>
#include <apsp/graph/edge_source.hpp>
#include <apsp/graph/out_edges.hpp>
#include <apsp/graph/potentials.hpp>
#include <apsp/schedule/team.hpp>

#include <memory>
#include <vector>

namespace apsp::detail {

template <weight_type T, semiring<T> S = shortest_path>
class problem {
public:
  /// For ranks that each `survey` a part of the edges, and then `accept` the sum.
  struct unchecked {};

  problem(const edge_source<T>& edges, const options& settings, unchecked /*tag*/)
      : edges_(edges), team_(settings), granted_threads_(team_.size()), settings_(settings) {
    require_infinity<T>();
    // Waking a thread costs about as much as this many cells of the cheapest method.
    constexpr std::size_t cells_per_thread = 8192;
    team_.resize(vertices() * vertices() / cells_per_thread);
  }

  problem(const edge_source<T>& edges, const options& settings)
      : problem(edges, settings, unchecked{}) {
    if (!settings.along.empty()) check_values();
    if constexpr (is_shortest<S>) {
      if (marks_cycles()) cut_cycles();
    }
    survey({0, vertices()}, survey_);
    settle();
  }

  /// Checks the edges of `part`, and adds them to `found`.
  void survey(index_range part, weight_summary<T>& found) {
    const bit_extremes<T>* known = edges_.known_extremes();
    if (known != nullptr && found.merge_plain(part.first == 0 ? edges_.stored() : 0, *known))
      return;
    if (edges_.stored() > weights_per_job) return survey_in_parallel(part, found);
    survey_edges<S>(edges_, part, isa(), found);
  }

  void accept(const weight_summary<T>& all) {
    survey_ = all;
    settle();
  }

  /// From now on every edge runs the other way, so the rows that come out are the true columns.
  void reverse() {
    edges_ = edges_.reversed();
    for (wide<T>& potential : potentials_) potential = -potential;
    if (cut_) cut_->components.reverse();
    reversed_ = !reversed_;
    out_.reset();
    original_.reset();
  }

  /// For a step inside another solve: a sum that is too large stays "no path", and is no error.
  void tolerate_overflow() noexcept { tolerates_overflow_ = true; }
  [[nodiscard]] bool tolerates_overflow() const noexcept { return tolerates_overflow_; }

  [[noreturn]] void report_overflow(std::size_t from, std::size_t to) const {
    throw_overflow<T>(reversed_ ? to : from, reversed_ ? from : to);
  }

  [[nodiscard]] std::size_t vertices() const noexcept { return edges_.vertices(); }
  [[nodiscard]] const edge_source<T>& edges() const noexcept { return edges_; }
  [[nodiscard]] const weight_summary<T>& weights() const noexcept { return survey_; }
  [[nodiscard]] team& threads() noexcept { return team_; }
  [[nodiscard]] apsp::isa isa() const noexcept { return team_.isa(); }
  [[nodiscard]] std::size_t granted_threads() const noexcept { return granted_threads_; }
  [[nodiscard]] bool wants_paths() const noexcept { return settings_.paths; }
  [[nodiscard]] std::span<const std::span<const double>> along() const noexcept {
    return settings_.along;
  }
  [[nodiscard]] bool marks_cycles() const noexcept {
    return settings_.negative_cycles == on_negative_cycle::mark;
  }
  /// Null unless negative cycles were found, and so are missing from `edges()`.
  [[nodiscard]] const cycle_cut<T>* cut() const noexcept { return cut_.get(); }
  [[nodiscard]] const edge_source<T>& given_edges() const noexcept {
    return cut_ ? cut_->given : edges_;
  }

  /// Whether a result can hold this distance. Where cycles are marked, the least integer is taken.
  [[nodiscard]] bool holds(wide<T> distance) const noexcept {
    return fits<T>(distance) && !(distance == minus_infinity<T> && marks_cycles());
  }

  /// The share of the progress that closing the matrix stands for.
  [[nodiscard]] double closure_share() const noexcept { return wants_paths() ? 0.75 : 0.95; }

  [[nodiscard]] work_meter closure_meter() noexcept {
    return work_meter::closure(team_, closure_share(), vertices());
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
  template <std::invocable<index_range, std::size_t> Body>
  void for_each_source_range(const Body& body) {
    if (edges_.stored() <= weights_per_job) return body(index_range{0, vertices()}, 0);
    share_sources(body);
  }

  // The next two are built on first use, which must not be on two threads at once.

  /// The reduced edges by source.
  const adjacency<T>& out();
  const out_edges<T>& original();
  void forget_out() noexcept { out_.reset(); }

private:
  static constexpr std::size_t weights_per_job = 1 << 16;

  void settle() {
    if constexpr (is_shortest<S>) {
      if (survey_.lightest < 0) reweight();
    }
  }

  void check_values() const;
  void cut_cycles();
  void survey_in_parallel(index_range part, weight_summary<T>& found);
  void reweight();
  void share_sources(function_ref<void(index_range sources, std::size_t worker)> body);

  [[nodiscard, gnu::noinline]] T reweighted(vertex u, vertex v, T w) const noexcept {
    const wide<T> value = potentials_[u] + w - potentials_[v];
    return fits<T>(value) ? shortest_path::edge(static_cast<T>(value)) : infinity<T>;
  }

  edge_source<T> edges_;
  team team_;
  std::size_t granted_threads_;
  const options& settings_;
  bool reversed_ = false;
  bool tolerates_overflow_ = false;
  weight_summary<T> survey_;
  std::vector<wide<T>> potentials_;
  std::unique_ptr<cycle_cut<T>> cut_;
  std::unique_ptr<adjacency<T>> out_;
  std::unique_ptr<out_edges<T>> original_;
};

template <weight_type T, semiring<T> S>
[[gnu::cold, gnu::noinline]] void problem<T, S>::check_values() const {
  if (!is_shortest<S>) throw invalid_input("sums are taken along shortest paths only");
  constexpr double largest = 1e298; // so that no path's sum overflows
  for (const std::span<const double> values : along()) {
    if (values.size() != edges_.stored()) {
      throw invalid_input(message("there are ", values.size(),
                                  " values to add up along the paths, but ", edges_.stored(),
                                  " weights"));
    }
    edges_.for_each_numbered([&](edge<T> e, std::size_t number) {
      if (values[number] >= 0 && values[number] <= largest) return;
      throw invalid_input(message("the edge from vertex ", e.from, " to vertex ", e.to,
                                  " (counting from 0) has the value ", values[number],
                                  ", but those to add up must be from 0 to ", largest));
    });
  }
}

template <weight_type T, semiring<T> S>
[[gnu::cold, gnu::noinline]] void problem<T, S>::cut_cycles() {
  cut_ = cycle_cut<T>::of(edges_, [this] { team_.advance(0); });
  if (cut_) edges_ = edge_source<T>(cut_->rest);
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] void problem<T, S>::survey_in_parallel(index_range part,
                                                         weight_summary<T>& found) {
  std::vector<weight_summary<T>> parts(team_.size());
  share_sources([&](index_range sources, std::size_t worker) {
    const std::size_t first = std::max(sources.first, part.first);
    const std::size_t last = std::min(sources.last, part.last);
    if (first < last) survey_edges<S>(edges_, {first, last}, isa(), parts[worker]);
  });
  for (const weight_summary<T>& own : parts) found.merge(own);
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] void problem<T, S>::reweight() {
  potentials_ = find_potentials(original(), [this] { team_.advance(0); });
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] void
problem<T, S>::share_sources(function_ref<void(index_range sources, std::size_t worker)> body) {
  constexpr std::size_t column_stretch = 256; // shorter ones are slow to fetch
  const std::size_t most = !edges_.is_sorted()    ? team_.size()
                           : edges_.has_columns() ? ceil_div(vertices(), column_stretch)
                                                  : vertices();
  const std::size_t step =
      ceil_div(vertices(), std::min(most, ceil_div(edges_.stored(), weights_per_job)));
  team_.for_each(ceil_div(vertices(), step), [&](std::size_t job, std::size_t worker) {
    body(nth_piece(job, step, vertices()), worker);
  });
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] const adjacency<T>& problem<T, S>::out() {
  if (out_) return *out_;
  out_ = std::make_unique<adjacency<T>>(vertices(), [this](const auto& add) {
    for_each_source_range(
        [&](index_range sources, std::size_t /*worker*/) { for_each_edge(sources, add); });
  });
  return *out_;
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] const out_edges<T>& problem<T, S>::original() {
  if (!original_) original_ = std::make_unique<out_edges<T>>(edges_, survey_.edges);
  return *original_;
}

} // namespace apsp::detail
