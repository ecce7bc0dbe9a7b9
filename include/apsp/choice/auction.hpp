#pragma once

// The choice among the methods that work by rows. Each bids against the best price so far, at first
// the dense solver's. Working out a bid takes time and memory, which are lost if it loses. So a bid
// is made only if it might win, and if either a cautious forecast says that it will, or all it can
// lose is within a small stake. It is stopped where the stake runs out.

#include <apsp/choice/trial.hpp>
#include <apsp/entry/census.hpp>
#include <apsp/methods/bridge_closure.hpp>
#include <apsp/methods/elimination.hpp>
#include <apsp/methods/johnson.hpp>
#include <apsp/methods/multi_source.hpp>

#include <optional>

namespace apsp::detail {

/// The share of the dense solver's time that may be lost, in all, on trying to beat it.
inline constexpr double dense_stake = 0.07;

/// What the bidders must beat.
struct reserve {
  /// The dense solver's price, or `unlimited` if it cannot run.
  double price;
  /// What may be lost if no bid does.
  double stake = dense_stake * price;
};

template <weight_type T>
class auction {
public:
  /// `clusters` are considered in place of those that it would find, unless they are empty.
  auction(problem<T>& input, const demand<T>& wanted, const clustering& clusters)
      : input_(input), wanted_(wanted), given_(clusters), cost_(input.threads()),
        n_(real(input.vertices())), edges_(real(input.weights().edges)),
        floor_(real(wanted.sources) * std::min(n_, wanted.targets) * cost_.cell() / cost_.threads) {
    wanted_.bytes = std::min(wanted.bytes, wanted.spare);
  }

  /// From the counts alone: whether any graph of this size could have a winning bid.
  [[nodiscard]] bool is_worth_holding(reserve dense) {
    best_ = dense.price;
    stake_ = dense.stake;
    return are_lists_worth_it() || might_bridges_win();
  }

  /// The winner, or null if no bid beats the reserve. `dense(speedups)` gives that. If it
  /// `may_adjourn`, it does so where sparsifying looks quicker than the bids that need lists of all
  /// the edges.
  [[gnu::cold]] panel_solver_ptr<T> run(function_ref<reserve(dense_speedups)> dense,
                                        bool may_adjourn = false) {
    cost_.speedups = likely_short_cuts(input_, false);
    if (!is_worth_holding(dense(cost_.speedups))) return nullptr;
    if (!are_lists_worth_it()) {
      try_bridges();
      return award();
    }
    const census& counted = census_.emplace(input_);
    spent_ = census_cost();
    cost_.speedups = counted.speedups;
    if (!is_worth_holding(dense(cost_.speedups))) return nullptr;

    const double by_lists = std::min(search_bid(breadth_first_solver<T>::suits(input_)).cautious,
                                     elimination_bid().hopeful);
    if (may_adjourn && best_ != unlimited && 1.3 * sparsifying_cost() < by_lists) {
      try_bridges();
      is_adjourned_ = 1.3 * sparsifying_cost() < best_;
    }
    return is_adjourned_ ? nullptr : resume();
  }

  [[nodiscard]] bool is_adjourned() const { return is_adjourned_; }

