#pragma once

// The entry that all methods share. Past it, weights are valid and no edge makes a path better:
// negative edges have been reweighted away, and a negative cycle has been thrown or cut off. Nor
// are there zones: the edges into each lead to a *twin*, a new vertex with no way out.

#include <apsp/core/semiring.hpp>
#include <apsp/core/tie_rule.hpp>
#include <apsp/entry/features.hpp>
#include <apsp/entry/negative_cycles.hpp>
#include <apsp/entry/weight_check.hpp>
#include <apsp/graph/in_edges.hpp>
#include <apsp/schedule/team.hpp>

#include <memory>
#include <mutex>
#include <vector>

namespace apsp::detail {

template <weight_type T, semiring<T> S = shortest_path>
class problem {
public:
  /// For ranks that each `check` a part of the edges, and then `accept` the sum.
  struct unchecked {};

  /// It borrows all three.
  problem(team& threads, const edge_source<T>& edges, const options& settings, unchecked /*tag*/)
      : threads_(threads), edges_(edges), settings_(settings), given_vertices_(edges.vertices()) {
    require_infinity<T>();
    threads.resize(given_vertices_ * given_vertices_ / cost_model::cells_per_thread);
  }

  problem(team& threads, const edge_source<T>& edges, const options& settings)
      : problem(threads, edges, settings, unchecked{}) {
    if (!settings.along.empty()) check_values();
    check({0, given_vertices_}, weights_);
    accept(weights_);
  }

  /// Checks the edges of `part`, and adds them to `found`.
  void check(index_range part, weight_summary<T>& found) {
    const bit_extremes<T>* known = edges_.known_extremes();
    if (known != nullptr && found.merge_plain(part.first == 0 ? edges_.stored() : 0, *known))
      return;
    if (edges_.stored() > weights_per_check) return check_in_parallel(part, found);
    check_weights(edges_, part, raises_cycles(), isa(), found);
  }

  void accept(const weight_summary<T>& all) {
    weights_ = all;
    if (settings_.undirected || !settings_.zones.empty()) apply_views();
    if constexpr (is_shortest<S>) {
      if (weights_.lightest < 0) reweight();
    }
  }

  /// From now on every edge runs the other way, so the rows that come out are the true columns.
  /// Not with zones or marked cycles, nor after any other call.
  void reverse() {
    edges_ = edges_.reversed();
    for (wide<T>& potential : potentials_) potential = -potential;
    reversed_ = true;
    derived_.reset();
  }

  /// For a step inside another solve: a sum that is too large stays "no path", and is no error.
  void tolerate_overflow() noexcept { tolerates_overflow_ = true; }

  [[noreturn]] void report_overflow(vertex from, vertex to) const {
    throw_overflow<T>(reversed_ ? to : from, reversed_ ? from : given(to));
  }

  [[nodiscard]] team& threads() const noexcept { return threads_; }
  [[nodiscard]] apsp::isa isa() const noexcept { return threads_.isa(); }
  [[nodiscard]] const options& settings() const noexcept { return settings_; }
  [[nodiscard]] bool wants_paths() const noexcept { return settings_.paths; }
  [[nodiscard]] std::size_t sum_count() const noexcept { return settings_.along.size(); }
  [[nodiscard]] bool needs_whole_panels() const noexcept {
    return wants_paths() || sum_count() > 0;
  }
  /// Whether a method's distances are the whole answer as they stand.
  [[nodiscard]] bool has_final_values() const noexcept {
    return !needs_whole_panels() && zones_.empty() &&
           !(is_shortest<S> && (is_reweighted() || cycles_ || may_saturate()));
  }
  [[nodiscard]] const weight_summary<T>& weights() const noexcept { return weights_; }

