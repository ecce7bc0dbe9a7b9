#pragma once

// Integer graphs in 16-bit lanes, which doubles the dense solver's rate. Sums saturate, so every
// distance below 32767 comes out exact, and one that is not shows as "no path". A probe from one
// vertex decides whether to try, and the result proves whether that was right.

#include <apsp/methods/blocked.hpp>

#include <optional>

namespace apsp::detail {

using narrow = std::int16_t;

/// Below this many vertices, narrowing and widening cost more than they save.
inline constexpr std::size_t least_narrow_vertices = 512;

template <weight_type T>
bool can_narrow(const problem<T>& input) {
  return std::integral<T> && sizeof(T) > sizeof(narrow) &&
         input.vertices() >= least_narrow_vertices && !input.is_reweighted() &&
         input.isa() != isa::scalar && input.weights().lightest < infinity<narrow>;
}

/// The largest finite value of some distances, and whether any is infinite.
struct narrow_extent {
  narrow farthest = 0;
  bool has_gaps = false;

  /// With `margin` to spare. A gap is real if no edge could have saturated on the way into it.
  template <weight_type T>
  [[nodiscard]] bool is_exact(T heaviest, int margin = 0) const {
    return wide<T>{farthest} + margin + (has_gaps ? heaviest : 0) < infinity<narrow>;
  }
};

/// Bellman-Ford from the first vertex. Its eccentricity is rarely under two thirds of the diameter.
template <weight_type T>
bool probe_fits(isa set, const block_matrix<narrow>& weights, T heaviest) {
  constexpr int most_passes = 8;
  const std::size_t n = weights.rows().total();
  std::vector<narrow> distance(n, infinity<narrow>);
  const matrix_view<narrow> row(distance.data(), 1, n);
  distance[0] = 0;
  for (int pass = 0; pass < most_passes; ++pass) {
    const std::vector<narrow> before = distance;
    for (std::size_t j = 0; j < weights.cols().blocks(); ++j) {
      sweep<shortest_path>(set, row.slice_cols(weights.cols()[j]), row, weights.panel(j));
    }
    narrow_extent extent;
    for (const narrow d : distance) {
      extent.has_gaps = extent.has_gaps || d == infinity<narrow>;
      if (d != infinity<narrow>) extent.farthest = std::max(extent.farthest, d);
    }
    const bool settled = distance == before;
    if ((settled || !extent.has_gaps) && extent.is_exact(heaviest, extent.farthest / 2))
      return true;
    if (settled) break;
  }
  return false;
}

template <weight_type T>
struct widen_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(matrix_view<const narrow> from, matrix_view<T> to,
                                         narrow_extent* extent) {
    constexpr std::size_t count = lane_count<T, Bytes>;
    using values = vec<T, count>;
    values farthest{}, largest{};
    vec<narrow, count> stored;
    for (std::size_t i = 0; i < to.rows(); ++i) {
      for (std::size_t next = 0; next < to.cols(); next += count) {
        const std::size_t j = std::min(next, to.cols() - count); // the last vector overlaps
        load(stored, from.row(i) + j);
        const values value = __builtin_convertvector(stored, values);
        const values finite = value == infinity<narrow> ? values{} : value;
        largest = largest > value ? largest : value;
        farthest = farthest > finite ? farthest : finite;
        store(to.row(i) + j, value == infinity<narrow> ? infinity<T> - values{} : value);
      }
    }
    *extent = {static_cast<narrow>(fold<fold_by::max>(farthest)),
               fold<fold_by::max>(largest) == infinity<narrow>};
  }
};

/// Empty if some distance does not fit.
template <weight_type T>
std::optional<solution<T>> solve_narrow([[maybe_unused]] problem<T>& input) {
  if constexpr (std::integral<T> && sizeof(T) > sizeof(narrow)) {
    team& crew = input.crew();
    const partition blocks = default_partition<narrow>(input.vertices(), crew.threads());
    block_matrix<narrow> matrix = weight_matrix<narrow>(input, blocks);
    if (!probe_fits(crew.isa(), matrix, input.weights().heaviest)) return {};
    close_blocked<shortest_path>(input.closure_workload(), matrix, kernels::tuned());

    block_matrix<T> widened(blocks, blocks);
    std::vector<narrow_extent> extents(blocks.blocks());
    crew.for_each(blocks.blocks(), [&](std::size_t j, std::size_t /*worker*/) {
      dispatch<widen_routine<T>>(fitting<T>(crew.isa(), blocks[j].size()),
                                 matrix_view<const narrow>(matrix.panel(j)), widened.panel(j),
                                 &extents[j]);
    });
    narrow_extent whole;
    for (const narrow_extent& e : extents)
      whole = {std::max(whole.farthest, e.farthest), whole.has_gaps || e.has_gaps};
    if (whole.is_exact(input.weights().heaviest))
      return solution<T>{{std::move(widened)}, "blocked"};
  }
  return {};
}

} // namespace apsp::detail
