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
  const double sorting = __builtin_log2(1 + g.edges / (2 * g.vertices + 1)) * cost.edge_sorting;
  const double preparing =
      g.edges * (2 * cost.edge_setup + sorting / cost.threads) + g.vertices * cost.vertex_setup;
  const auto asking = [&](double depth, double scanned, double light_share) {
    // A chain or a tree goes by in one sweep, and a mesh has no longer paths than this.
    const bool is_forest = cost.speedups.symmetric && g.edges <= 2 * g.vertices;
    const double sweeps =
        cost_model::sweeps(is_forest ? 1 : std::min(depth, 2 * __builtin_sqrt(g.vertices)));
    const double sweep = g.vertices * cost.sweep_vertex + scanned * light_share * cost.sweep_edge;
    const double panel = sweeps * sweep * cost.panel_edge() + g.edges * cost.scalar_step;
    return (wanted.panels * panel + panel_output(g, wanted)) / cost.threads;
  };
  if (!g.searches) return after_probe(g, preparing + asking(1, 0, 0));
  return {.preparing = listing_time(g) + preparing,
          .asking = asking(g.searches->depth, g.searches->scanned, g.searches->light_share),
          .uses = analysis_step::lists};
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
