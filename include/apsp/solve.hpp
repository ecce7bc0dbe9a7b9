#pragma once

#include <apsp/choice/automatic.hpp>
#include <apsp/choice/solver.hpp>
#include <apsp/result/result.hpp>
#include <apsp/sinks/matrix.hpp>

namespace apsp {
namespace detail {

template <weight_type T, class S>
result<T, S> solve(const edge_source<T>& edges, method_ref<T, S> chosen, const options& settings) {
  const std::size_t n = edges.vertices();
  const double bytes = real(n) * real(n) * cell_bytes<T>(settings);
  require_memory(bytes);
  const double free_bytes = free_bytes_beside(bytes);
  solver<T, S> whole(edges, settings, chosen);
  return {n, settings.paths, settings.along.size(), [&](const result_cells<T>& cells) {
            const std::span<std::byte> untouched[] = {
                bytes_of(cells.distances), bytes_of(cells.predecessors), bytes_of(cells.sums)};
            *cells.lightest = std::min<T>(whole.input.weights().lightest, 0);
            *cells.has_marks = whole.input.cycles() != nullptr;
            *cells.is_undirected = settings.undirected;
            if (!settings.zones.empty()) *cells.zones = settings.zones;
            return whole.all_rows({cells}, free_bytes, {untouched});
          }};
}

template <weight_type T, class S>
run_info solve_into(matrix_view<T> out, const edge_source<T>& edges, method_ref<T, S> chosen,
                    const options& settings) {
  const std::size_t n = edges.vertices();
  check_output<T>(out, n, settings);
  const std::span<const T> listed = edges.compressed_weights({0, n});
  if (!listed.empty() && may_overlap<T>(out, {listed.data(), 1, listed.size()}))
    throw invalid_input("the matrix to fill overlaps the weights of the compressed rows");
  if (may_overlap<T>(out, edges.matrix())) {
    const scratch_matrix<T> weights(n, n);
    const matrix_view<T> alike = edges.has_columns() ? weights.view().transposed() : weights.view();
    copy(edges.matrix(), alike);
    return solve_into<T, S>(out, edge_source<T>(alike), chosen, settings);
  }

  solver<T, S> whole(edges, settings, chosen);
  // The columns of the answer are the rows of the reversed graph's.
  if (is_shortest<S> && out.is_column_major() && settings.zones.empty() && !whole.input.cycles()) {
    if (!settings.undirected) whole.input.reverse();
    out = out.transposed();
  }
  const auto scatter = [&](const row<T>& r, std::size_t /*place*/) {
    copy({r.distances.data(), 1, n}, out.slice_rows({r.source, r.source + 1}));
  };
  return whole.all_rows(out.col_stride() == 1 ? sink<T>{{{out}}} : sink<T>{.visit = scatter},
                        free_bytes_beside(real(n) * real(n) * sizeof(T), true));
}

} // namespace detail

/// The best path value between all pairs of vertices, by the given method.
///
/// Throws `invalid_input`, `negative_cycle`, `overflow`, `out_of_memory` or `cancelled`.
template <class S = shortest_path, graph_input G, method<detail::weight_of<G>, S> M>
[[nodiscard]] result<detail::weight_of<G>, S> solve(const G& g, const M& chosen,
                                                    const options& settings = {}) {
  using T = detail::weight_of<G>;
  detail::require_infinity<T>(); // the result is read here, even if apsp::compiled makes it
  return detail::solve<T, S>(detail::edge_source<T>(g), detail::method_ref<T, S>(chosen), settings);
}

/// The same, by the method that suits the graph.
template <class S = shortest_path, graph_input G>
[[nodiscard]] result<detail::weight_of<G>, S> solve(const G& g, const options& settings = {}) {
  return solve<S>(g, automatic{}, settings);
}

/// Solves into the caller's n x n matrix, which may have any strides and may be the input.
///
/// After `invalid_input` or `negative_cycle`, `out` is as it was. After any other error its cells
/// hold unspecified values.
template <class S = shortest_path, graph_input G, method<detail::weight_of<G>, S> M>
run_info solve_into(matrix_view<detail::weight_of<G>> out, const G& g, const M& chosen,
                    const options& settings = {}) {
  using T = detail::weight_of<G>;
  return detail::solve_into<T, S>(out, detail::edge_source<T>(g), detail::method_ref<T, S>(chosen),
                                  settings);
}

template <class S = shortest_path, graph_input G>
run_info solve_into(matrix_view<detail::weight_of<G>> out, const G& g,
                    const options& settings = {}) {
  return solve_into<S>(out, g, automatic{}, settings);
}

} // namespace apsp
