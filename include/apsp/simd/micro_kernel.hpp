#pragma once

// The micro-kernel: c = best of c and a ⊗ b, a tile at a time. A tile stays in registers while k
// runs. Its rows of a stay in the first-level cache; b is packed, and is read from the second.

#include <apsp/core/memory.hpp>
#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

#include <algorithm>
#include <cstring>

namespace apsp::detail {

/// Multiples of these have no ragged edge on any instruction set. Columns that are left over go to
/// tiles of one vector.
inline constexpr std::size_t tile_rows = 6;
template <class T>
inline constexpr std::size_t tile_cols = 4 * cache_line / sizeof(T);

/// Three quarters of the registers hold the tile. Taller and narrower ones need more loads.
constexpr std::size_t tile_vectors(std::size_t bytes) { return vector_registers(bytes) / 8; }

/// Whether a product improves on what `c` holds, or replaces it unread.
enum class write_mode : bool { improve, replace };

/// Stops at the first path, so on dense data it reads one element.
template <class S, weight_type T>
[[gnu::noinline]] bool has_no_path(matrix_view<const T> m) {
  for (std::size_t i = 0; i < m.rows(); ++i) {
    // A row is constant if it equals itself shifted by one, and memcmp is vectorised.
    if (*m.row(i) != S::template none<T> ||
        std::memcmp(m.row(i), m.row(i) + 1, (m.cols() - 1) * sizeof(T)) != 0)
      return false;
  }
  return true;
}

/// `c` is at least a vector wide, and `a` has 1 to `max_depth` columns. All of `b` is read before
/// any of `c` is written. Relaxing twice does no harm, so the last tile of a band overlaps the one
/// before, and the last band repeats its last row.
template <class S, weight_type T>
struct micro_kernel {
  using word = broadcast_word<T>;
  static constexpr std::size_t max_depth = 256;

  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(matrix_view<T> c, matrix_view<const T> a,
                                         matrix_view<const T> b, write_mode mode) {
    if constexpr (Bytes != one_lane) {
      const buffer<T> packed(strip_size(lane_count<T, Bytes>, b.rows()) *
                             ceil_div(b.cols(), lane_count<T, Bytes>));
      pack<Bytes>(b, packed.data());
      [[maybe_unused]] alignas(cache_line) word words[sizeof(T) == 2 ? tile_rows : 1][max_depth];
      for (std::size_t first = 0; first < c.rows(); first += tile_rows) {
        const index_range rows{first, std::min(first + tile_rows, c.rows())};
        if (mode == write_mode::improve && *a.row(first) == S::template none<T> &&
            has_no_path<S>(a.slice_rows(rows)))
          continue;
        band own{.depth = a.cols(), .mode = mode};
#pragma GCC unroll 6
        for (std::size_t r = 0; r < tile_rows; ++r) {
          const std::size_t i = std::min(first + r, c.rows() - 1);
          own.c[r] = c.row(i);
          if constexpr (sizeof(T) == 2) {
            own.a[r] = widen<Bytes>(a.row(i), a.cols(), words[r]);
          } else {
            own.a[r] = a.row(i);
          }
        }
        for_each_tile<Bytes>(
            b, [&]<std::size_t Vectors>(std::size_t j,
                                        std::size_t strip) __attribute__((always_inline)) {
              update_tile<Bytes, Vectors>(
                  own, j, packed.data() + strip, c.slice({rows.last, c.rows()}, {j, c.cols()}),
                  a.slice({rows.last, c.rows()}, {std::min(j, a.cols() - 1), a.cols()}));
            });
      }
    }
  }

private:
  /// The rows of a row of tiles.
  struct band {
    T* c[tile_rows] = {};
    const word* a[tile_rows] = {};
    std::size_t depth;
    write_mode mode;
  };

  /// A line apart, or a row of b would crowd into one cache set.
  static constexpr std::size_t strip_size(std::size_t width, std::size_t depth) {
    return width * depth + cache_line / sizeof(T);
  }

