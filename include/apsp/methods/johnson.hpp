#pragma once

// Johnson's algorithm. The entry has reweighted the edges if any was negative, which leaves
// Dijkstra's algorithm from each source.

#include <apsp/graph/dijkstra.hpp>
#include <apsp/pipe/prepared.hpp>
#include <apsp/simd/transpose.hpp>
#include <apsp/sparse/breadth_first.hpp>

namespace apsp {

/// Dijkstra's algorithm from each source, or breadth-first search if all weights are equal.
struct johnson {
  static constexpr std::string_view name = "johnson";
};

namespace detail {

template <weight_type T>
class dijkstra_solver final : public panel_solver<T> {
public:
  explicit dijkstra_solver(problem<T>& input)
      : panel_solver<T>(johnson::name, {}), out_(input.out()), threads_(input.threads()) {}

  static double source_cost(const problem<T>& input) {
    return real(input.vertices()) * cost_model<T>::heap_visit +
           real(input.weights().edges) * 2 * cost_model<T>::scalar_step;
  }

  /// Searches run on contiguous rows, and a cache line's worth of them is transposed at a time.
  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    constexpr std::size_t group = cache_line / sizeof(T);
    const scratch_matrix<T> scratch(std::min(group, sources.size()), out_.rows());
    frontier<T> queue;
    for (std::size_t g = 0; g < ceil_div(sources.size(), group); ++g) {
      const index_range lanes = nth_piece(g, group, sources.size());
      const matrix_view<T> rows = scratch.view().slice_rows({0, lanes.size()});
      fill_rows(rows, infinity<T>);
      for (std::size_t i = 0; i < lanes.size(); ++i) {
        dijkstra(out_, sources[lanes.first + i], rows.row(i), queue,
                 [](vertex /*u*/, vertex /*v*/, T /*value*/) { return true; });
        threads_.poll(out_.arcs());
      }
      transpose(threads_.isa(), rows, panel.slice_cols(lanes));
    }
  }

private:
  const adjacency<T>& out_;
  team& threads_;
};

template <>
inline constexpr bool works_by_rows<johnson> = true;

template <weight_type T>
prepared<T> prepare(const johnson& /*method*/, problem<T>& input, const demand<T>& wanted) {
  return prepared<T>::by_panels(input.threads(), wanted, [&] {
    if (breadth_first_solver<T>::suits(input)) return make_solver<breadth_first_solver>(input);
    return make_solver<dijkstra_solver>(input);
  });
}

} // namespace detail
} // namespace apsp