  /// The twins come after the caller's vertices, in the order of their `zones`.
  [[nodiscard]] std::size_t vertices() const noexcept { return edges_.vertices(); }
  [[nodiscard]] std::size_t given_vertices() const noexcept { return given_vertices_; }
  [[nodiscard]] std::span<const vertex> zones() const noexcept { return zones_; }
  /// Where the paths to a vertex of the caller's end; and the other way round.
  [[nodiscard]] vertex arrival(std::size_t v) const noexcept {
    return zones_.empty() ? static_cast<vertex>(v) : arrivals_[v];
  }
  [[nodiscard]] vertex given(vertex v) const noexcept {
    return v < given_vertices_ ? v : zones_[v - given_vertices_];
  }

  /// Without the edges that lead into `cycles()`, and with them.
  [[nodiscard]] const edge_source<T>& edges() const noexcept { return edges_; }
  [[nodiscard]] edge_source<T> uncut_edges() const noexcept { return edges_.redirected(arrivals_); }
  /// With all that other weights could open.
  [[nodiscard]] edge_source<T> all_edges() const noexcept {
    return weights_.edges < edges_.passed() ? uncut_edges().opened() : uncut_edges();
  }
  /// Null unless negative cycles are to be marked, and there are some.
  [[nodiscard]] const negative_cycles* cycles() const noexcept { return cycles_.get(); }

  /// Whether a result can hold this distance. Where cycles are marked, the least integer is taken.
  [[nodiscard]] bool holds(wide<T> distance) const noexcept {
    return fits<T>(distance) && !(distance == minus_infinity<T> && !raises_cycles());
  }

  /// Whether sums of reduced weights are the distances, unless they saturate; and whether one may.
  [[nodiscard]] bool is_reweighted() const noexcept { return !potentials_.empty(); }
  [[nodiscard]] bool may_saturate() const noexcept {
    const auto longest = static_cast<wide<T>>(vertices()) * (std::integral<T> ? 1 : 2);
    return !tolerates_overflow_ && !fits<T>(heaviest_reduced() * longest);
  }
  [[nodiscard]] T heaviest_reduced() const noexcept {
    return std::max({weights_.heaviest, heaviest_reweighted_, T{}});
  }
  /// The geometric mean of the sizes of real weights, if some are negative.
  [[nodiscard]] wide<T> typical_weight() const noexcept { return typical_weight_; }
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
    edges_.for_each_run(sources, [&](std::span<const edge<T>> run) {
      for (const auto [u, v, w] : run) {
        if (u != v && w != infinity<T>) visit(u, v, reduced(u, v, w));
      }
      threads_.poll(run.size());
    });
  }

  /// Shares the sources out among the threads, for a pass over their edges.
  template <std::invocable<index_range, std::size_t> Body>
  void for_each_source_range(const Body& body) const {
    if (edges_.stored() <= weights_per_job) return body(index_range{0, vertices()}, 0);
    share_sources(weights_per_job, body);
  }

  /// The share of the progress that closing the matrix stands for.
  [[nodiscard]] double closure_share() const noexcept { return wants_paths() ? 0.75 : 0.95; }
  [[nodiscard]] work_meter closure_meter() const noexcept {
    return work_meter::closure(threads_, closure_share(), vertices());
  }

  // The rest is worked out on first use, by any thread.

  /// With the caller's own weights.
  const out_edges<T>& out() const;
  const in_edges<T>& in() const;
  const strong_components& components() const;
  /// Other potentials: for each vertex, minus the weight of the lightest path that starts there.
  const std::vector<wide<T>>& onward_potentials() const;
  tie_rule<T> ties() const;
  /// Whether reduced distances hide the sizes of the weights on a path, by which real ones tie.
  bool ties_need_search() const {
    return std::floating_point<T> && is_reweighted() && ties().exact_below == 0;
  }
  /// Only for the thread that prepares.
  detail::analysis& analysis() const;

private:
  static constexpr std::size_t weights_per_job = 1 << 16;
  static constexpr std::size_t weights_per_check = 1 << 20; // which is in vectors

