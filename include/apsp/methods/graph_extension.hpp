#pragma once

#include <apsp/methods/heterogeneous.hpp>

namespace apsp {

/// GEA: the matrix grows by one vertex at a time, so its early steps stay in cache.
struct graph_extension {
  static constexpr std::string_view name = "graph-extension";
};

namespace detail {

template <weight_type T, class S>
prepared<T> prepare(const graph_extension& method, problem<T, S>& input, const request<T>& wanted) {
  prepared<T> made = prepare(heterogeneous(one_block(input.given_vertices())), input, wanted);
  made.method = method.name;
  return made;
}

} // namespace detail
} // namespace apsp
