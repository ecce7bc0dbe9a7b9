#pragma once

#include "arrays.hpp"

#include <optional>
#include <string>
#include <variant>

namespace apsp::python {

template <weight_type... Ts>
using graph_of_any = std::variant<matrix_view<const Ts>..., csr_view<Ts>..., graph<Ts>...>;
using any_graph = graph_of_any<std::int16_t, std::int32_t, std::int64_t, float, double>;

/// A graph, and how it is to be solved. It keeps the arrays that it borrows alive.
struct job {
  /// `weights` is a matrix or a stack of them, unless there are `targets`. Then `sources` has one
  /// for each edge, or if `is_compressed` the start of each row.
  job(std::size_t n, const_array weights, std::optional<const_array> sources,
      std::optional<const_array> targets, bool is_compressed, std::vector<value_array> along,
      std::vector<std::size_t> zones, bool undirected, const std::string& method_name, bool paths,
      bool marks, int threads, std::size_t memory)
      : vertices(n), cells(std::move(weights)), values(std::move(along)),
        method(method_name), settings{.paths = paths,
                                      .threads = threads,
                                      .memory_budget = memory,
                                      .negative_cycles = marks ? on_negative_cycle::mark
                                                               : on_negative_cycle::raise,
                                      .zones = std::move(zones),
                                      .undirected = undirected} {
    for (const value_array& list : values) settings.along.emplace_back(list.data(), list.size());
    if (is_compressed) rows_ = {sources.value(), targets.value()};
    input = with_type_of(cells, [&]<class T>(T /*type*/) {
      if (is_compressed) return any_graph(rows_of<T>(n, rows_[0], rows_[1], span_of<T>(cells)));
      return sources && targets ? any_graph(listed<T>(*sources, *targets))
                                : any_graph(view_of<const T>(cells));
    });
  }

  std::size_t vertices;
  const_array cells;
  std::vector<value_array> values;
  named_method method;
  options settings;
  any_graph input;

private:
  template <weight_type T>
  [[nodiscard]] graph<T> listed(const const_array& sources, const const_array& targets) const {
    const std::span from = span_of<std::int64_t>(sources), to = span_of<std::int64_t>(targets);
    const auto* const weights = static_cast<const T*>(cells.data());
    graph<T> g(vertices);
    g.reserve(from.size());
    for (std::size_t i = 0; i < from.size(); ++i) {
      g.add_edge(static_cast<std::size_t>(from[i]), static_cast<std::size_t>(to[i]),
                 weights[static_cast<std::ptrdiff_t>(i) * cells.stride(0)]);
    }
    return g;
  }

  std::array<const_array, 2> rows_;
};

} // namespace apsp::python
