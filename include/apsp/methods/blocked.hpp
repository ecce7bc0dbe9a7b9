#pragma once

#include <apsp/entry/weight_matrix.hpp>
#include <apsp/kernels/tuned.hpp>
#include <apsp/pipe/prepared.hpp>
#include <apsp/schedule/block_by_block.hpp>
#include <apsp/schedule/block_copy.hpp>
#include <apsp/schedule/blocked_order.hpp>
#include <apsp/simd/register_closure.hpp>

#include <string_view>
#include <utility>

namespace apsp {
namespace kernels {

struct heterogeneous;
struct homogeneous;

} // namespace kernels

namespace detail {

template <class Kernels>
constexpr std::string_view name_of() {
  if constexpr (requires { Kernels::name; }) {
    return Kernels::name;
  } else {
    return "blocked";
  }
}

} // namespace detail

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

  static constexpr std::string_view name = detail::name_of<Kernels>();

  Kernels kernels{};
  /// If empty, blocks of a size that suits the graph and the threads.
  partition blocks;
};

blocked(partition)->blocked<>;

namespace detail {

/// With the speed-ups that `auto` gives it.
inline estimate estimate_blocked(const features& g, const workload& wanted) {
  const cost_model& cost = g.cost;
  const double cells = g.vertices * g.vertices;
  if (const double bytes = cells * real(cost.weight_bytes); bytes > wanted.matrix_bytes)
    return {.bytes = bytes};
  const double loading = cells * cost.cell() + (g.is_matrix ? 0 : g.pass());
  estimate made{loading / cost.threads + cost.closure(g.vertices),
                wanted.cells < cells ? wanted.cells * cost.cell() / cost.threads : 0};
  if (g.degrees) return made;
  // They show whether it is symmetric.
  made.next = analysis_step::degrees;
  made.hopeful = made.total() - cost.closure(g.vertices) / 2;
  made.step_time = g.degrees_time();
  return made;
}

/// The partition on which `Kernels` work, given the caller's wish.
template <class Kernels, weight_type T, class S>
[[gnu::always_inline]] inline partition choose_partition(problem<T, S>& input,
                                                         const partition& wanted) {
  const bool is_given = wanted.blocks() > 0;
  if (is_given) check_partition(wanted, input.given_vertices());
  partition blocks = is_given ? with_block(wanted, input.zones().size())
                              : default_partition<T>(input.vertices(), input.threads().size());
  if constexpr (requires { Kernels::largest_block; }) {
    constexpr std::size_t line = cache_line / sizeof(T);
    return refined(blocks, Kernels::largest_block, Kernels::largest_block % line == 0 ? line : 1);
  }
  return blocks;
}

/// How every dense method starts: with the weights, in the rows that it will close.
template <weight_type T, class S>
[[gnu::always_inline]] inline prepared<T> weight_rows(std::string_view method, problem<T, S>& input,
                                                      const request<T>& wanted) {
  prepared<T> made = prepared<T>::dense(method, input.vertices(), wanted);
  load_weight_matrix(input, made.rows);
  return made;
}

template <weight_type T, class S, kernel_policy<T, S> Kernels>
prepared<T> prepare(const blocked<Kernels>& method, problem<T, S>& input,
                    const request<T>& wanted) {
  const partition blocks = choose_partition<Kernels>(input, method.blocks);
  prepared<T> made = weight_rows(method.name, input, wanted);
  if constexpr (std::same_as<Kernels, kernels::tuned>) {
    if (!close_in_registers<S>(input.isa(), made.rows))
      close_blocked<S>(input.closure_meter(), made.rows, blocks, method.kernels);
  } else if constexpr (std::same_as<Kernels, kernels::heterogeneous> ||
                       std::same_as<Kernels, kernels::homogeneous>) {
    close_block_copy<S>(input.closure_meter(), made.rows, blocks, {}, method.kernels);
  } else {
    close_block_copy<S>(input.closure_meter(), made.rows, blocks, {},
                        block_by_block<Kernels>{method.kernels});
  }
  return made;
}

} // namespace detail
} // namespace apsp
