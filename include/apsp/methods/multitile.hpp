#pragma once

#include <apsp/methods/blocked.hpp>
#include <apsp/schedule/multitile_order.hpp>

namespace apsp {

/// The tuned kernels in the multi-tile order, which takes `kappa` rounds at a time.
struct multitile {
  static constexpr std::string_view name = "multitile";

  std::size_t kappa = 2;
  partition blocks = {};
};

namespace detail {

template <weight_type T, class S>
prepared<T> prepare(const multitile& method, problem<T, S>& input, const request<T>& wanted) {
  if (method.kappa == 0) throw invalid_input("multitile needs a kappa of at least 1");
  const partition blocks = choose_partition<kernels::tuned>(input, method.blocks);
  prepared<T> made = weight_rows(method.name, input, wanted);
  const kernels::tuned policy;
  multitile_order<T, S, kernels::tuned>(made.rows, blocks, policy, input.closure_meter())
      .run(method.kappa);
  return made;
}

} // namespace detail
} // namespace apsp
