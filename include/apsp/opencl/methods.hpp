#pragma once

#include <apsp/methods/blocked.hpp>
#include <apsp/opencl/closure.hpp>
#include <apsp/opencl/spot_check.hpp>

namespace apsp {
namespace opencl {

/// Blocked Floyd-Warshall in the multi-tile order (Likhoded and Sipeyko, 2019).
struct multitile {
  static constexpr std::string_view name = "opencl-multitile";

  /// Rounds for each pass over the matrix.
  std::size_t kappa = 2;
  /// A number in `devices()`, or a part of a name. By default the first GPU, or else any device.
  std::string device = {};
  /// The most bytes to use on the device; 0 for nearly all.
  std::size_t memory = 0;
};

/// Kleene's recursion, driven from the host.
struct kleene {
  static constexpr std::string_view name = "opencl-kleene";

  std::string device = {};
  std::size_t memory = 0;
};

} // namespace opencl

namespace detail {
namespace device {

template <weight_type T>
tally close_and_check(const job& wanted, team& threads, double share, matrix_view<T> rows) {
  const spot_check<T> known(threads, rows);
  const host_matrix host{rows.data(), rows.rows(),
                         std::max(static_cast<std::size_t>(rows.row_stride()), rows.cols()) *
                             sizeof(T)};
  const tally counted = close(wanted, cell_type::of<T>(), host, threads, share);
  known.verify(rows);
  return counted;
}

template <weight_type T>
prepared<T> prepare(std::string_view name, const job& wanted, problem<T>& input, request<T> needs) {
  // OpenCL's copies cannot run backwards through the caller's rows.
  const matrix_view<T> output = needs.output;
  if (output.row_stride() < 0) needs.output = {};
  prepared<T> made = weight_rows(name, input, needs);
  close_and_check(wanted, input.threads(), input.closure_share(), made.rows);
  if (output.row_stride() >= 0) return made;
  copy(matrix_view<const T>(made.rows), output);
  return {name, output};
}

} // namespace device

template <weight_type T>
prepared<T> prepare(const opencl::multitile& method, problem<T>& input, const request<T>& wanted) {
  if (method.kappa == 0) throw invalid_input("opencl-multitile needs a kappa of at least 1");
  return device::prepare(method.name, {method.kappa, method.device, method.memory}, input, wanted);
}

template <weight_type T>
prepared<T> prepare(const opencl::kleene& method, problem<T>& input, const request<T>& wanted) {
  return device::prepare(method.name, {{}, method.device, method.memory}, input, wanted);
}

} // namespace detail
} // namespace apsp
