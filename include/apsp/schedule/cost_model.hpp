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
  static constexpr double time_per_thread = 4e5;
  /// In a smaller matrix, looking for speed-ups costs more than they save.
  static constexpr std::size_t least_for_speedups = 192;
  /// Any analysis would cost about as much as the whole matrix of so many vertices.
  static constexpr std::size_t most_without_planning = 128;

  /// The share of the leading method's time that may be lost on analysis; and the gain on it that
  /// is worth some.
  static constexpr double analysis_share = 0.15;
  static constexpr double least_gain = 1.15;

  /// One step of scalar code that chases indices.
  static constexpr double scalar_step = 1.5;
  /// A byte that is read from beyond the caches, in order.
  static constexpr double streamed_byte = 0.035;
  /// An edge in a pass over all, and one that is put into compressed rows.
  static constexpr double edge_pass = 2;
  static constexpr double edge_setup = 8;
  /// An edge that is sorted among those of its vertex, for each halving of those.
  static constexpr double edge_sorting = 5;
  /// A vertex's share of an engine's lists.
  static constexpr double vertex_setup = 80;

  /// A vertex's trip through Dijkstra's heap, and a look along one of its edges.
  static constexpr double heap_visit = 90;
  static constexpr double edge_scan = 3;
  /// The flows of a source by a search, beyond what they take from a panel.
  static constexpr double searches_per_flow = 1.5;
  /// A vertex and an edge at one level of a breadth-first search from 64 sources.
  static constexpr double level_vertex = 8;
  static constexpr double level_edge = 0.8;
  /// A vertex and an edge in one sweep of label correcting, in `panel_edge`s.
  static constexpr double sweep_vertex = 6;
  static constexpr double sweep_edge = 0.6;

  /// Finding a vertex its cluster, and each of its edges that is sampled for that.
  static constexpr double cluster_vertex = 200;
  static constexpr double cluster_edge = 80;
  /// What is assumed of clusters that have not been found yet: the least share of their possible
  /// edges that they have, and the share of their vertices that lead out.
  static constexpr double least_cluster_density = 0.1;
  static constexpr double likely_bridges = 0.1;
  /// A smaller neighbourhood is more likely a patch of a mesh.
  static constexpr double least_cluster = 100;

  /// Finding a vertex its place in an order of elimination, and each step of that.
  static constexpr double order_vertex = 450;
  static constexpr double order_step = 2;
  /// On each side of a front: a pivot, and each of its links.
  static constexpr double pivot_setup = 120;
  static constexpr double link_filter = 25;
  /// Filtering the links pays if the queries would take this share of preparing.
  static constexpr double filter_pays = 0.3;
  /// A vertex keeps about so many arcs as its links to this power.
  static constexpr double kept_exponent = 0.75;
  /// A climb of a hierarchy, for each cell of a front that is as much work as all together; and the
  /// climbs that a path costs.
  static constexpr double climb_cell = 0.06;
  static constexpr double climbs_per_path = 5;

  /// These shape the fronts, which are the same for every type and instruction set: a link, an
  /// update, a front, and a cell of its boundary.
  static constexpr double front_link = 8;
  static constexpr double front_update = 0.04;
  static constexpr double front_setup = 200;
  static constexpr double front_cell = 1.5;

  [[nodiscard]] double lanes() const { return real(panel_row_bytes / weight_bytes); }

  /// One update of so many `bytes` in the micro-kernel. Only AVX-512 has an integer min for lanes
  /// of 8.
  [[nodiscard]] double update(std::size_t bytes) const {
    const double per_vector = bytes < 8 ? 0.2 : set == isa::avx512 ? 0.22 : 0.38;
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
    const double overhead = std::min(n, threads > 1 ? 180.0 : 100.0) * update();
    const double each =
        (speedups.symmetric ? 0.53 : 1) * update(speedups.int16_lanes ? 2 : weight_bytes);
    return n * n *
           (std::max(n * each, std::min(n, real(least_for_speedups)) * update()) + overhead) /
           threads;
  }

  /// Eliminating so many pivots from a front with this `boundary`, and filtering their links.
  static double pivots(double count, double boundary) {
    const double members = boundary + count / 2;
    return count * members * (front_link + members * front_update);
  }
  /// Making a front, adding it to its parent, and taking its distances back from there.
  static double front(double boundary) { return front_setup + boundary * boundary * front_cell; }

  /// The sweeps that correct the labels of a panel, if paths have up to so many edges.
  static double sweeps(double depth) { return 1.6 * __builtin_sqrt(depth) + depth / 20; }

  /// Searches that settle and scan so many, on one thread.
  static double search(double vertices, double edges) {
    return vertices * heap_visit + edges * edge_scan;
  }
};

} // namespace apsp::detail
