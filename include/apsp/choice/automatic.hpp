#pragma once

// The automatic choice. The dense solver's price is known in advance; the others bid against the
// best price so far, and may spend only a small part of it on working out their own.

#include <apsp/kernels/narrow.hpp>
#include <apsp/methods/blocked.hpp>
#include <apsp/methods/bridge_closure.hpp>
#include <apsp/methods/elimination.hpp>
#include <apsp/methods/johnson.hpp>
#include <apsp/methods/multi_source.hpp>

#include <bit>
#include <optional>

namespace apsp {

/// Picks the method from cheap measurements of the graph. The result says which one ran.
struct automatic {
  static constexpr std::string_view name = "auto";

  /// Considered in place of those that it would find itself.
  clustering clusters = {};
};

namespace detail {

template <weight_type T>
class auction {
public:
  auction(const automatic& method, problem<T>& input, const demand<T>& wanted, double dense_price)
      : method_(method), input_(input), wanted_(wanted), cost_(input.crew()),
        n_(real(input.vertices())), edges_(real(input.weights().edges)),
        floor_(real(wanted.sources) * n_ * cost_.cell() / cost_.threads), best_(dense_price) {
    wanted_.bytes = std::min(wanted.bytes, wanted.spare);
  }

  [[nodiscard]] bool is_worth_holding() const {
    return can_spend(edges_ * cost_.edge_setup + n_ * vertex_setup, 0.1);
  }

  /// The winner, or null if that is the dense solver.
  [[gnu::cold]] panel_solver_ptr<T> run() {
    if (!is_worth_holding()) return nullptr;
    // Graphs of long diameter (roads, meshes, trees) have small separators, so little fill.
    const bool deep = edges_ < low_degree * n_ &&
                      breadth_first_order(input_.out()).depth >
                          2 * static_cast<std::size_t>(std::bit_width(input_.vertices()));
    accept(dijkstra_wins, dijkstra_price());
    bid_elimination(deep ? 0.3 * (best_ + floor_) : 0.25 * floor_);
    bid_breadth_first();
    bid_bridges();
    bid_multi_source();
    return award();
  }

private:
  enum winner : std::uint8_t {
    dense_wins,
    dijkstra_wins,
    ready_solver_wins,
    bridges_win,
    elimination_wins
  };

  static constexpr double vertex_setup = 150;
  static constexpr double low_degree = 24;

  [[nodiscard]] double dijkstra_price() const {
    return real(wanted_.sources) * dijkstra_solver<T>::source_cost(input_) / cost_.threads;
  }
  [[nodiscard]] double all_panels() const {
    return std::max(1.0, wanted_.panels() / cost_.threads);
  }

  /// Whether `analysis` is at most `share` of the time that the best bid would take.
  [[nodiscard]] bool can_spend(double analysis, double share) const {
    return analysis < share * (best_ + floor_);
  }

  /// Whether a method that needs `setup` and then `edge_passes` over the edges could win clearly.
  [[nodiscard]] bool could_win(double setup, double edge_passes) const {
    return 1.15 * (floor_ + setup + edge_passes * all_panels() * cost_.panel_edge()) <
           floor_ + best_;
  }

  bool accept(winner bidder, double price) {
    if (price >= best_) return false;
    best_ = price;
    winner_ = bidder;
    return true;
  }

  void try_one_panel(panel_solver_ptr<T> solver) {
    if (accept(ready_solver_wins, all_panels() * solver->panel_cost(cost_, best_ / all_panels())))
      ready_ = std::move(solver);
  }

  [[gnu::cold]] void bid_breadth_first() {
    if (!breadth_first_solver<T>::suits(input_) ||
        !could_win(edges_ * 2 * cost_.edge_setup, 4 * n_ + edges_ / 2))
      return;
    try_one_panel(make_solver<breadth_first_solver>(input_));
  }

  [[gnu::cold]] void bid_multi_source() {
    const double setup = edges_ * 5 * cost_.edge_setup;
    if (!could_win(setup, 10 * n_ + 4 * std::min(edges_, 12 * n_)) || !can_spend(setup, 0.4))
      return;
    try_one_panel(make_solver<multi_source_solver>(input_));
  }

  [[gnu::cold]] void bid_bridges() {
    const double search = std::min(edges_, 20 * n_) * 20 * cost_.edge_setup;
    if (method_.clusters.clusters() == 0 &&
        (edges_ < 8 * n_ || !could_win(search, 2 * n_) || !can_spend(search, 0.25)))
      return;
    clusters_ = choose_clusters(input_, method_.clusters);
    const bridge_estimate<T> price(clusters_, cost_, wanted_.sources);
    if (clusters_.clusters() > 1 && price.bytes <= wanted_.bytes) accept(bridges_win, price.cost);
  }

