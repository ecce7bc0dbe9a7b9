#pragma once

#include <apsp/entry/weight_matrix.hpp>
#include <apsp/kernels/tuned.hpp>
#include <apsp/result/result.hpp>
#include <apsp/schedule/blocked_order.hpp>

#include <string_view>
#include <utility>

namespace apsp {

/// Blocked Floyd-Warshall with a `kernel_policy`, on any partition.
///
/// A policy may declare a `name` for results to report, and a `largest_block` to which the
/// partition is refined.
template <class Kernels = kernels::tuned>
struct blocked {
  blocked() = default;
  explicit blocked(partition sizes) : blocks(std::move(sizes)) {}
  explicit blocked(Kernels policy, partition sizes = {})
      : kernels(std::move(policy)), blocks(std::move(sizes)) {}

  Kernels kernels{};
  /// If empty, equal blocks of a size that suits the graph and the threads.
  partition blocks;
};

blocked(partition)->blocked<>;

namespace detail {

template <class Kernels>
constexpr std::string_view name_of() {
  if constexpr (requires { Kernels::name; }) {
    return Kernels::name;
  } else {
    return "blocked";
  }
}

/// The partition on which `Kernels` work, given the caller's wish.
template <class Kernels, weight_type T, class S>
partition choose_partition(problem<T, S>& input, const partition& wanted) {
  if (wanted.blocks() == 0) return default_partition<T>(input.vertices(), input.crew().threads());
  check_partition(wanted, input.vertices());
  if constexpr (requires { Kernels::largest_block; }) {
    return refined(wanted, Kernels::largest_block,
                   Kernels::largest_block % tile_cols<T> == 0 ? tile_cols<T> : 1);
  } else {
    return wanted;
  }
}

template <weight_type T, class S, kernel_policy<T, S> Kernels>
solution<T> run(const blocked<Kernels>& method, problem<T, S>& input) {
  solution<T> found{{weight_matrix<T>(input, choose_partition<Kernels>(input, method.blocks))},
                    name_of<Kernels>()};
  close_blocked<S>(input.closure_workload(), found.distances.cells, method.kernels);
  return found;
}

} // namespace detail
} // namespace apsp
