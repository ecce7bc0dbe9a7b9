#pragma once

#include <apsp/methods/homogeneous.hpp>

namespace apsp {

/// The textbook triple loop, vectorised along the rows, which the threads share out.
struct floyd_warshall {
  static constexpr std::string_view name = "floyd-warshall";
};

namespace detail {

template <weight_type T, class S>
prepared<T> prepare(const floyd_warshall& method, problem<T, S>& input, const request<T>& wanted) {
  prepared<T> made = prepare(homogeneous(one_block(input.given_vertices())), input, wanted);
  made.method = method.name;
  return made;
}

} // namespace detail
} // namespace apsp
