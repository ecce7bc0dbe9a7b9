#pragma once

// What the basic steps cost, in nanoseconds on one core of a Zen 5. Only their ratios matter.
// Methods count their steps rather than time them, so the same call always makes the same choice.

#include <apsp/schedule/team.hpp>
#include <apsp/simd/panel.hpp>

#include <limits>

namespace apsp::detail {

inline constexpr double unlimited = std::numeric_limits<double>::max();

/// What spares the dense solver work.
struct dense_speedups {
  bool symmetric = false;
  bool int16_lanes = false;
};

struct cost_model {
  double threads = 1;
  isa set = isa::avx2;
  std::size_t weight_bytes = 4;
  dense_speedups speedups = {};

  template <weight_type T>
  static cost_model of(const team& given, dense_speedups expected = {}) {
    return {real(given.size()), given.isa(), sizeof(T), expected};
  }

  /// Waking a thread costs about as much as so many cells of the cheapest method, or as this long.
  static constexpr std::size_t cells_per_thread = 8192;
  static constexpr double time_per_thread = 1e5;
  /// In a smaller matrix, looking for speed-ups costs more than they save.
  static constexpr std::size_t least_for_speedups = 192;
  /// Any analysis would cost about as much as the whole matrix of so many vertices.
  static constexpr std::size_t most_without_planning = 128;

  /// The share of the leading method's time that may be lost on analysis; and the gain on it that
  /// is worth some.
  static constexpr double analysis_share = 0.12;
  static constexpr double least_gain = 1.15;

  /// One step of scalar code that chases indices.
  static constexpr double scalar_step = 1.5;
  /// Putting one edge into compressed rows.
  static constexpr double edge_setup = 5;
  /// Finding a vertex its place in an order.
  static constexpr double vertex_setup = 25;
  /// A vertex's trip through Dijkstra's heap, and a look along one of its edges.
  static constexpr double heap_visit = 60;
  static constexpr double edge_scan = 2;

  [[nodiscard]] double lanes() const { return real(panel_row_bytes / weight_bytes); }

  /// One update of so many `bytes` in the micro-kernel. Cores have fewer units for vectors of 64
  /// bytes, but only those have an integer min for lanes of 8.
  [[nodiscard]] double update(std::size_t bytes) const {
    const double per_vector = set == isa::avx512 || bytes == 8 ? 0.38 : 0.23;
    return per_vector / real(std::max<std::size_t>(vector_bytes(set) / bytes, 1));
  }
  [[nodiscard]] double update() const { return update(weight_bytes); }
  /// Relaxing one edge for a whole panel: arithmetic, or fetching the row if that is slower.
  [[nodiscard]] double panel_edge() const { return std::max(6.0, 2 * lanes() * update()); }
  /// Writing one cell of a fresh result, which no method escapes.
  [[nodiscard]] double cell() const { return 0.18 * real(weight_bytes); }

  /// Closing a dense matrix on all threads.
  [[nodiscard]] double closure(double n) const {
    // Diagonal blocks, barriers and passes over the matrix cost about as much as so many more
    // pivots.
    const double overhead = std::min(n, threads > 1 ? 300.0 : 150.0) * update();
    const double each =
        (speedups.symmetric ? 0.53 : 1) * update(speedups.int16_lanes ? 2 : weight_bytes);
    return n * n * (n * (n < least_for_speedups ? update() : each) + overhead) / threads;
  }

  /// Searches that settle and scan so many, on one thread.
  static double search(double vertices, double edges) {
    return vertices * heap_visit + edges * edge_scan;
  }
};

} // namespace apsp::detail
