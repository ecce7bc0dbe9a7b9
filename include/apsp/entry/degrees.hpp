#pragma once

// The first features of a graph: those that its check has shown, and its degrees.

#include <apsp/entry/problem.hpp>
#include <apsp/kernels/int16_lanes.hpp>

#include <vector>

namespace apsp::detail {

template <weight_type T>
features& features_of(const problem<T>& input) {
  const weight_summary<T>& weights = input.weights();
  features& known = input.analysis().known;
  known.cost = cost_model::of<T>(input.threads(), known.cost.speedups);
  known.cost.speedups.int16_lanes =
      !input.is_reweighted() && may_fit_int16(input.isa(), weights.heaviest);
  known.vertices = real(input.vertices());
  known.edges = real(weights.edges);
  known.stored = real(input.edges().passed());
  known.is_matrix = input.edges().matrix().rows() > 0;
  known.has_equal_weights = weights.lightest >= 0 && weights.lightest == weights.heaviest;
  known.needs_whole_panels = input.needs_whole_panels();
  return known;
}

inline double degrees_time(const features& g) {
  return g.is_matrix ? g.stored / 16 * g.cost.scalar_step : g.pass() / g.cost.threads;
}

/// From the edges that leave each vertex, or each of an even sample.
[[gnu::noinline]] inline void note_degrees(features& known, std::span<const vertex> counts,
                                           bool is_symmetric) {
  known.cost.speedups.symmetric = is_symmetric;
  degree_profile& found = known.degrees.emplace();
  for (const std::size_t count : counts) {
    const std::size_t neighbours = is_symmetric ? count : 2 * count;
    found.share_below[std::min<std::size_t>(std::bit_width(neighbours), 32)] += 1;
    found.independent_share += std::min(1.0, 3 / real(neighbours + 1));
  }
  found.independent_share /= real(counts.size());
  double below = 0;
  for (double& share : found.share_below) share = (below += share) / real(counts.size());
}

template <weight_type T>
[[gnu::cold]] void count_degrees(const problem<T>& input, features& known) {
  const matrix_view<const T> weights = input.edges().matrix();
  const std::size_t n = input.vertices();
  std::vector<vertex> counts(known.is_matrix ? ceil_div(n, 16) : n);
  std::atomic<std::uint64_t> imbalance = 0; // each edge and its reverse cancel out
  for (std::size_t i = 0; known.is_matrix && i < counts.size(); ++i) {
    // Steps of the golden ratio fall in with no pattern of the numbering.
    const std::size_t u = static_cast<std::uint32_t>(i * 0x9e3779b9U) * n >> 32U;
    for (std::size_t v = 0; v < n; ++v) {
      counts[i] += v != u && weights(u, v) != infinity<T> ? 1U : 0U;
      if (i % 8 == 0 && weights(u, v) != weights(v, u))
        imbalance.store(1, std::memory_order_relaxed);
    }
  }
  const auto count = [&](index_range sources, std::size_t /*worker*/) {
    std::uint64_t own = 0;
    input.edges().for_each(sources, [&own, cells = counts.data()](vertex u, vertex v, T w) {
      ++cells[u];
      own += (std::uint64_t{u} - v) * (std::bit_cast<weight_bits<T>>(w) + std::uint64_t{u} * v);
    });
    imbalance += own;
  };
  if (!known.is_matrix) input.for_each_source_range(count);
  note_degrees(known, counts, imbalance == 0);
}

} // namespace apsp::detail