  struct derived {
    std::optional<out_edges<T>> out;
    std::optional<in_edges<T>> in;
    std::optional<strong_components> components;
    std::optional<std::vector<wide<T>>> onward_potentials;
    std::optional<tie_rule<T>> ties;
    std::optional<detail::analysis> analysis;
  };

  template <class Value, std::invocable<std::optional<Value>&> Make>
  Value& made(std::optional<Value> derived::*member, const Make& make) const {
    const std::scoped_lock alone(deriving_);
    if (!derived_) derived_ = std::make_unique<derived>();
    std::optional<Value>& value = (*derived_).*member;
    if (!value) make(value);
    return *value;
  }

  [[nodiscard]] bool raises_cycles() const noexcept {
    return is_shortest<S> && settings_.negative_cycles == on_negative_cycle::raise;
  }

  void check_values() const;
  void check_in_parallel(index_range part, weight_summary<T>& found);
  void apply_views();
  void reweight();
  void share_sources(std::size_t each, function_ref<void(index_range, std::size_t)> body) const;

  [[nodiscard, gnu::noinline]] T reweighted(vertex u, vertex v, T w) const noexcept {
    const wide<T> value = potentials_[u] + w - potentials_[v];
    return fits<T>(value) ? shortest_path::edge(static_cast<T>(value)) : infinity<T>;
  }

  team& threads_;
  edge_source<T> edges_;
  const options& settings_;
  std::size_t given_vertices_;
  bool reversed_ = false;
  bool tolerates_overflow_ = false;
  weight_summary<T> weights_;
  T heaviest_reweighted_ = 0;
  wide<T> typical_weight_ = 0;
  std::vector<vertex> zones_;
  std::vector<vertex> arrivals_;
  std::vector<vertex> cut_arrivals_;
  std::vector<wide<T>> potentials_;
  std::unique_ptr<negative_cycles> cycles_;
  mutable std::mutex deriving_;
  mutable std::unique_ptr<derived> derived_;
};

