#pragma once

// Sparsify and certify. In many dense graphs, few edges are on any shortest path. Keep each
// vertex's lightest, and solve that sparse graph by whichever method bids best. If no dropped edge
// is lighter than the distance between its ends, each can be replaced by a kept path, so the
// distances are right. That is checked as each row of distances takes the place of its row of
// weights.
//
// An edge that fails the check is an *offender*. If few rows have any, Floyd-Warshall through just
// those mends the matrix. Otherwise the lightest offenders are kept too, and it goes again.
//
// Rounding: every value is a computed sum along a real path, so it is at most k ε d too low. The
// check compares without tolerance, so each edge of a shortest path is matched by a computed sum
// that is no larger. The true weight of those replacements is at most k ε d / 2 above d, since each
// addition errs by ε / 2, and summing them errs by as much again. That is the bound of every
// method.

#include <apsp/choice/auction.hpp>
#include <apsp/kernels/dense_closure.hpp>
#include <apsp/kernels/repair.hpp>
#include <apsp/methods/blocked.hpp>
#include <apsp/pipe/pipe.hpp>
#include <apsp/sparse/light_edges.hpp>

namespace apsp {

/// For dense graphs whose weights vary widely. Where it cannot win, it goes back to `blocked`.
struct sparsify {
  static constexpr std::string_view name = "sparsify";
};

namespace detail {

template <weight_type T>
class sparsifier {
public:
  /// `rows` hold the weights, which `reload` puts back.
  sparsifier(team& threads, matrix_view<T> rows, function_ref<void()> reload, reserve dense)
      : threads_(threads), rows_(rows), reload_(reload), dense_(dense), cost_(threads),
        n_(real(rows.rows())) {}

  /// How often the certificate has failed.
  std::size_t failures = 0;

  [[nodiscard]] bool is_promising() const {
    return picking_cost() + joining_cost() <= dense_.stake && looks_sparse();
  }

  /// Turns the weights into distances and returns true, or else leaves them as they were.
  [[gnu::cold]] bool run() {
    const std::vector<T> unbounded(rows_.rows(), infinity<T>);
    picked_.resize(rows_.rows());
    threads_.for_each_piece(rows_.rows(), sample_size, [&](index_range part) {
      for (std::size_t u = part.first; u < part.last; ++u)
        picked_[u] = {rows_, u, unbounded.data()};
    });
    dense_.stake -= picking_cost();
    while (solve_kept_edges()) {
      std::vector<std::size_t> offending;
      for (std::size_t u = 0; u < picked_.size(); ++u) {
        if (!picked_[u].list().empty()) offending.push_back(u);
      }
      failures += offending.empty() ? 0U : 1U;
      if (repair_cost(real(offending.size())) <= repair_allowed_) {
        repair_closure(threads_, rows_, offending);
        return true;
      }
      reload_();
    }
    return false;
  }

private:
  static constexpr std::size_t sample_size = panel_lanes<T>;

  /// Whether most of a few vertices need little more than one round keeps.
  [[nodiscard]] bool looks_sparse() const {
    constexpr std::size_t samples = 5;
    const std::size_t n = rows_.rows();
    const std::size_t enough = lightest_edges<T>::most + n / 100;
    std::size_t sparse = 0;
    for (std::size_t i = 0; i < samples && 2 * std::max(sparse, i - sparse) < samples; ++i) {
      const std::size_t u = (2 * i + 1) * n / (2 * samples);
      sparse += needed_edges<T>(threads_.isa(), rows_, u, enough) <= enough ? 1U : 0U;
    }
    return 2 * sparse > samples;
  }

  [[nodiscard]] double picking_cost() const {
    return n_ * (0.3 * n_ + 1000) * cost_.scalar_step / cost_.threads;
  }
  [[nodiscard]] double joining_cost() const {
    constexpr double kept = lightest_edges<T>::most;
    return n_ * kept * (kept * cost_.scalar_step / cost_.threads + 2 * cost_.edge_setup);
  }
  [[nodiscard]] double repair_cost(double rows) const {
    return 2.2 * rows * n_ * n_ * cost_.update() / cost_.threads;
  }

