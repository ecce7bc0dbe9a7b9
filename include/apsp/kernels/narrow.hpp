#pragma once

// Integer graphs in 16-bit lanes, which doubles the dense solver's rate. Sums saturate, so every
// distance below 32767 comes out exact, and one that is not shows as "no path". A probe from one
// vertex decides whether to try, and the result proves whether that was right.
//
// Each narrow row lies at the start of the row that it becomes, so there is no second matrix.

#include <apsp/kernels/tuned.hpp>
#include <apsp/schedule/blocked_order.hpp>
#include <apsp/simd/load_weights.hpp>

#include <cstring>
#include <vector>

namespace apsp::detail {

using narrow = std::int16_t;

template <class T>
concept wider_than_narrow = std::integral<T> && sizeof(T) > sizeof(narrow);

/// The largest finite value of some distances, and whether any is infinite.
struct narrow_extent {
  narrow farthest = 0;
  bool has_gaps = false;

  void merge(narrow_extent other) {
    *this = {std::max(farthest, other.farthest), has_gaps || other.has_gaps};
  }

  /// With `margin` to spare. A gap is real if no edge could have saturated on the way into it.
  template <weight_type T>
  [[nodiscard]] bool is_exact(T heaviest, int margin = 0) const {
    return wide<T>{farthest} + margin + (has_gaps ? heaviest : 0) < infinity<narrow>;
  }
};

/// Bellman-Ford from the first vertex. Its eccentricity is rarely under two thirds of the diameter.
template <weight_type Cell, weight_type T>
bool probe_fits(isa set, matrix_view<const Cell> weights, T heaviest) {
  constexpr int most_passes = 8;
  std::vector<Cell> distance(weights.rows(), infinity<Cell>);
  const matrix_view<Cell> row(distance.data(), 1, distance.size());
  distance[0] = 0;
  for (int pass = 0; pass < most_passes; ++pass) {
    const std::vector<Cell> before = distance;
    sweep<shortest_path>(set, row, row, weights);
    narrow_extent extent;
    for (const Cell d : distance) {
      const bool gap = d == infinity<Cell>;
      extent.merge({static_cast<narrow>(gap ? 0 : std::min<Cell>(d, infinity<narrow>)), gap});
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
  [[gnu::always_inline]] static void run(const narrow* from, T* to, std::size_t n,
                                         narrow_extent* extent) {
    constexpr std::size_t count = lane_count<T, Bytes>;
    using values = vec<T, count>;
    values farthest{}, largest{};
    vec<narrow, count> stored;
    for (std::size_t next = 0; next < n; next += count) {
      const std::size_t j = std::min(next, n - count); // the last vector overlaps
      load(stored, from + j);
      const values value = __builtin_convertvector(stored, values);
      const values finite = value == infinity<narrow> ? values{} : value;
      largest = largest > value ? largest : value;
      farthest = farthest > finite ? farthest : finite;
      store(to + j, value == infinity<narrow> ? infinity<T> - values{} : value);
    }
    extent->merge({static_cast<narrow>(fold<fold_by::max>(farthest)),
                   fold<fold_by::max>(largest) == infinity<narrow>});
  }
};

/// Closes the 16-bit weights that lie at the start of `rows`, and widens them. Returns whether the
/// distances are exact; if not, those that are finite still are.
template <wider_than_narrow T>
bool close_narrow(workload work, matrix_view<T> rows, T heaviest, std::size_t threads) {
  constexpr std::size_t rows_per_job = 256;
  const std::size_t n = rows.rows();
  const matrix_view<narrow> cells = reinterpreted<narrow>(rows);
  close_blocked<shortest_path>(work, cells, default_partition<narrow>(n, threads),
                               kernels::tuned());

  std::vector<narrow_extent> extents(ceil_div(n, rows_per_job));
  work.crew->for_each_piece(n, rows_per_job, [&](index_range part) {
    std::vector<narrow> aside(n);
    for (std::size_t i = part.first; i < part.last; ++i) {
      std::memcpy(aside.data(), cells.row(i), n * sizeof(narrow));
      dispatch<widen_routine<T>>(work.crew->isa(), aside.data(), rows.row(i), n,
                                 &extents[part.first / rows_per_job]);
    }
  });
  narrow_extent whole;
  for (const narrow_extent e : extents) whole.merge(e);
  return whole.is_exact(heaviest);
}

/// The largest finite value.
template <weight_type T>
struct heaviest_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(matrix_view<const T> weights, T* heaviest) {
    constexpr std::size_t count = lane_count<T, Bytes>;
    vec<T, count> w, largest{};
    for (std::size_t i = 0; i < weights.rows(); ++i) {
      for (std::size_t j = 0; j < weights.cols(); j += count) {
        load(w, weights.row(i) + std::min(j, weights.cols() - count));
        w = w == infinity<T> ? largest : w;
        largest = largest > w ? largest : w;
      }
    }
    *heaviest = fold<fold_by::max>(largest);
  }
};

/// Closes a dense part of a sparse graph, with blocks for so many `threads`. Where every weight
/// fits 16 bits, an attempt in them loses nothing, since the wide solver can go on from what it
/// leaves.
template <weight_type T>
[[gnu::noinline]] void close_part(team& crew, matrix_view<T> rows, std::size_t threads) {
  const std::size_t n = rows.rows();
  if constexpr (wider_than_narrow<T>) {
    constexpr std::size_t least_vertices = 128;
    T heaviest = infinity<T>;
    if (n >= least_vertices && crew.isa() != isa::scalar)
      dispatch<heaviest_routine<T>>(crew.isa(), matrix_view<const T>(rows), &heaviest);
    if (heaviest < infinity<narrow> &&
        probe_fits(crew.isa(), matrix_view<const T>(rows), heaviest)) {
      std::vector<narrow> aside(n);
      for (std::size_t i = 0; i < n; ++i) {
        load_weights<narrow, T>(crew.isa(), rows.slice_rows({i, i + 1}), {aside.data(), 1, n});
        std::memcpy(rows.row(i), aside.data(), n * sizeof(narrow));
      }
      if (close_narrow({&crew, 0}, rows, heaviest, threads)) return;
    }
  }
  close_blocked<shortest_path>({&crew, 0}, rows, default_partition<T>(n, threads),
                               kernels::tuned());
}

} // namespace apsp::detail