  [[gnu::cold]] void bid_elimination(double budget) {
    const double setup = edges_ * 4 * cost_.edge_setup + n_ * vertex_setup;
    if (edges_ > low_degree * n_ || !could_win(setup, 3 * n_) || !can_spend(setup, 0.3)) return;
    plan_.emplace(input_, wanted_);
    plan_->advance(budget);
    accept(elimination_wins, plan_->cost());
  }

  [[gnu::cold]] panel_solver_ptr<T> award() {
    if (winner_ != ready_solver_wins) ready_.reset();
    if (winner_ != elimination_wins) plan_.reset();
    switch (winner_) {
    case dijkstra_wins: return make_solver<dijkstra_solver>(input_);
    case ready_solver_wins: return std::move(ready_);
    case bridges_win: return make_solver<bridge_solver>(input_, std::move(clusters_));
    case elimination_wins:
      plan_->advance(unlimited);
      if (plan_->bytes() > wanted_.bytes) return make_solver<multi_source_solver>(input_);
      return make_solver<elimination_solver>(input_, *plan_);
    default: return nullptr;
    }
  }

  const automatic& method_;
  problem<T>& input_;
  demand<T> wanted_;
  cost_model<T> cost_;
  double n_;
  double edges_;
  double floor_; // writing the answer, which is left out of every price
  double best_;
  winner winner_ = dense_wins;
  panel_solver_ptr<T> ready_;
  clustering clusters_;
  std::optional<elimination_plan<T>> plan_;
};

/// Below 512 vertices, narrowing and widening cost more than they save.
template <weight_type T>
bool can_narrow(const problem<T>& input) {
  return wider_than_narrow<T> && input.vertices() >= 512 && !input.is_reweighted() &&
         input.isa() != isa::scalar && input.weights().lightest < infinity<narrow>;
}

/// Fills `rows` with the distances. If some do not fit 16 bits, it returns false and leaves
/// rubbish.
template <wider_than_narrow T>
bool solve_narrow(problem<T>& input, matrix_view<T> rows) {
  const T heaviest = input.weights().heaviest;
  load_weight_matrix(input, reinterpreted<narrow>(rows));
  return probe_fits(input.isa(), reinterpreted<const narrow>(rows), heaviest) &&
         close_narrow(input.closure_workload(), rows, heaviest, input.crew().threads());
}

/// The panel solver that would beat `dense_price`, if there is one.
template <weight_type T>
panel_solver_ptr<T> best_bid(const automatic& method, problem<T>& input, const demand<T>& wanted,
                             double dense_price) {
  return auction<T>(method, input, wanted, dense_price).run();
}

template <weight_type T>
[[gnu::noinline]] prepared<T> prepare_best(const automatic& method, problem<T>& input,
                                           const demand<T>& wanted) {
  const double n = real(input.vertices());
  const bool likely_narrow =
      can_narrow(input) && real(input.weights().heaviest) < 0.5 * infinity<narrow>;
  const double dense = n * n * sizeof(T) > wanted.matrix_bytes ? unlimited
                       : likely_narrow ? 1.15 * cost_model<narrow>(input.crew()).closure(n)
                                       : cost_model<T>(input.crew()).closure(n);
  if (auction<T>(method, input, wanted, dense).is_worth_holding()) {
    prepared<T> made = prepared<T>::by_panels(
        input.crew(), wanted, [&] { return best_bid(method, input, wanted, dense); });
    if (made.panels) return made;
  }
  if constexpr (wider_than_narrow<T>) {
    if (can_narrow(input)) {
      prepared<T> made = prepared<T>::dense(blocked<>::name, input.vertices(), wanted);
      if (solve_narrow(input, made.rows)) return made;
    }
  }
  return prepare(blocked{}, input, wanted);
}

template <>
inline constexpr bool works_by_rows<automatic> = true;

template <weight_type T, class S>
prepared<T> prepare([[maybe_unused]] const automatic& method, problem<T, S>& input,
                    const demand<T>& wanted) {
  // Any analysis would cost about as much as solving these.
  constexpr std::size_t most_without_bids = 128;
  if constexpr (is_shortest<S>) {
    const std::size_t n = input.vertices();
    if (n > most_without_bids || real(n * n * sizeof(T)) > wanted.matrix_bytes)
      return prepare_best(method, input, wanted);
  }
  return prepare(blocked{}, input, wanted);
}

} // namespace detail
} // namespace apsp
