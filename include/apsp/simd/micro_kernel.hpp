#pragma once

// The micro-kernel: c = best of c and a ⊗ b for one band of rows, a tile at a time. A tile stays in
// registers while k runs. The band of a is packed, and stays in the first-level cache; b is read
// from the second.

#include <apsp/core/memory.hpp>
#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

#include <algorithm>

namespace apsp::detail {

/// Multiples of these have no ragged edge on any instruction set.
inline constexpr std::size_t tile_rows = 24;
template <class T>
inline constexpr std::size_t tile_cols = cache_line / sizeof(T);

/// The narrowest product in which packing the left factor does not show.
inline constexpr std::size_t least_tiles = 4;

/// The accumulators of a tile. Where an add can broadcast its own operand, a single column of them
/// needs the fewest instructions; elsewhere each broadcast is shared along a row.
struct tile_shape {
  std::size_t rows;
  std::size_t vectors;

  constexpr explicit tile_shape(std::size_t bytes)
      : rows(has_broadcast_operand(bytes) ? 24 : 6),
        vectors(vector_registers(bytes) * 3 / 4 / rows) {}

  /// The height of the tile that takes the rows left over.
  [[nodiscard]] constexpr std::size_t few_rows() const { return rows / 3; }
};

/// Whether a product improves on what `c` holds, or replaces it unread.
enum class write_mode : bool { improve, replace };

/// The right factor as strips, one for each tile. The last overlaps the one before, as its tile
/// does.
template <weight_type T>
struct strips {
  matrix_view<const T> rows;
  /// From one strip to the next, if they have been packed; otherwise they lie in `rows`.
  std::size_t step = 0;

  [[nodiscard]] matrix_view<const T> of_tile(std::size_t tile, index_range cols) const noexcept {
    return {rows.data() + (step > 0 ? tile * step : cols.first), rows.rows(), cols.size(),
            rows.row_stride()};
  }
};

/// `c` has exactly the rows of the tile, or its `few_rows` if `Short`, and at least its columns.
/// `a` has 1 to `max_depth` columns, and is read whole before any of `c` is written.
template <class S, weight_type T, bool Short>
struct micro_kernel {
  using word = broadcast_word<T>;
  static constexpr std::size_t max_depth = 1024 / sizeof(word);

  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(matrix_view<T> c, matrix_view<const T> a, strips<T> b,
                                         write_mode mode) {
    if constexpr (Bytes != one_lane) {
      constexpr tile_shape shape(Bytes);
      constexpr std::size_t rows = Short ? shape.few_rows() : shape.rows;
      constexpr std::size_t width = shape.vectors * lane_count<T, Bytes>;
      alignas(cache_line) word packed[rows * packed_stride];
      if (a.cols() >= lane_count<word, Bytes>) {
        pack<lane_count<word, Bytes>, rows>(a, packed);
      } else {
        pack<1, rows>(a, packed);
      }
      for (std::size_t next = 0; next < c.cols(); next += width) {
        const std::size_t j = std::min(next, c.cols() - width); // the last tile overlaps
        update_tile<Bytes, rows, shape.vectors>(
            c.slice_cols({j, j + width}), packed, b.of_tile(next / width, {j, j + width}),
            a.slice_cols({std::min(next, a.cols() - 1), a.cols()}), mode);
      }
    }
  }

private:
  /// The extra line spreads the rows over the cache's sets.
  static constexpr std::size_t packed_stride = max_depth + cache_line / sizeof(word);
  /// How far ahead rows of b are fetched. The hardware cannot follow so long a stride.
  static constexpr std::ptrdiff_t rows_ahead = 6;
  /// The tile below, and its share of the next band of a, are fetched a few rows at a time, this
  /// many steps apart. All at once, its misses would stall the arithmetic.
  static constexpr std::size_t stretch = max_depth / 8;

  template <std::size_t Count, std::size_t Rows>
  [[gnu::always_inline]] static void pack(matrix_view<const T> a, word* packed) {
    for (std::size_t next = 0; next < a.cols(); next += Count) {
      const std::size_t k = std::min(next, a.cols() - Count);
#pragma GCC unroll 2
      for (std::size_t r = 0; r < Rows; ++r)
        to_words<Count>(a.row(r) + k, packed + r * packed_stride + k);
    }
  }

  template <std::size_t Bytes, std::size_t Rows, std::size_t Vectors>
  [[gnu::always_inline]] static void update_tile(matrix_view<T> c, const word* a,
                                                 matrix_view<const T> b,
                                                 matrix_view<const T> unpacked, write_mode mode) {
    using L = lanes<S, T, Bytes>;
    typename L::type best[Rows * Vectors], from_k[Vectors];
    if (mode == write_mode::improve) {
#pragma GCC unroll 24
      for (std::size_t i = 0; i < Rows * Vectors; ++i)
        load(best[i], c.row(i / Vectors) + i % Vectors * L::count);
    } else {
#pragma GCC unroll 24
      for (std::size_t i = 0; i < Rows * Vectors; ++i) L::clear(best[i]);
    }
    const T* b_row = b.data();
    const T* below = c.row(Rows);
    const T* next_band = unpacked.row(Rows);
    for (const word* const end = a + b.rows(); a != end;) {
#pragma GCC unroll 3
      for (std::size_t r = 0; r < (Rows + 7) / 8;
           ++r, below += c.row_stride(), next_band += unpacked.row_stride()) {
        __builtin_prefetch(below, 0, 2);
        __builtin_prefetch(next_band, 0, 2);
      }
      const word* const pause = a + std::min(stretch, static_cast<std::size_t>(end - a));
      do {
        __builtin_prefetch(b_row + rows_ahead * b.row_stride());
#pragma GCC unroll 4
        for (std::size_t v = 0; v < Vectors; ++v) load(from_k[v], b_row + v * L::count);
#pragma GCC unroll 24
        for (std::size_t i = 0; i < Rows * Vectors; ++i)
          L::relax_word(best[i], a[i / Vectors * packed_stride], from_k[i % Vectors]);
        b_row += b.row_stride();
      } while (++a != pause);
    }
#pragma GCC unroll 24
    for (std::size_t i = 0; i < Rows * Vectors; ++i)
      store(c.row(i / Vectors) + i % Vectors * L::count, best[i]);
  }
};

} // namespace apsp::detail
