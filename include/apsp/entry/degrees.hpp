#pragma once

// The first features of a graph: those that its check has shown, and its degrees.

#include <apsp/entry/problem.hpp>
#include <apsp/graph/sampling.hpp>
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
  known.has_lists |=
      input.edges().is_sorted() &&
      (!input.edges().is_dense() || is_worth_reading_as_matrix(known.edges, known.stored));
  known.has_equal_weights = weights.lightest >= 0 && weights.lightest == weights.heaviest;
  known.needs_whole_panels = input.needs_whole_panels();
  return known;
}

/// From the edges that leave each vertex, or each of an even sample. Returns the most of any that
/// is no hub.
[[gnu::noinline]] inline vertex note_degrees(features& known, std::vector<vertex> counts,
                                             bool is_symmetric) {
  known.cost.speedups.symmetric = is_symmetric;
  degree_profile& found = known.degrees.emplace();
  if (counts.empty()) return 0;
  vertex& median = counts[counts.size() / 2];
  std::nth_element(counts.data(), &median, counts.data() + counts.size());
  const vertex most = 4 * median + 8;
  const double each = known.vertices / real(counts.size());
  for (const vertex count : counts) {
    found.independent_share +=
        std::min(1.0, 3 / (count * (is_symmetric ? 1.0 : 2.0) + 1)) / real(counts.size());
    count > most ? found.hubs += each : found.low_edges += each * count;
  }
  found.inner_edges = found.low_edges;
  return most;
}

template <weight_type T>
[[gnu::cold]] void count_degrees(const problem<T>& input, features& known) {
  const matrix_view<const T> weights = input.edges().matrix();
  const std::size_t n = input.vertices();
  std::vector<vertex> counts(known.is_matrix ? ceil_div(n, 16) : n);
  std::atomic<std::uint64_t> imbalance = 0; // each edge and its reverse cancel out
  for (std::size_t i = 0; known.is_matrix && i < counts.size(); ++i) {
    const std::size_t u = scattered_vertex(i, n);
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
  if (!known.is_matrix)
    input.edges().is_sorted() ? input.for_each_source_range(count) : count({0, n}, 0);
  const vertex most = note_degrees(known, counts, imbalance == 0);
  degree_profile& found = known.degrees.value();
  if (known.is_matrix || 4 * found.low_edges > 3 * known.edges ||
      found.low_edges < 3 * known.vertices)
    return;
  std::size_t inner = 0;
  input.edges().for_each([&](vertex u, vertex v, T /*w*/) {
    inner += std::max(counts[u], counts[v]) <= most ? 1U : 0U;
  });
  found.inner_edges = real(inner);
}

} // namespace apsp::detail
