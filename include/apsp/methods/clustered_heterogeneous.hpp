#pragma once

#include <apsp/entry/clusters.hpp>
#include <apsp/kernels/clustered.hpp>
#include <apsp/methods/blocked.hpp>

namespace apsp {

/// HBSPCG: a kernel for each kind of block, through input or output bridges only.
struct clustered_heterogeneous {
  static constexpr std::string_view name = "clustered-heterogeneous";

  /// If empty, it finds its own.
  clustering clusters = {};
};

namespace detail {

template <weight_type T, class S>
prepared<T> prepare(const clustered_heterogeneous& method, problem<T, S>& input,
                    const request<T>& wanted) {
  const clustering clusters = choose_clusters(input, method.clusters);
  prepared<T> made = weight_rows(method.name, input, wanted);
  close_block_copy<S>(input.closure_meter(), made.rows, blocks_of(clusters), order_of(clusters),
                      clustered_heterogeneous_kernels{clusters});
  return made;
}

} // namespace detail
} // namespace apsp