  /// One round, unless a sample of its rows forecasts no win and the stake does not cover a loss.
  [[gnu::cold]] bool solve_kept_edges() {
    if ((dense_.stake -= joining_cost()) < 0) return false;
    kept_ = joined<T>(threads_, rows_, kept_, picked_);
    const options settings{.threads = static_cast<int>(threads_.size()), .isa = threads_.isa()};
    problem<T> sparse(edge_source<T>(kept_), settings);
    sparse.tolerate_overflow();

    const clustering unknown;
    auction<T> bids(sparse, {.sources = rows_.rows(), .bytes = 0.2 * n_ * n_ * sizeof(T) + 0x1p20},
                    unknown);
    prepared<T> ready;
    ready.panels = bids.run([&](dense_speedups) {
      return reserve{0.7 * dense_.price, dense_.stake};
    });
    if (!ready.panels) return false;
    const double round = bids.price() + picking_cost();
    dense_.stake -= bids.spent() + round * real(sample_size) / n_ * cost_.threads;

    pipe<T> distances(sparse, ready);
    const double repair = repair_cost(n_ * offending_share(distances));
    if (round + repair > 0.9 * dense_.price && round > dense_.stake) return false;
    dense_.stake -= round;
    // Past this round, the choice is between a repair and going again.
    repair_allowed_ = 2 * round < dense_.stake ? 2 * round : dense_.price;

    const double share = 0.7 * threads_.remaining() / n_;
    const auto certify = [&](const row<T>& r) {
      picked_[r.source] = {rows_, r.source, r.distances.data()};
      T* const cells = rows_.row(r.source);
      const T zero = 0;
      sweep<shortest_path, T>(threads_.isa(), {cells, 1, rows_.cols()}, {&zero, 1, 1},
                              {r.distances.data(), 1, rows_.cols()});
      threads_.advance(share);
    };
    distances.run(list_of({0, rows_.rows()}), {.visit = certify}, 0);
    return true;
  }

  /// The share of the rows that have offenders, in a sample.
  double offending_share(pipe<T>& distances) const {
    std::vector<std::size_t> sample(std::min(sample_size, rows_.rows()));
    for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = i * rows_.rows() / sample.size();
    std::atomic<std::size_t> offending = 0;
    const auto check = [&](const row<T>& r) {
      if (!lightest_edges<T>(rows_, r.source, r.distances.data()).list().empty()) ++offending;
    };
    distances.run(sample, {.visit = check}, 0);
    return real(offending.load()) / real(sample.size());
  }

  team& threads_;
  matrix_view<T> rows_;
  function_ref<void()> reload_;
  reserve dense_; // its stake is what is left to lose
  cost_model<T> cost_;
  double n_;
  double repair_allowed_ = 0;
  std::vector<lightest_edges<T>> picked_; // by source: at first the lightest, then the offenders
  graph<T> kept_;
};

/// The dense solver at its best. `stake` is the share of its time that may be lost on sparsifying.
/// If that fails, a method that `second_choice` gives runs instead.
template <weight_type T>
[[gnu::noinline]] prepared<T> prepare_dense(problem<T>& input, const demand<T>& wanted,
                                            double stake,
                                            function_ref<panel_solver_ptr<T>()> second_choice) {
  prepared<T> made = weight_rows(blocked<>::name, input, wanted);
  const auto reload = [&] { load_weight_matrix(input, made.rows); };
  const dense_closure<T> closure(input.threads(), made.rows,
                                 input.is_reweighted() ? infinity<T> : input.weights().heaviest);
  const double price =
      cost_model<T>(input.threads(), closure.speedups).closure(real(input.vertices()));
  if (sparsifier<T> light(input.threads(), made.rows, reload, {price, stake * price});
      light.is_promising() && light.run()) {
    made.method = sparsify::name;
    return made;
  }
  if (panel_solver_ptr<T> panels = second_choice()) {
    made = {panels->name(), {}};
    made.panels = std::move(panels);
    return made;
  }
  closure.run(input.closure_share() * input.threads().remaining(), input.threads().size(), reload);
  return made;
}

template <weight_type T>
prepared<T> prepare(const sparsify& method, problem<T>& input, const demand<T>& wanted) {
  prepared<T> made =
      prepare_dense<T>(input, wanted, dense_stake, [] { return panel_solver_ptr<T>(); });
  made.method = method.name;
  return made;
}

} // namespace detail
} // namespace apsp
