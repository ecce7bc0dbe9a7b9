#pragma once

// The price of a method that cannot tell its own in advance: it solves a few panels, spread over
// the graph so that no one part sets the price. They are kept, so a winner loses nothing by them.

#include <apsp/pipe/prepared.hpp>

#include <vector>

namespace apsp::detail {

template <weight_type T>
class tried_solver final : public panel_solver<T> {
public:
  /// One for each thread, and more where they are a small part of all.
  static std::size_t count(const team& threads, double panels) {
    const double rounds = std::clamp(panels / real(16 * threads.size()), 1.0, 3.0);
    return static_cast<std::size_t>(
        std::max(1.0, std::min({panels, 8.0, real(threads.size()) * rounds})));
  }

  /// It stops once the mean cost of a panel is sure to pass `budget`.
  [[gnu::cold]] tried_solver(problem<T>& input, panel_solver_ptr<T> solver, double panels,
                             double budget)
      : panel_solver<T>(solver->name(), solver->order()), solver_(std::move(solver)),
        trials_(count(input.threads(), panels)) {
    const std::size_t n = input.vertices();
    const std::size_t batches = ceil_div(n, panel_lanes<T>);
    // One may be dear if the others are cheap.
    const double limit = budget * (trials_.size() > input.threads().size() ? 2 : 1);
    input.threads().for_each(trials_.size(), [&](std::size_t i, std::size_t /*worker*/) {
      trial& own = trials_[i];
      own.sources = nth_piece((2 * i + 1) * batches / (2 * trials_.size()), panel_lanes<T>, n);
      own.panel = {n, panel_lanes<T>};
      own.cost = solver_->solve_and_count(source_batch<T>(own.sources).positions(),
                                          own.panel.view(), limit);
    });
    for (const trial& t : trials_) {
      mean_cost += t.cost / real(trials_.size());
      is_whole = is_whole && t.cost <= limit;
    }
  }

  double mean_cost = 0;
  /// Otherwise some panel was given up, and it must not be used.
  bool is_whole = true;

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    for (const trial& t : trials_) {
      const source_batch<T> solved(t.sources);
      if (std::equal(sources.begin(), sources.end(), solved.positions().begin(),
                     solved.positions().end()))
        return copy(t.panel.view(), panel);
    }
    solver_->solve(sources, panel);
  }

private:
  struct trial {
    index_range sources;
    scratch_matrix<T> panel;
    double cost = 0;
  };

  panel_solver_ptr<T> solver_;
  std::vector<trial> trials_;
};

} // namespace apsp::detail