  /// Visits each tile's first column, and the place of its strip of `b` once that is packed.
  template <std::size_t Bytes, class Visit>
  [[gnu::always_inline]] static void for_each_tile(const matrix_view<const T>& b,
                                                   const Visit& visit) {
    constexpr std::size_t narrow = lane_count<T, Bytes>, wide = tile_vectors(Bytes) * narrow;
    std::size_t j = 0, strip = 0;
    for (; wide <= b.cols() && j + wide - narrow < b.cols();
         j += wide, strip += strip_size(wide, b.rows()))
      visit.template operator()<tile_vectors(Bytes)>(std::min(j, b.cols() - wide), strip);
    for (; j < b.cols(); j += narrow, strip += strip_size(narrow, b.rows()))
      visit.template operator()<1>(std::min(j, b.cols() - narrow), strip);
  }

  template <std::size_t Bytes>
  [[gnu::always_inline]] static void pack(const matrix_view<const T>& b, T* packed) {
    using L = lanes<S, T, Bytes>;
    constexpr std::size_t rows_ahead = 3; // rows are too short for the hardware to get ahead
    for (std::size_t k = 0; k < b.rows(); ++k) {
      const T* const from = b.row(k);
      const T* const later = b.row(std::min(k + rows_ahead, b.rows() - 1));
      for_each_tile<Bytes>(
          b, [&]<std::size_t Vectors>(std::size_t j, std::size_t strip)
                 __attribute__((always_inline)) {
                   typename L::type values;
#pragma GCC unroll 4
                   for (std::size_t v = 0; v < Vectors; ++v) {
                     __builtin_prefetch(later + j + v * L::count, 0, 2);
                     load(values, from + j + v * L::count);
                     store(packed + strip + (k * Vectors + v) * L::count, values);
                   }
                 });
    }
  }

  template <std::size_t Bytes>
  [[gnu::always_inline]] static const word* widen(const T* from, std::size_t count, word* to) {
    constexpr std::size_t full = lane_count<word, Bytes>;
    for (std::size_t k = 0; k < count && count < full; ++k) to_words<1>(from + k, to + k);
    for (std::size_t k = 0; k < count && count >= full; k += full)
      to_words<full>(from + std::min(k, count - full), to + std::min(k, count - full));
    return to;
  }

  /// The tile at column `j`. Meanwhile it fetches the one below, and a share of that one's rows of
  /// a: a row at a time, since all their misses at once would stall the arithmetic.
  template <std::size_t Bytes, std::size_t Vectors>
  [[gnu::always_inline]] static void update_tile(const band& own, std::size_t j, const T* b,
                                                 const matrix_view<T>& next_c,
                                                 const matrix_view<const T>& next_a) {
    using L = lanes<S, T, Bytes>;
    constexpr std::size_t size = tile_rows * Vectors, width = Vectors * L::count;
    constexpr std::size_t between_fetches = 16;
    typename L::type best[size], from_k[Vectors];
    if (own.mode == write_mode::improve) {
#pragma GCC unroll 24
      for (std::size_t i = 0; i < size; ++i)
        load(best[i], own.c[i / Vectors] + j + i % Vectors * L::count);
    } else {
#pragma GCC unroll 24
      for (std::size_t i = 0; i < size; ++i) L::clear(best[i]);
    }
    for (std::size_t k = 0, r = 0; k < own.depth; ++r) {
      const bool fetches = r < std::min(tile_rows, next_c.rows());
      if (fetches) {
#pragma GCC unroll 4
        for (std::size_t at = 0; at < width; at += cache_line / sizeof(T)) {
          __builtin_prefetch(next_c.row(r) + at, 0, 2);
          __builtin_prefetch(next_a.row(r) + at, 0, 2);
        }
      }
      const std::size_t pause = fetches ? std::min(k + between_fetches, own.depth) : own.depth;
      do {
#pragma GCC unroll 4
        for (std::size_t v = 0; v < Vectors; ++v) load(from_k[v], b + v * L::count);
#pragma GCC unroll 24
        for (std::size_t i = 0; i < size; ++i)
          L::relax_word(best[i], own.a[i / Vectors][k], from_k[i % Vectors]);
        b += width;
      } while (++k != pause);
    }
#pragma GCC unroll 24
    for (std::size_t i = 0; i < size; ++i)
      store(own.c[i / Vectors] + j + i % Vectors * L::count, best[i]);
  }
};

} // namespace apsp::detail