  [[gnu::cold]] panel_solver_ptr<T> resume() {
    accept(dijkstra_wins, lists_cost() + real(wanted_.sources) *
                                             dijkstra_solver<T>::source_cost(input_) /
                                             cost_.threads);
    const bool has_equal_weights = breadth_first_solver<T>::suits(input_);
    // Where it is sure of most vertices it is hard to beat, and spares the others their bids. Among
    // very many edges, though, even its start costs more than looking for clusters.
    if (const bid b = elimination_bid();
        b.cautious < std::min(best_ / 2, search_bid(has_equal_weights).cautious) &&
        b.setup + lists_cost() < cluster_search())
      try_elimination();
    // Likewise on roads and meshes, where few vertices are sure but nearly all turn out cheap. A
    // hub hides their locality, so without that it still gets the stake that a search would leave.
    if (!plan_ && edges_ <= 7 * n_ && is_admitted(elimination_bid())) {
      const double beside_search = sparse_stake * search_bid(has_equal_weights).hopeful;
      try_elimination(has_locality(input_.original()) ? unlimited : beside_search);
    }
    if (has_equal_weights)
      try_panels(search_bid(true), [&] { return make_solver<breadth_first_solver>(input_); });
    try_bridges();
    if (has_full_clusters() && elimination_bid().cautious > best_) return award();
    if (is_local_ || elimination_bid().cautious < std::min(best_, search_bid(false).cautious))
      try_elimination();
    // For a few sources its trial would be as much work again, and they are seldom close together.
    if (real(wanted_.sources) == n_ || all_panels() > 2)
      try_panels(search_bid(false), [&] { return make_solver<multi_source_solver>(input_); });
    try_elimination();
    return award();
  }

  /// What the winner has yet to do, writing the answer included; and what all bids took.
  [[nodiscard]] double price() const { return best_ + floor_; }
  [[nodiscard]] double spent() const { return spent_; }

private:
  enum winner : std::uint8_t {
    dense_wins,
    dijkstra_wins,
    ready_solver_wins,
    bridges_win,
    elimination_wins
  };

  /// What is known of a bid before it is worked out. Both prices include the setup.
  struct bid {
    double setup;
    double bytes;
    double hopeful;
    double cautious = unlimited;
  };

  /// Up to so many, a vertex may be cheap to eliminate.
  static constexpr double cheap_neighbours = 48;
  /// Once some bid leads, the share of its time that each other may lose.
  static constexpr double sparse_stake = 0.15;
  /// The share of the result's memory that a bid may take on trial against the dense solver.
  static constexpr double memory_stake = 0.25;

  [[nodiscard]] double all_panels() const {
    return std::max(1.0, wanted_.panels() / cost_.threads);
  }
  [[nodiscard]] double sweep_cost(double edges) const {
    return edges * all_panels() * cost_.panel_edge();
  }
  /// On one thread. Long stretches of a matrix without edges go by quickly.
  [[nodiscard]] double pass_cost() const {
    const double stored = real(input_.edges().stored());
    return (0.1 * stored + std::min(stored, 16 * edges_)) * cost_.scalar_step;
  }
  [[nodiscard]] double census_cost() const {
    return input_.edges().matrix().rows() > 0 ? n_ * n_ / 16 * cost_.scalar_step
                                              : pass_cost() / cost_.threads;
  }
  [[nodiscard]] double lists_cost() const {
    return has_lists_ ? 0 : (2 * pass_cost() + edges_ * cost_.edge_setup / 2) / cost_.threads;
  }
  [[nodiscard]] double lists_bytes(double copies) const { return copies * edges_ * sizeof(arc<T>); }

  [[nodiscard]] double stake() const {
    return winner_ == dense_wins ? stake_ - spent_ : sparse_stake * price();
  }
  [[nodiscard]] bool might_win(double hopeful) const { return 1.1 * (floor_ + hopeful) < price(); }

  [[nodiscard]] bool is_admitted(const bid& b) const {
    const bool is_small = winner_ != dense_wins || best_ == unlimited ||
                          b.bytes <= std::max(memory_stake * n_ * n_ * sizeof(T), 0x1p20);
    return might_win(b.hopeful) && (best_ == unlimited || b.bytes <= wanted_.spare) &&
           (b.cautious < best_ || (b.setup <= stake() && is_small));
  }

  void pay_for(const bid& b) {
    spent_ += b.setup + lists_cost();
    has_lists_ = true;
  }

  bool accept(winner bidder, double offer) {
    if (offer >= best_) return false;
    best_ = offer;
    winner_ = bidder;
    return true;
  }

