#pragma once

// The automatic choice. The dense solver's price is known in advance; the others bid against the
// best price so far, and may spend only a small part of it on working out their own.

#include <apsp/methods/bridge_closure.hpp>
#include <apsp/methods/elimination.hpp>
#include <apsp/methods/johnson.hpp>
#include <apsp/methods/multi_source.hpp>
#include <apsp/methods/narrow.hpp>

#include <bit>
#include <optional>

namespace apsp {

/// Picks the method from cheap measurements of the graph. The result says which one ran.
struct automatic {
  /// Considered in place of those that it would find itself.
  clustering clusters = {};
};

namespace detail {

template <weight_type T>
class auction {
public:
  auction(const automatic& method, problem<T>& input, demand wanted, double dense_price)
      : method_(method), input_(input), wanted_(wanted), cost_(input.crew()),
        n_(real(input.vertices())), edges_(real(input.weights().edges)),
        floor_(real(wanted.sources) * n_ * cost_.cell() / cost_.threads), best_(dense_price) {}

  [[nodiscard]] bool is_worth_holding() const {
    return can_spend(edges_ * cost_.edge_setup + n_ * vertex_setup, 0.1);
  }

  /// The winner, or null if that is the dense solver.
  [[gnu::noinline]] panel_solver_ptr<T> run() {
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
    return std::max(1.0, wanted_.panels<T>() / cost_.threads);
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

  void bid_breadth_first() {
    if (!breadth_first_solver<T>::suits(input_) ||
        !could_win(edges_ * 2 * cost_.edge_setup, 4 * n_ + edges_ / 2))
      return;
    auto solver = std::make_unique<breadth_first_solver<T>>(input_);
    if (accept(ready_solver_wins, all_panels() * solver->panel_cost(cost_)))
      ready_ = std::move(solver);
  }

  void bid_multi_source() {
    const double setup = edges_ * 5 * cost_.edge_setup;
    if (!could_win(setup, 10 * n_ + 4 * std::min(edges_, 12 * n_)) || !can_spend(setup, 0.4))
      return;
    auto solver = std::make_unique<multi_source_solver<T>>(input_);
    if (accept(ready_solver_wins, all_panels() * solver->panel_cost(best_ / all_panels())))
      ready_ = std::move(solver);
  }

  void bid_bridges() {
    const double search = std::min(edges_, 20 * n_) * 20 * cost_.edge_setup;
    if (method_.clusters.clusters() == 0 &&
        (edges_ < 8 * n_ || !could_win(search, 2 * n_) || !can_spend(search, 0.25)))
      return;
    clusters_ = choose_clusters(input_, method_.clusters);
    const typename bridge_solver<T>::estimate price(clusters_, cost_, wanted_);
    if (clusters_.clusters() > 1 && price.bytes <= wanted_.bytes) accept(bridges_win, price.cost);
  }

  void bid_elimination(double budget) {
    const double setup = edges_ * 4 * cost_.edge_setup + n_ * vertex_setup;
    if (edges_ > low_degree * n_ || !could_win(setup, 3 * n_) || !can_spend(setup, 0.3)) return;
    plan_.emplace(input_, wanted_);
    plan_->advance(budget);
    accept(elimination_wins, plan_->cost());
  }

  panel_solver_ptr<T> award() {
    switch (winner_) {
    case dijkstra_wins: return std::make_unique<dijkstra_solver<T>>(input_);
    case ready_solver_wins: return std::move(ready_);
    case bridges_win: return std::make_unique<bridge_solver<T>>(input_, std::move(clusters_));
    case elimination_wins:
      plan_->advance(unlimited);
      if (plan_->bytes() > wanted_.bytes) return std::make_unique<multi_source_solver<T>>(input_);
      return std::make_unique<elimination_solver<T>>(plan_->graph(), input_.crew());
    default: return nullptr;
    }
  }

  const automatic& method_;
  problem<T>& input_;
  demand wanted_;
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

/// Serves panels from a matrix that the dense solver has closed.
template <weight_type T>
class dense_solver final : public panel_solver<T> {
public:
  explicit dense_solver(problem<T>& input)
      : panel_solver<T>("blocked", {}),
        matrix_(weight_matrix<T>(input, choose_partition<kernels::tuned>(input, {}))) {
    close_blocked<shortest_path>({&input.crew(), 0}, matrix_, kernels::tuned());
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    for (std::size_t v = 0; v < panel.rows(); ++v) {
      for (std::size_t lane = 0; lane < sources.size(); ++lane)
        panel.row(v)[lane] = matrix_(sources[lane], v);
    }
  }

private:
  block_matrix<T> matrix_;
};

template <weight_type T>
panel_solver_ptr<T> prepare(const automatic& method, problem<T>& input, demand wanted) {
  const double n = real(input.vertices());
  const double dense =
      n * n * sizeof(T) <= wanted.bytes ? cost_model<T>(input.crew()).closure(n) : unlimited;
  if (panel_solver_ptr<T> solver = auction<T>(method, input, wanted, dense).run()) return solver;
  return std::make_unique<dense_solver<T>>(input);
}

template <weight_type T, class S>
solution<T> run(const automatic& /*method*/, problem<T, S>& input) {
  return run(blocked{}, input);
}

template <weight_type T>
[[gnu::noinline]] solution<T> run(const automatic& method, problem<T>& input) {
  const std::size_t n = input.vertices();
  const double spare = spare_memory(result_bytes<T>(n, input.wants_paths()));
  const bool try_narrow = can_narrow(input) && result_bytes<narrow>(n, false) < spare;
  const bool likely_narrow = try_narrow && real(input.weights().heaviest) < 0.5 * infinity<narrow>;
  const double dense = likely_narrow ? 1.15 * cost_model<narrow>(input.crew()).closure(real(n))
                                     : cost_model<T>(input.crew()).closure(real(n));
  auction<T> bids(method, input, {n, spare}, dense);
  std::optional<solution<T>> found;
  if (bids.is_worth_holding()) found = solve_all<T>(input, [&] { return bids.run(); });
  if (!found && try_narrow) found = solve_narrow(input);
  return found ? std::move(*found) : run(blocked{}, input);
}

} // namespace detail
} // namespace apsp
