#pragma once

// Multi-source label correcting (Yanagisawa, 2010): a batch of nearby sources shares each scan of
// an edge, one source to a vector lane. Sweeps take the place of the paper's priority queue.

#include <apsp/graph/locality.hpp>
#include <apsp/pipe/prepared.hpp>
#include <apsp/sparse/label_sweeps.hpp>

namespace apsp {

struct multi_source {
  static constexpr std::string_view name = "multi-source";
};

namespace detail {

template <weight_type T>
class multi_source_solver final : public panel_solver<T> {
public:
  explicit multi_source_solver(problem<T>& input)
      : panel_solver<T>(multi_source::name, nearby_order(input.out(), panel_lanes<T>)),
        sweeps_(input.vertices(), incoming(input.out(), this->order()), input.threads()) {}

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    sweeps_.solve(sources, panel);
  }

  double solve_and_count(std::span<const vertex> sources, matrix_view<T> panel,
                         double budget) const override {
    return sweeps_.solve(sources, panel, budget);
  }

private:
  label_sweeps<T> sweeps_;
};

template <>
inline constexpr bool works_by_rows<multi_source> = true;

template <weight_type T>
prepared<T> prepare(const multi_source& /*method*/, problem<T>& input, const demand<T>& wanted) {
  return prepared<T>::by_panels(input.threads(), wanted,
                                [&] { return make_solver<multi_source_solver>(input); });
}

} // namespace detail
} // namespace apsp
