#pragma once

// The check of the weights. Usually all are plain, which their extremes show; only the unusual
// input needs a look at each edge.

#include <apsp/graph/edge_source.hpp>
#include <apsp/simd/extremes.hpp>

#include <algorithm>
#include <bit>

namespace apsp::detail {

/// What one pass over the edges learns. Self-loops may be counted, so these are only bounds.
template <weight_type T>
struct weight_summary {
  std::size_t edges = 0;
  T lightest = infinity<T>;
  T heaviest = std::numeric_limits<T>::lowest();
  bool plain = true;

  void merge(const weight_summary& other) {
    edges += other.edges;
    lightest = std::min(lightest, other.lightest);
    heaviest = std::max(heaviest, other.heaviest);
    plain = plain && other.plain;
  }

  /// Merges `count` edges, unless some are not plain.
  [[gnu::always_inline]] bool merge_plain(std::size_t count, bit_extremes<T> bits) {
    if (bits.most >= infinite_bits<T>) return false;
    if (count > 0) merge({count, std::bit_cast<T>(bits.least), std::bit_cast<T>(bits.most)});
    return true;
  }
};

template <weight_type T>
[[noreturn, gnu::cold]] void refuse_weight(std::size_t u, std::size_t v, T w) {
  if (fits<T>(w)) throw negative_cycle({u}, static_cast<double>(w));
  throw invalid_input(message("the edge from vertex ", u, " to vertex ", v,
                              " (counting from 0) has weight ", w < 0 ? "-inf" : "NaN"));
}

/// Refuses NaN, -inf and, if `raises_cycles`, a negative self-loop.
template <weight_type T>
void check_weight(std::size_t u, std::size_t v, T w, bool raises_cycles) {
  if (!(w >= (raises_cycles && u == v ? T{} : std::numeric_limits<T>::lowest())))
    refuse_weight(u, v, w);
}

/// Edge by edge, which also names the first bad one. `part` is as for `check_weights`.
template <weight_type T>
[[gnu::noinline]] void check_each(const edge_source<T>& edges, index_range part, bool raises_cycles,
                                  weight_summary<T>& found) {
  const bool by_columns = edges.has_columns();
  (by_columns ? edges.reversed() : edges).for_each_run(part, [&](std::span<const edge<T>> run) {
    weight_summary<T> own;
    for (const auto [u, v, w] : run) {
      check_weight(by_columns ? v : u, by_columns ? u : v, w, raises_cycles);
      if ((u != v || w < 0) && w != infinity<T>)
        own.merge({1, w, w, std::bit_cast<weight_bits<T>>(w) < infinite_bits<T>});
    }
    found.merge(own);
  });
}

/// Adds contiguous `lines` of a matrix, from line `first` on, to `found` if they are all `plain`.
template <weight_type T>
struct check_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const matrix_view<const T>& lines, std::size_t first,
                                         weight_summary<T>* found, bool* plain) {
    using bits = weight_bits<T>;
    constexpr std::size_t count = lane_count<T, Bytes>;
    using V = vec<bits, count>;
    const V none = infinite_bits<T> - V{};
    const std::size_t n = lines.cols();
    V least = none, most{}, present{}, column{}, w;
#pragma GCC unroll 32
    for (std::size_t lane = 0; lane < count; ++lane) column[lane] = static_cast<bits>(lane);
    const V last_columns = column + static_cast<bits>(n - count);
    const auto overlapped = static_cast<bits>((n - 1) / count * count); // the last vector overlaps
    const V overlap = last_columns < overlapped ? none : V{};
    V line = static_cast<bits>(first) - V{};
    const T* cells = lines.data();
    for (std::size_t left = lines.rows(); left > 0;
         --left, cells += lines.row_stride(), line += 1) {
      for (std::size_t j = 0; j < overlapped; j += count) {
        load(w, cells + j);
        take(least, most, present, w, column + static_cast<bits>(j), line);
      }
      load(w, cells + n - count);
      take(least, most, present, w > overlap ? w : overlap, last_columns, line);
    }
    *plain = found->merge_plain(fold<fold_by::sum>(present),
                                {fold<fold_by::min>(least), fold<fold_by::max>(most)});
  }

  /// The diagonal shows only if it is not plain.
  template <class V>
  [[gnu::always_inline]] static void take(V& least, V& most, V& present, const V& stored,
                                          const V& column, const V& line) {
    const V none = infinite_bits<T> - V{};
    const V floor = column == line ? none : V{};
    const V w = stored > floor ? stored : floor;
    const V finite = w == none ? V{} : w;
    least = least < w ? least : w;
    most = most > finite ? most : finite;
    present += w == none ? V{} : V{} + 1;
  }
};

/// Checks the edges that leave `part`, or that enter it if a matrix is stored by columns, and adds
/// them to `found`.
template <weight_type T>
void check_weights(const edge_source<T>& edges, index_range part, bool raises_cycles, isa set,
                   weight_summary<T>& found) {
  // The routine counts in numbers of the weights' own size.
  constexpr std::size_t countable = std::numeric_limits<weight_bits<T>>::max();
  const std::size_t n = edges.vertices();
  if (const std::span<const T> listed = edges.compressed_weights(part); !listed.empty()) {
    const auto bits = extremes_of(set, listed.data(), listed.size());
    if (found.merge_plain(listed.size(), {bits.least, bits.most})) return;
  }
  if (!(edges.has_rows() || edges.has_columns()) || n > countable)
    return check_each(edges, part, raises_cycles, found);

  const std::size_t height = part.size() * n <= countable ? part.size() : countable / n;
  for (; part.first < part.last; part.first += height) {
    edges.for_each_band({part.first, std::min(part.last, part.first + height)},
                        [&](index_range band, const matrix_view<const T>& lines) {
                          bool plain = true;
                          dispatch<check_routine<T>>(fitting<T>(set, n), lines, band.first, &found,
                                                     &plain);
                          if (!plain) check_each(edges, band, raises_cycles, found);
                        });
  }
}

} // namespace apsp::detail
