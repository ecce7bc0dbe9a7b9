#pragma once

// Sparsify and certify. In many dense graphs, few edges are on any shortest path. Keep each
// vertex's lightest, and solve that sparse graph by whichever method suits it. If no dropped edge
// is lighter than the distance between its ends, each can be replaced by a kept path, so the
// distances are right. That is checked as each row of distances takes the place of its row of
// weights.
//
// If few rows have edges that fail the check, Floyd-Warshall through just those rows mends the
// matrix. Otherwise the lightest of those edges are kept too, and it goes again.
//
// Rounding: every value is a computed sum along a real path, so it is at most k ε d too low. The
// check compares without tolerance, so each edge of a shortest path is matched by a computed sum
// that is no larger. The true weight of those replacements is at most k ε d / 2 above d, since each
// addition errs by ε / 2, and summing them errs by as much again. That is the bound of every
// method.

#include <apsp/kernels/dense_closure.hpp>
#include <apsp/kernels/repair.hpp>
#include <apsp/methods/blocked.hpp>
#include <apsp/methods/multi_source.hpp>
#include <apsp/pipe/pipe.hpp>
#include <apsp/sparse/light_edges.hpp>

namespace apsp {

/// For dense graphs whose weights vary widely. Where it cannot win, it goes back to `blocked`.
struct sparsify {
  static constexpr std::string_view name = "sparsify";
};

namespace detail {

/// The times of its steps, on all threads.
struct sparsify_steps {
  cost_model cost;
  double n;

  /// How many edges of a vertex may be shortest paths: little more than one round keeps.
  [[nodiscard]] double most_needed() const { return kept_per_round + n / 100; }

  [[nodiscard]] double picking() const {
    return n * (0.3 * n + 1000) * cost.scalar_step / cost.threads;
  }
  [[nodiscard]] double joining() const {
    return n * kept_per_round *
           (kept_per_round * cost.scalar_step / cost.threads + 2 * cost.edge_setup);
  }
  [[nodiscard]] double repair(double rows) const {
    return 2.2 * rows * n * n * cost.update() / cost.threads;
  }
};

inline estimate estimate_sparsify(const features& g, const workload& wanted) {
  const sparsify_steps steps{g.cost, g.vertices};
  estimate dense = estimate_blocked(g, wanted);
  if (dense.preparing == unlimited || g.edges < 2 * kept_per_round * g.vertices) return {};
  const double loading = dense.preparing - g.cost.closure(g.vertices);
  // The edges that it keeps make a random graph at worst, and a mesh if few of them are needed.
  features kept{g.cost, g.vertices, kept_per_round * g.vertices};
  kept.searches = {kept.vertices, kept.edges, __builtin_log2(kept.vertices)};
  const double solving =
      estimate_multi_source(kept, workload::of(g.cost, g.vertices, g.vertices)).total();
  const double time = loading + 2 * steps.picking() + steps.joining() +
                      0.8 * solving * std::max(g.needed_edges.value_or(0) / kept_per_round, 1.0);
  if (!g.needed_edges) {
    return {.next = analysis_step::light_edges,
            .hopeful = time - solving / 2 + dense.asking,
            .step_time =
                g.vertices * g.vertices * g.cost.update() * 8 + (g.is_matrix ? 0 : loading)};
  }
  return *g.needed_edges <= steps.most_needed() ? estimate{time, dense.asking} : estimate{};
}

/// The median of a few vertices, from their matrix of weights.
template <weight_type T>
[[gnu::cold]] double typical_needed_edges(const cost_model& cost, matrix_view<const T> weights) {
  constexpr std::size_t samples = 5;
  const std::size_t n = weights.rows();
  const auto enough = static_cast<std::size_t>(sparsify_steps{cost, real(n)}.most_needed());
  std::size_t sparse = 0, most_sparse = 0;
  for (std::size_t i = 0; n > 0 && i < samples && 2 * std::max(sparse, i - sparse) < samples; ++i) {
    const std::size_t needed =
        needed_edges(cost.set, weights, (2 * i + 1) * n / (2 * samples), enough);
    if (needed > enough) continue;
    ++sparse;
    most_sparse = std::max(most_sparse, needed);
  }
  return 2 * sparse > samples ? real(most_sparse) : unlimited;
}

template <weight_type T>
class sparsifier {
public:
  /// Prepares a sparse graph for all rows, and sets `time` to what those will take with it. Gives
  /// nothing if that would be more than `time` was.
  using sparse_preparer = std::optional<prepared<T>> (*)(problem<T>&, double bytes, double& time);

