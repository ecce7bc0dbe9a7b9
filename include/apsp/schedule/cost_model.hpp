#pragma once

// What the basic steps cost, in nanoseconds on one core of a Zen 3. Only their ratios matter.
// Methods count their steps rather than time them, so the same call always makes the same choice.

#include <apsp/schedule/team.hpp>
#include <apsp/simd/panel.hpp>

#include <algorithm>
#include <limits>

namespace apsp::detail {

inline constexpr double unlimited = std::numeric_limits<double>::max();

template <class Count>
constexpr double real(Count count) {
  return static_cast<double>(count);
}

/// What spares the dense solver work.
struct dense_speedups {
  bool symmetric = false;
  bool int16_lanes = false;
};

/// In a smaller matrix, looking for them costs more than they save.
inline constexpr std::size_t least_for_speedups = 192;

template <weight_type T>
struct cost_model {
  explicit cost_model(const team& given, dense_speedups expected = {})
      : threads(real(given.size())), set(given.isa()), speedups(expected) {}

  double threads;
  isa set;
  dense_speedups speedups;

  /// One update of so many `bytes` in the micro-kernel. Cores have fewer units for vectors of 64
  /// bytes, but only those have an integer min for lanes of 8.
  [[nodiscard]] double update(std::size_t bytes = sizeof(T)) const {
    const double per_vector = set == isa::avx512 || bytes == 8 ? 0.38 : 0.23;
    return per_vector / real(std::max<std::size_t>(vector_bytes(set) / bytes, 1));
  }
  /// Relaxing one edge for a whole panel: arithmetic, or fetching the row if that is slower.
  [[nodiscard]] double panel_edge() const {
    return std::max(6.0, 2 * real(panel_lanes<T>) * update());
  }
  /// Writing one cell of a fresh result, which no method escapes.
  [[nodiscard]] double cell() const { return 0.18 * sizeof(T); }

  /// Closing a dense matrix on all threads.
  [[nodiscard]] double closure(double n) const {
    // Diagonal blocks, barriers and passes over the matrix cost about as much as so many more
    // pivots.
    const double overhead = std::min(n, threads > 1 ? 300.0 : 150.0) * update();
    const double each =
        (speedups.symmetric ? 0.53 : 1) * update(speedups.int16_lanes ? 2 : sizeof(T));
    return n * n * (n * (n < least_for_speedups ? update() : each) + overhead) / threads;
  }

  /// One step of scalar code that chases indices.
  static constexpr double scalar_step = 1.5;
  /// Putting one edge into compressed rows.
  static constexpr double edge_setup = 5;
  /// Finding a vertex its place in an order.
  static constexpr double vertex_setup = 25;
  /// A vertex's trip through Dijkstra's heap.
  static constexpr double heap_visit = 60;
};

template <weight_type T>
double panels_for(std::size_t sources) {
  return real(ceil_div(sources, panel_lanes<T>));
}

} // namespace apsp::detail
