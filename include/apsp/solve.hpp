#pragma once

#include <apsp/entry/problem.hpp>
#include <apsp/methods/automatic.hpp>
#include <apsp/methods/small.hpp>
#include <apsp/result/finisher.hpp>
#include <apsp/result/result.hpp>

namespace apsp {

/// One of the library's methods that can solve weights `T` under semiring `S`.
template <class M, class T, class S = shortest_path>
concept method = requires(const M& m, detail::problem<T, S>& input) {
  { run(m, input) } -> std::same_as<detail::solution<T>>;
};

namespace detail {

template <class S, weight_type T, method<T, S> M>
solution<T> check_and_run(const M& chosen, problem<T, S>& input) {
  if constexpr (std::same_as<M, automatic> && is_shortest<S>) {
    if (input.vertices() <= most_small_vertices) return solve_small(input);
  }
  input.check();
  return run(chosen, input);
}

template <class S, weight_type T, method<T, S> M>
result<T, S> solve(const edge_source<T>& edges, const M& chosen, const options& settings) {
  require_memory(result_bytes<T>(edges.vertices(), settings.paths));
  problem<T, S> input(edges, settings, typename problem<T, S>::unchecked{});
  result<T, S> solved([&] { return check_and_run(chosen, input); }, input.isa(),
                      input.granted_threads());
  if (finisher<T, S>::is_needed(input)) finish(input, solution_of(solved));
  input.crew().finish();
  return solved;
}

} // namespace detail

/// The best path value between all pairs of vertices, by the given method.
///
/// Throws `invalid_input`, `negative_cycle`, `overflow`, `out_of_memory` or `cancelled`.
template <class S = shortest_path, graph_input G, method<detail::weight_of<G>, S> M>
[[nodiscard]] result<detail::weight_of<G>, S> solve(const G& g, const M& chosen,
                                                    const options& settings = {}) {
  return detail::solve<S>(detail::edge_source<detail::weight_of<G>>(g), chosen, settings);
}

/// The same, by the method that suits the graph.
template <class S = shortest_path, graph_input G>
[[nodiscard]] result<detail::weight_of<G>, S> solve(const G& g, const options& settings = {}) {
  return solve<S>(g, automatic{}, settings);
}

} // namespace apsp