template <weight_type T, semiring<T> S>
[[gnu::cold, gnu::noinline]] void problem<T, S>::check_values() const {
  if (!is_shortest<S>) throw invalid_input("sums are taken along shortest paths only");
  constexpr double largest = 1e298; // so that no path's sum overflows
  for (const std::span<const double> values : settings_.along) {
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
[[gnu::noinline]] void problem<T, S>::check_in_parallel(index_range part,
                                                        weight_summary<T>& found) {
  std::vector<weight_summary<T>> parts(threads_.size());
  share_sources(weights_per_check / 4, [&](index_range sources, std::size_t worker) {
    const std::size_t first = std::max(sources.first, part.first);
    const std::size_t last = std::min(sources.last, part.last);
    if (first < last) check_weights(edges_, {first, last}, raises_cycles(), isa(), parts[worker]);
  });
  for (const weight_summary<T>& own : parts) found.merge(own);
}

template <weight_type T, semiring<T> S>
[[gnu::cold, gnu::noinline]] void problem<T, S>::apply_views() {
  if (settings_.undirected) {
    edges_ = edges_.both_ways();
    weights_.edges *= 2;
  }
  if (settings_.zones.empty()) return;
  arrivals_.assign(given_vertices_, 0);
  for (const std::size_t zone : settings_.zones) {
    check_vertex(zone, given_vertices_);
    arrivals_[zone] = no_vertex;
  }
  for (vertex v = 0; v < given_vertices_; ++v) {
    const auto twin = static_cast<vertex>(arrivals_.size());
    if (std::exchange(arrivals_[v], v) != no_vertex) continue;
    zones_.push_back(v);
    arrivals_.push_back(arrivals_[v] = twin);
  }
  check_vertex_count(arrivals_.size());
  edges_ = edges_.redirected(arrivals_);
}

template <weight_type T, semiring<T> S>
[[gnu::cold, gnu::noinline]] void problem<T, S>::reweight() {
  const auto poll = [this] { threads_.advance(0); };
  if (!raises_cycles()) cycles_ = std::make_unique<negative_cycles>(edges_, poll);
  if (cycles_ && !cycles_->any()) cycles_.reset();
  if (cycles_) {
    for (std::size_t v = 0; v < vertices(); ++v)
      cut_arrivals_.push_back(cycles_->has(arrival(v)) ? no_vertex : arrival(v));
    edges_ = edges_.redirected(cut_arrivals_);
  }
  potentials_ = find_potentials(out(), poll);
  if (std::ranges::count(potentials_, 0) == std::ssize(potentials_)) potentials_ = {};
  double exponents = 0, counted = 0;
  edges_.for_each([&](vertex u, vertex v, T w) {
    heaviest_reweighted_ = std::max(heaviest_reweighted_, reduced(u, v, w));
    if (std::integral<T> || w == 0) return;
    exponents += __builtin_ilogb(static_cast<double>(w));
    ++counted;
  });
  typical_weight_ = static_cast<wide<T>>(__builtin_exp2(exponents / std::max(counted, 1.0)));
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] void
problem<T, S>::share_sources(std::size_t each,
                             function_ref<void(index_range, std::size_t)> body) const {
  constexpr std::size_t column_stretch = 256; // shorter ones are slow to fetch
  const std::size_t most = !edges_.is_sorted()    ? threads_.size()
                           : edges_.has_columns() ? ceil_div(vertices(), column_stretch)
                                                  : vertices();
  const std::size_t step = ceil_div(vertices(), std::min(most, ceil_div(edges_.stored(), each)));
  threads_.for_each(ceil_div(vertices(), step), [&](std::size_t job, std::size_t worker) {
    body(nth_piece(job, step, vertices()), worker);
  });
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] const out_edges<T>& problem<T, S>::out() const {
  return made(&derived::out, [this](std::optional<out_edges<T>>& value) {
    value.emplace(edges_, weights_.edges, [this](function_ref<void(index_range)> body) {
      for_each_source_range([&](index_range sources, std::size_t /*worker*/) { body(sources); });
    });
  });
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] const in_edges<T>& problem<T, S>::in() const {
  return made(&derived::in, [this](auto& value) { value.emplace(edges_); });
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] const strong_components& problem<T, S>::components() const {
  return made(&derived::components, [this](auto& value) { value.emplace(edges_); });
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] const std::vector<wide<T>>& problem<T, S>::onward_potentials() const {
  return made(&derived::onward_potentials, [this](auto& value) {
    value = find_potentials(out_edges<T>(edges_.reversed()), [this] { threads_.advance(0); });
    for (wide<T>& potential : *value) potential = -potential;
  });
}

/// Whole weights add up exactly while they fit the mantissa.
template <weight_type T, semiring<T> S>
[[gnu::noinline]] tie_rule<T> problem<T, S>::ties() const {
  return made(&derived::ties, [&](std::optional<tie_rule<T>>& value) {
    value.emplace();
    if constexpr (std::floating_point<T>) {
      constexpr T all_exact = 2 / epsilon<T>;
      std::atomic<bool> are_whole = true;
      for (const wide<T> potential : potentials_) are_whole = are_whole && -potential < all_exact;
      const auto check_run = [&](std::span<const edge<T>> run) {
        for (const edge<T>& e : run) {
          if (magnitude(e.weight) < all_exact &&
              static_cast<T>(static_cast<std::int64_t>(e.weight)) != e.weight)
            return void(are_whole = false);
        }
      };
      for_each_source_range([&](index_range sources, std::size_t /*worker*/) {
        if (are_whole) edges_.for_each_run(sources, check_run);
      });
      if (are_whole) value->exact_below = all_exact;
    }
  });
}

template <weight_type T, semiring<T> S>
[[gnu::noinline]] analysis& problem<T, S>::analysis() const {
  return made(&derived::analysis, [](auto& value) { value.emplace(); });
}

} // namespace apsp::detail
