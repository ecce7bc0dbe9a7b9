#pragma once

// The automatic choice: the planner's steps of analysis, and the preparing of its winner.

#include <apsp/choice/planner.hpp>
#include <apsp/kernels/nearly_closed.hpp>

namespace apsp {

/// Picks the method from cheap measurements of the graph. The result says which one ran.
struct automatic {
  static constexpr std::string_view name = "auto";

  /// Considered in place of those that it would find itself.
  clustering clusters = {};
};

namespace detail {

template <weight_type T>
class chooser {
public:
  /// `clusters` are the caller's, if there are any.
  chooser(problem<T>& input, const request<T>& wanted, const clustering& clusters)
      : input_(input), wanted_(wanted), clusters_(clusters), known_(features_of(input)) {}

  [[gnu::noinline]] decision choose() {
    if (clusters_.clusters() > 0 && !known_.clusters) find_cluster_features(input_, clusters_);
    return decide(known_, wanted_.work, wanted_.earlier ? wanted_.earlier->estimate : nullptr,
                  [this](analysis_step step, double time) { refine(step, time); });
  }

  [[gnu::noinline]] prepared<T> build(const candidate& winner) {
    const auto is = [&](estimator estimate) { return winner.estimate == estimate; };
    if (wanted_.earlier != nullptr &&
        ((winner.is_search && is(wanted_.earlier->estimate)) || is(estimate_dijkstra)))
      return std::move(*wanted_.earlier);
    if (!is(estimate_blocked) && !is(estimate_sparsify)) weights_ = {};
    prepared<T> made = is(estimate_multi_source)     ? prepare(multi_source{}, input_, wanted_)
                       : is(estimate_elimination)    ? prepare(elimination{}, input_, wanted_)
                       : is(estimate_bridge_closure) ? prepare(bridge_closure{}, input_, wanted_)
                       : winner.is_search
                           ? prepare_search(is(estimate_breadth_first), input_, wanted_)
                           : close_matrix(is(estimate_sparsify));
    made.is_final = made.is_final && !winner.is_search;
    made.estimate = winner.estimate;
    return made;
  }

  /// The dense solver with its speed-ups, unless the matrix is nearly closed, or sparsifying is
  /// tried first and works.
  [[gnu::noinline]] prepared<T> close_matrix(bool try_sparsify_first) {
    team& threads = input_.threads();
    threads.in_region([&] {
      const matrix_view<T> rows = weight_matrix();
      if (nearly_closed<T>::close(threads, rows, known_.cost.closure(known_.vertices) / 2)) return;
      const auto reload = [&] { load_weight_matrix(input_, rows); };
      const dense_closure<T> closure(
          threads, rows, input_.is_reweighted() ? infinity<T> : input_.weights().heaviest);
      const double time = cost_model::of<T>(threads, closure.speedups).closure(known_.vertices);
      if (try_sparsify_first && sparsifier<T>(threads, rows, reload, prepare_sparse, time,
                                              cost_model::analysis_share * time)
                                    .run()) {
        weights_.method = sparsify::name;
      } else {
        closure.run(input_.closure_share() * threads.remaining(), threads.size(), reload);
      }
    });
    return std::move(weights_);
  }

  [[gnu::cold]] void refine(analysis_step step, double time) {
    if (step == analysis_step::light_edges) {
      known_.needed_edges = typical_needed_edges<T>(known_.cost, weight_matrix());
    } else {
      wanted_.pages.prefault_during(input_.threads(), [&] {
        if (step == analysis_step::degrees) count_degrees(input_, known_);
        if (step == analysis_step::lists) input_.out(), known_.has_lists = true;
        if (step == analysis_step::locality)
          known_.neighbourhood = neighbourhood_size(input_.out());
        if (step == analysis_step::reach) known_.least_reach = sampled_reach(input_);
        if (step == analysis_step::probe) probe_searches(input_, known_);
        if (step == analysis_step::clusters) find_cluster_features(input_, clusters_);
        if (step == analysis_step::order) extend_order(input_, wanted_.work, time);
      });
    }
    known_.spent[static_cast<std::size_t>(step)] += time;
  }

  /// As `sparsifier` wants it.
  static std::optional<prepared<T>> prepare_sparse(problem<T>& sparse, double bytes, double& time) {
    const double n = real(sparse.vertices());
    request<T> wanted{workload::of(cost_model::of<T>(sparse.threads()), n, n)};
    wanted.work.engine_bytes = bytes;
    wanted.work.matrix_bytes = 0;
    const clustering unknown;
    chooser planned(sparse, wanted, unknown);
    const decision made = planned.choose();
    if (std::exchange(time, made.of(*made.winner).total()) < time) return {};
    return planned.build(*made.winner);
  }

private:
  matrix_view<T> weight_matrix() {
    if (weights_.method.empty()) weights_ = weight_rows(blocked<>::name, input_, wanted_);
    wanted_.pages = {};
    return weights_.rows;
  }

  problem<T>& input_;
  const request<T>& wanted_;
  const clustering& clusters_;
  features& known_;
  prepared<T> weights_; // loaded once, for both of the dense candidates
};

/// Whether `auto` goes straight to `blocked`.
inline bool is_tiny(std::size_t n, const workload& wanted, std::size_t weight_bytes) {
  return n <= cost_model::most_without_planning && 2 * wanted.searches >= real(n) &&
         real(n * n * weight_bytes) <= wanted.matrix_bytes;
}

template <weight_type T>
[[gnu::noinline]] prepared<T> prepare_best(const automatic& method, problem<T>& input,
                                           const request<T>& wanted) {
  chooser<T> planned(input, wanted, method.clusters);
  return planned.build(*planned.choose().winner);
}

template <>
inline constexpr bool works_by_rows<automatic> = true;

template <weight_type T, class S>
prepared<T> prepare([[maybe_unused]] const automatic& method, problem<T, S>& input,
                    const request<T>& wanted) {
  if constexpr (is_shortest<S>) {
    if (!is_tiny(input.vertices(), wanted.work, sizeof(T)))
      return prepare_best(method, input, wanted);
  }
  return prepare(blocked{}, input, wanted);
}

template <weight_type T>
prepared<T> prepare(const sparsify& method, problem<T>& input, const request<T>& wanted) {
  const clustering unknown;
  chooser<T> planned(input, wanted, unknown);
  planned.refine(analysis_step::light_edges, 0);
  const features& known = input.analysis().known;
  prepared<T> made = planned.close_matrix(estimate_sparsify(known, wanted.work).total() <
                                          estimate_blocked(known, wanted.work).total());
  made.method = method.name;
  return made;
}

} // namespace detail
} // namespace apsp
