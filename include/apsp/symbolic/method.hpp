#pragma once

// Decision diagrams as a method for explicit graphs.

#include <apsp/entry/weight_matrix.hpp>
#include <apsp/pipe/prepared.hpp>
#include <apsp/symbolic/solve.hpp>

namespace apsp {
namespace symbolic {

/// For whole weights. It is for study: the result is a full matrix, as from any method.
struct diagrams {
  static constexpr std::string_view name = "symbolic";

  /// The most bytes for the diagrams; 0 for the default.
  std::size_t memory = 0;
};

} // namespace symbolic

namespace detail {
namespace diagram {

/// Visits the finite cells of a block of this `side`, which starts at (row, col).
inline void for_each_cell(const node_list& nodes, block m, vertex row, vertex col, std::size_t side,
                          function_ref<void(vertex, vertex, value)> visit) {
  if (m.is_empty()) return;
  if (side == 1) return visit(row, col, m.base);
  const auto half = static_cast<vertex>(side / 2);
  for (vertex q = 0; q < 4; ++q)
    for_each_cell(nodes, nodes.part(m, q), row + q / 2 * half, col + q % 2 * half, half, visit);
}

} // namespace diagram

template <weight_type T>
prepared<T> prepare(const symbolic::diagrams& method, problem<T>& input, const request<T>& wanted) {
  using namespace diagram;
  prepared<T> made = prepared<T>::dense(method.name, input.vertices(), wanted);
  budget memory(method.memory);
  algebra a(memory, &input.threads());
  // The caller's own weights, whose structure the potentials would spoil.
  const network net = network_of(a, input.edges());
  const block distances = distances_in(a, net, symbolic::algorithm::kleene, input.closure_share());
  clear<shortest_path>(input.threads(), made.rows);
  for_each_cell(a, distances, 0, 0, std::size_t{1} << net.bits, [&](vertex u, vertex v, value d) {
    const wide<T> reduced = static_cast<wide<T>>(d) + (input.potential(u) - input.potential(v));
    if (fits<T>(reduced)) made.rows(u, v) = shortest_path::edge(static_cast<T>(reduced));
  });
  return made;
}

} // namespace detail
} // namespace apsp