  /// For all but bridge closure, and before the census, which is itself a stake.
  [[nodiscard]] bool are_lists_worth_it() const {
    // So many edges need a core of at least this size.
    const double core = __builtin_sqrt(std::max(0.0, edges_ - cheap_neighbours * n_));
    const double hopeful = lists_cost() + elimination_setup() + cost_.closure(core);
    return might_win(census_cost() < stake_ / 2 ? hopeful : 1.5 * hopeful) ||
           is_admitted(search_bid(breadth_first_solver<T>::suits(input_)));
  }

  /// For breadth-first search, or else `multi_source`. Both are priced by trial.
  [[nodiscard]] bid search_bid(bool breadth_first) const {
    const double setup = edges_ * (breadth_first ? 2.5 : 2 + 6 / cost_.threads) * cost_.edge_setup +
                         n_ * cost_.vertex_setup;
    const double least = sweep_cost(breadth_first ? 4 * n_ + edges_ * real(panel_lanes<T>) / 256
                                                  : 20 * n_ + 5 * std::min(edges_, 14 * n_));
    const double hopeful = lists_cost() + setup + least;
    // Heavy edges are soon dropped, unless the weights are all alike.
    const double most = std::max(1.7 * least, sweep_cost(breadth_first ? edges_ / 2 : edges_));
    return {setup + least / all_panels(), lists_bytes(breadth_first ? 3 : 2), hopeful,
            hopeful + most - least};
  }

  [[gnu::cold]] void try_panels(const bid& b, function_ref<panel_solver_ptr<T>()> make) {
    if (!is_admitted(b)) return;
    pay_for(b);
    auto* const tried = new tried_solver<T>(input_, make(), wanted_.panels(), best_ / all_panels());
    panel_solver_ptr<T> solver(tried);
    if (tried->is_whole && accept(ready_solver_wins, all_panels() * tried->mean_cost))
      ready_ = std::move(solver);
  }

  /// If it works: loading the matrix, picking edges, and a search of what is kept for every source.
  [[nodiscard]] double sparsifying_cost() const {
    const double with_edges = n_ - n_ * census_->share_with_up_to(0);
    return n_ * n_ * (cost_.cell() + 0.3 * cost_.scalar_step) / cost_.threads +
           pass_cost() / cost_.threads +
           150 * with_edges * panels_for<T>(input_.vertices()) * cost_.panel_edge() / cost_.threads;
  }

  [[nodiscard]] double cluster_search() const {
    return 2 * pass_cost() + (n_ * 40 + std::min(edges_, 12 * n_) * 14) * cost_.edge_setup;
  }
  /// If all clusters were full, and so as small as the edges allow.
  [[nodiscard]] double hopeful_bridges() const {
    const double size = edges_ / std::max(n_, 1.0);
    return cluster_search() + pass_cost() + sweep_cost(4 * n_) +
           n_ * size * size * cost_.update() / cost_.threads;
  }
  [[nodiscard]] bool might_bridges_win() const {
    return given_.clusters() > 0 || might_win(hopeful_bridges());
  }

  [[gnu::cold]] void try_bridges() {
    if (clusters_.clusters() > 0 || !might_bridges_win()) return;
    if (given_.clusters() == 0) {
      // Walks that meet are a forecast of clusters, for next to nothing.
      const double limit = might_win(3 * hopeful_bridges()) ? 0.3 * price() : stake();
      if (cluster_search() > limit || !has_locality(input_.original())) return;
    }
    is_local_ = true;
    spent_ += cluster_search();
    clusters_ = choose_clusters(input_, given_);
    const bridge_estimate<T> estimate(clusters_, cost_, wanted_.sources);
    if (clusters_.clusters() > 1 && estimate.bytes <= wanted_.bytes)
      accept(bridges_win, estimate.cost + 2 * pass_cost() / cost_.threads);
  }

