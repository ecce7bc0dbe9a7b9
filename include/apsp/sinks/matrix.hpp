#pragma once

// All rows into one matrix: a result's, or the caller's.

#include <apsp/pipe/pipe.hpp>

#include <functional>

namespace apsp::detail {

template <weight_type T, class S>
[[gnu::noinline]] void drain(problem<T, S>& input, const prepared<T>& ready, const sink<T>& out) {
  pipe<T, S>(input, ready).run(list_of({0, input.vertices()}), out, input.threads().remaining());
}

/// `wanted.room` is the sink's matrix, if it has one.
template <weight_type T, class S, class M>
[[gnu::always_inline]] inline run_info solve_all(problem<T, S>& input, const M& chosen,
                                                 const demand<T>& wanted, const sink<T>& out) {
  const prepared<T> ready = prepare(chosen, input, wanted);
  if (out.visit || !pipe<T, S>::has_final_rows(input, ready)) drain(input, ready, out);
  input.threads().finish();
  return {ready.method, input.isa(), input.granted_threads()};
}

/// The lowest and the highest address in a view that is not empty.
template <class T>
std::pair<const T*, const T*> extent_of(matrix_view<const T> m) {
  const std::size_t i = m.row_stride() < 0 ? m.rows() - 1 : 0;
  const std::size_t j = m.col_stride() < 0 ? m.cols() - 1 : 0;
  return {&m(i, j), &m(m.rows() - 1 - i, m.cols() - 1 - j)};
}

template <class T>
bool may_overlap(matrix_view<const T> a, matrix_view<const T> b) {
  const std::less<> below;
  return a.rows() > 0 && b.rows() > 0 && !below(extent_of(a).second, extent_of(b).first) &&
         !below(extent_of(b).second, extent_of(a).first);
}

template <weight_type T>
void check_output(matrix_view<const T> out, std::size_t n, const options& settings) {
  if (out.rows() != n || out.cols() != n) {
    throw invalid_input(message("the graph has ", n, " vertices, but the matrix to fill is ",
                                out.rows(), " x ", out.cols()));
  }
  if (out.data() == nullptr && n > 0) throw invalid_input("the matrix to fill is null");
  // So many rows down is as far as so many columns across.
  const auto rows = static_cast<std::size_t>(magnitude(out.row_stride()));
  const auto cols = static_cast<std::size_t>(magnitude(out.col_stride()));
  if (n > 1 && std::max(rows, cols) < n * std::max<std::size_t>(gcd(rows, cols), 1)) {
    throw invalid_input(message("with strides of ", out.row_stride(), " and ", out.col_stride(),
                                ", cells of the matrix to fill share their memory"));
  }
  if (!settings.along.empty())
    throw invalid_input("solve_into has no place for sums: use solve, and its sums()");
  if (settings.paths)
    throw invalid_input("solve_into has no place for paths: use solve, and its predecessors()");
}

template <weight_type T, class S, class M>
run_info solve_into(matrix_view<T> out, const edge_source<T>& edges, const M& chosen,
                    const options& settings) {
  const std::size_t n = edges.vertices();
  check_output<T>(out, n, settings);
  if (may_overlap<T>(out, edges.compressed_weights()))
    throw invalid_input("the matrix to fill overlaps the weights of the compressed rows");
  if (may_overlap<T>(out, edges.matrix())) {
    const scratch_matrix<T> weights(n, n);
    const matrix_view<T> alike = edges.has_columns() ? weights.view().transposed() : weights.view();
    copy(edges.matrix(), alike);
    return solve_into<T, S>(out, edge_source<T>(alike), chosen, settings);
  }

  problem<T, S> input(edges, settings);
  // The columns of the answer are the rows of the reversed graph's.
  if (is_shortest<S> && out.is_column_major()) {
    input.reverse();
    out = out.transposed();
  }
  const double spare = spare_memory(result_bytes<T>(n, false), true);
  if (out.col_stride() == 1)
    return solve_all(input, chosen, {.sources = n, .spare = spare, .room = out}, {{out}});
  const auto scatter = [&](const row<T>& r) {
    copy({r.distances.data(), 1, n}, out.slice_rows({r.source, r.source + 1}));
  };
  return solve_all(input, chosen, {.sources = n, .spare = spare}, {.visit = scatter});
}

} // namespace apsp::detail
