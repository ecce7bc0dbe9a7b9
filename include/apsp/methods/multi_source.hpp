#pragma once

// Multi-source label correcting (Yanagisawa, 2010): a batch of nearby sources shares each scan of
// an edge, one source to a vector lane. Sweeps take the place of the paper's priority queue.

#include <apsp/methods/johnson.hpp>
#include <apsp/sparse/label_sweeps.hpp>
#include <apsp/sparse/nearby_order.hpp>

namespace apsp {

struct multi_source {
  static constexpr std::string_view name = "multi-source";
};

namespace detail {

inline estimate estimate_multi_source(const features& g, const workload& wanted) {
  const cost_model& cost = g.cost;
  const double preparing =
      g.edges * (2 + 6 / cost.threads) * cost.edge_setup + g.vertices * cost.vertex_setup;
  const auto asking = [&](double depth, double pulled) {
    const double panel = (2 + depth / 3) * (g.vertices * 2 + pulled) * cost.panel_edge();
    return (wanted.panels * panel + panel_output(g, wanted)) / cost.threads;
  };
  if (!g.searches) return after_probe(g, preparing + asking(1, 0));
  return {preparing, asking(g.searches->depth, g.searches->scanned * g.searches->light_share)};
}

template <weight_type T>
class multi_source_engine final : public engine<T> {
public:
  explicit multi_source_engine(const problem<T>& input)
      : engine<T>(nearby_order(input.out(), panel_lanes<T>), input.vertices()),
        sweeps_(input.vertices(), incoming(input, this->order), input.threads()) {}

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    sweeps_.solve(sources, panel);
  }

private:
  label_sweeps<T> sweeps_;
};

template <>
inline constexpr bool works_by_rows<multi_source> = true;

template <weight_type T>
prepared<T> prepare(const multi_source& method, problem<T>& input, const request<T>& wanted) {
  return with_engine<T>(method.name, input.threads(), wanted,
                        [&] { return new multi_source_engine<T>(input); });
}

} // namespace detail
} // namespace apsp
