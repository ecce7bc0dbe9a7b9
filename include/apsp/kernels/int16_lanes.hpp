#pragma once

// Integer graphs in 16-bit lanes, which doubles the dense solver's rate. Sums saturate, so every
// distance below 32767 comes out exact, and one that is not shows as "no path". A probe from one
// vertex decides whether to try, and the result proves whether that was right.
//
// Each 16-bit row lies at the start of the row that it becomes, so there is no second matrix.

#include <apsp/kernels/symmetric.hpp>

#include <cstring>
#include <vector>

namespace apsp::detail {

template <class T>
concept wider_than_int16 = std::integral<T> && sizeof(T) > sizeof(std::int16_t);

/// A guess from the heaviest edge, for those who have no matrix yet.
template <weight_type T>
bool may_fit_int16(isa set, T heaviest) {
  return wider_than_int16<T> && set != isa::scalar &&
         2 * real(heaviest) < infinity<std::int16_t> - 1;
}

/// The largest finite value of some distances, and whether any is infinite.
struct int16_range {
  std::int16_t farthest = 0;
  bool has_gaps = false;

  void merge(int16_range other) {
    *this = {std::max(farthest, other.farthest), has_gaps || other.has_gaps};
  }

  /// With `margin` to spare. A gap is real if no edge could have saturated on the way into it.
  template <weight_type T>
  [[nodiscard]] bool is_exact(T heaviest, int margin = 0) const {
    return wide<T>{farthest} + margin + (has_gaps ? heaviest : 0) < infinity<std::int16_t>;
  }
};

/// Bellman-Ford from the first vertex. Its eccentricity is rarely under two thirds of the diameter.
template <weight_type T>
bool looks_to_fit_int16(isa set, matrix_view<const T> weights, T heaviest) {
  constexpr int most_passes = 8;
  std::vector<T> distance(weights.rows(), infinity<T>);
  const matrix_view<T> row(distance.data(), 1, distance.size());
  distance[0] = 0;
  for (int pass = 0; pass < most_passes; ++pass) {
    const std::vector<T> before = distance;
    sweep<shortest_path>(set, row, row, weights);
    int16_range extent;
    for (const T d : distance) {
      const bool gap = d == infinity<T>;
      extent.merge(
          {static_cast<std::int16_t>(gap ? 0 : std::min<T>(d, infinity<std::int16_t>)), gap});
    }
    const bool settled = distance == before;
    if ((settled || !extent.has_gaps) && extent.is_exact(heaviest, extent.farthest / 2))
      return true;
    if (settled) break;
  }
  return false;
}

template <weight_type T>
struct from_int16_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const std::int16_t* from, T* to, std::size_t n,
                                         int16_range* extent) {
    constexpr std::size_t count = lane_count<T, Bytes>;
    using values = vec<T, count>;
    values farthest{}, largest{};
    vec<std::int16_t, count> stored;
    for (std::size_t next = 0; next < n; next += count) {
      const std::size_t j = std::min(next, n - count); // the last vector overlaps
      load(stored, from + j);
      const values value = __builtin_convertvector(stored, values);
      const values finite = value == infinity<std::int16_t> ? values{} : value;
      largest = largest > value ? largest : value;
      farthest = farthest > finite ? farthest : finite;
      store(to + j, value == infinity<std::int16_t> ? infinity<T> - values{} : value);
    }
    extent->merge({static_cast<std::int16_t>(fold<fold_by::max>(farthest)),
                   fold<fold_by::max>(largest) == infinity<std::int16_t>});
  }
};

/// A weight that is too heavy saturates. `to` may be where `from` starts.
template <weight_type T>
struct to_int16_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const T* from, std::int16_t* to, std::size_t n) {
    constexpr std::size_t count = lane_count<T, Bytes>;
    using values = vec<T, count>;
    const values heaviest = T{infinity<std::int16_t>} - values{};
    values w;
    for (std::size_t next = 0; next < n; next += count) {
      const std::size_t j = std::min(next, n - count); // the last vector overlaps
      load(w, from + j);
      store(to + j, __builtin_convertvector(w < heaviest ? w : heaviest, vec<std::int16_t, count>));
    }
  }
};

/// Closes `rows`, which are several vectors long. Returns whether the distances are exact; if not,
/// those that are finite still are.
template <wider_than_int16 T>
bool close_in_int16(work_meter work, matrix_view<T> rows, T heaviest, std::size_t thread_count,
                    extent part) {
  constexpr std::size_t rows_per_job = 128;
  const std::size_t n = rows.rows();
  team& threads = *work.threads;
  const matrix_view<std::int16_t> cells = reinterpreted<std::int16_t>(rows);
  threads.for_each_piece(n, rows_per_job, [&](index_range piece) {
    for (std::size_t i = piece.first; i < piece.last; ++i)
      dispatch<to_int16_routine<T>>(threads.isa(), rows.row(i), cells.row(i), n);
  });
  close_tuned(work, cells, thread_count, part);

  std::vector<int16_range> extents(ceil_div(n, rows_per_job));
  threads.for_each_piece(n, rows_per_job, [&](index_range piece) {
    const buffer<std::int16_t> aside(n);
    for (std::size_t i = piece.first; i < piece.last; ++i) {
      std::memcpy(aside.data(), cells.row(i), n * sizeof(std::int16_t));
      dispatch<from_int16_routine<T>>(threads.isa(), aside.data(), rows.row(i), n,
                                      &extents[piece.first / rows_per_job]);
    }
  });
  int16_range whole;
  for (const int16_range e : extents) whole.merge(e);
  return whole.is_exact(heaviest);
}

} // namespace apsp::detail