  /// `rows` hold the weights, which `reload` puts back. The dense solver would take `dense_time`,
  /// and so much may be lost on trying to beat it.
  sparsifier(team& threads, matrix_view<T> rows, function_ref<void()> reload,
             sparse_preparer prepare_sparse, double dense_time, double budget)
      : threads_(threads), rows_(rows), reload_(reload), prepare_sparse_(prepare_sparse),
        dense_time_(dense_time), budget_(budget),
        n_(real(rows.rows())), steps_{cost_model::of<T>(threads), n_} {}

  /// How often the check has failed.
  std::size_t failures = 0;

  /// Turns the weights into distances and returns true, or else leaves them as they were.
  [[gnu::cold]] bool run() {
    const std::vector<T> unbounded(rows_.rows(), infinity<T>);
    picked_.resize(rows_.rows());
    threads_.for_each_piece(rows_.rows(), sample_size, [&](index_range part) {
      for (std::size_t u = part.first; u < part.last; ++u)
        picked_[u] = {rows_, u, unbounded.data()};
    });
    while (solve_kept_edges()) {
      std::vector<std::size_t> failed;
      for (std::size_t u = 0; u < picked_.size(); ++u) {
        if (!picked_[u].list().empty()) failed.push_back(u);
      }
      failures += failed.empty() ? 0U : 1U;
      if (steps_.repair(real(failed.size())) <= repair_allowed_) {
        repair_closure(threads_, rows_, failed);
        return true;
      }
      reload_();
    }
    return false;
  }

private:
  static constexpr std::size_t sample_size = panel_lanes<T>;

  /// One round, unless a sample of its rows forecasts no gain and the budget does not cover a loss.
  [[gnu::cold]] bool solve_kept_edges() {
    if (failures > 0 && (budget_ -= steps_.joining()) < 0) return false;
    kept_ = joined<T>(threads_, rows_, kept_, picked_);
    const options settings;
    problem<T> sparse(threads_, edge_source<T>(kept_), settings);
    sparse.tolerate_overflow();
    double round = 0.7 * dense_time_;
    const auto ready = prepare_sparse_(sparse, 0.2 * n_ * n_ * sizeof(T) + 0x1p20, round);
    if (!ready) return false;
    round += steps_.picking();

    const query<T> whole_rows(sparse);
    pipe<T> distances(sparse, *ready);
    distances.set_query(whole_rows);
    const double repair = steps_.repair(n_ * failing_share(distances));
    if (round + repair > 0.9 * dense_time_ && round > budget_) return false;
    budget_ -= round;
    // Past this round, the choice is between a repair and going again.
    repair_allowed_ = 2 * round < budget_ ? 2 * round : dense_time_;

    const double share = 0.7 * threads_.remaining() / n_;
    const auto certify = [&](const row<T>& r, std::size_t /*place*/) {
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

  /// The share of the rows that fail the check, in a sample.
  double failing_share(pipe<T>& distances) const {
    std::vector<std::size_t> sample(std::min(sample_size, rows_.rows()));
    for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = i * rows_.rows() / sample.size();
    std::atomic<std::size_t> failing = 0;
    const auto check = [&](const row<T>& r, std::size_t /*place*/) {
      if (!lightest_edges<T>(rows_, r.source, r.distances.data()).list().empty()) ++failing;
    };
    distances.run(sample, {.visit = check}, 0);
    return real(failing.load()) / real(sample.size());
  }

  team& threads_;
  matrix_view<T> rows_;
  function_ref<void()> reload_;
  sparse_preparer prepare_sparse_;
  double dense_time_;
  double budget_;
  double n_;
  sparsify_steps steps_;
  double repair_allowed_ = 0;
  std::vector<lightest_edges<T>>
      picked_; // by source: at first the lightest, then those that failed
  graph<T> kept_;
};

} // namespace detail
} // namespace apsp
