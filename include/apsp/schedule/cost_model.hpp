#pragma once

// What the basic steps cost, in nanoseconds on one core of a 2 GHz Xeon. Only their ratios matter.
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

template <weight_type T>
struct cost_model {
  explicit cost_model(const team& crew)
      : threads(real(crew.threads())),
        lanes(real(std::max<std::size_t>(vector_bytes(crew.isa()) / sizeof(T), 1))) {}

  double threads;
  double lanes;

  /// One update in the micro-kernel.
  [[nodiscard]] double update() const { return 0.7 / lanes; }
  /// Relaxing one edge for a whole panel: arithmetic, or fetching the row if that is slower.
  [[nodiscard]] double panel_edge() const {
    return std::max(18.0, real(panel_lanes<T>) * update());
  }
  /// Writing one cell of a fresh result, which no method escapes.
  [[nodiscard]] double cell() const { return 0.4 * sizeof(T); }

  /// Closing a dense matrix on all threads.
  [[nodiscard]] double closure(double n) const { return n * n * n * update() / threads; }

  /// One step of scalar code that chases indices.
  static constexpr double scalar_step = 2.5;
  /// Putting one edge into compressed rows.
  static constexpr double edge_setup = 10;
  /// A vertex's trip through Dijkstra's heap.
  static constexpr double heap_visit = 110;
};

template <weight_type T>
double panels_for(std::size_t sources) {
  return real(ceil_div(sources, panel_lanes<T>));
}

} // namespace apsp::detail