  /// Whether bridge closure leads on the graphs that it is made for, where other trials only lose.
  [[nodiscard]] bool has_full_clusters() const {
    double pairs = 0;
    for (std::size_t c = 0; c < clusters_.clusters(); ++c)
      pairs += real(clusters_[c].members.size() * clusters_[c].members.size());
    return winner_ == bridges_win && real(clusters_.bridge_vertices()) < 0.4 * n_ &&
           edges_ > 0.1 * pairs;
  }

  [[nodiscard]] double elimination_setup() const {
    return edges_ * 2 * cost_.edge_setup + n_ * cost_.vertex_setup;
  }

  /// Vertex by vertex, so that a dense part does not hide a sparse one.
  [[nodiscard]] bid elimination_bid() const {
    // In a cluster, neighbours are soon each other's too, and then come for next to nothing.
    const double cheap =
        n_ * census_->share_with_up_to(std::max(cheap_neighbours, is_local_ ? n_ / 8 : 0));
    const double sure = n_ * census_->independent_share;
    // Each edge of a cluster is at least weighed as a shortcut.
    const double weighing = is_local_ ? 15 * edges_ * cost_.scalar_step / cost_.threads : 0;
    const double swept = n_ * swept_share(wanted_, input_.vertices());
    const double fixed = lists_cost() + elimination_setup() + weighing + sweep_cost(2 * swept);
    return {elimination_setup(), lists_bytes(2.5),
            fixed + cost_.closure(n_ - std::max(cheap, sure)),
            fixed + sweep_cost(3 * swept) + cost_.closure(n_ - sure)};
  }

  /// Its price falls as it goes. It is given more for as long as it earns that, or within the
  /// stake, of which it takes no more than `most`.
  [[gnu::cold]] void try_elimination(double most = unlimited) {
    const bid b = elimination_bid();
    if (!plan_) {
      if (!is_admitted(b)) return;
      pay_for(b);
      plan_.emplace(input_, wanted_, cost_.speedups);
    }
    const double before = plan_->spent();
    double allowed = before + std::max(std::min(stake(), most), b.setup);
    for (bool goes_on = true; goes_on && plan_->spent() < allowed;) {
      const double offer = plan_->cost();
      goes_on = plan_->advance(allowed);
      if (plan_->cost() < best_) allowed += std::min(0.5 * (offer - plan_->cost()), plan_->spent());
    }
    spent_ += plan_->spent() - before;
    accept(elimination_wins, plan_->cost());
  }

  [[gnu::cold]] panel_solver_ptr<T> award() {
    if (winner_ != ready_solver_wins) ready_.reset();
    if (winner_ != elimination_wins) plan_.reset();
    if (winner_ != bridges_win) clusters_ = {};
    switch (winner_) {
    case dijkstra_wins: return make_solver<dijkstra_solver>(input_);
    case ready_solver_wins: return std::move(ready_);
    case bridges_win: return make_solver<bridge_solver>(input_, std::move(clusters_));
    case elimination_wins:
      plan_->advance(unlimited);
      if (plan_->bytes() > wanted_.bytes) return make_solver<multi_source_solver>(input_);
      return make_solver<elimination_solver>(input_, *plan_);
    default: input_.forget_out(); return nullptr;
    }
  }

  problem<T>& input_;
  demand<T> wanted_;
  const clustering& given_;
  cost_model<T> cost_;
  double n_;
  double edges_;
  double floor_; // writing the answer, which is left out of every bid
  double best_ = unlimited;
  double stake_ = 0;
  double spent_ = 0;
  bool has_lists_ = false;
  bool is_adjourned_ = false;
  bool is_local_ = false; // there are clusters, though a hub may leave them without a closure
  winner winner_ = dense_wins;
  panel_solver_ptr<T> ready_;
  clustering clusters_;
  std::optional<census> census_;
  std::optional<elimination_plan<T>> plan_;
};

} // namespace apsp::detail
