#pragma once

// Sparse work in vector lanes. A *panel* has a row for each vertex and a lane for each of a batch
// of sources, so following one edge relaxes it for the whole batch.

#include <apsp/graph/adjacency.hpp>
#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

#include <array>
#include <span>

namespace apsp::detail {

inline constexpr std::size_t panel_row_bytes = 256;

template <weight_type T>
inline constexpr std::size_t panel_lanes = panel_row_bytes / sizeof(T);

/// A bit for each lane of a panel.
template <weight_type T>
using lane_bits = std::conditional_t<sizeof(T) == 8, std::uint32_t,
                                     std::conditional_t<sizeof(T) == 4, std::uint64_t, uint128>>;

/// Gives the lanes from `first` on the value of no path.
template <weight_type T>
void clear_lanes(matrix_view<T> panel, std::size_t first, T none) {
  for (std::size_t v = 0; first < panel_lanes<T> && v < panel.rows(); ++v)
    std::fill(panel.row(v) + first, panel.row(v) + panel_lanes<T>, none);
}

/// A run of positions, at most a panel's worth, as the list of sources for that panel.
template <weight_type T>
class source_batch {
public:
  explicit source_batch(index_range run) noexcept : size_(run.size()) {
    for (std::size_t lane = 0; lane < size_; ++lane)
      positions_[lane] = static_cast<vertex>(run.first + lane);
  }

  /// One to measure costs on, away from the ends of the order.
  static source_batch typical(std::size_t n) noexcept {
    return source_batch(nth_piece(n / panel_lanes<T> / 2, panel_lanes<T>, n));
  }

  [[nodiscard]] std::span<const vertex> positions() const noexcept {
    return {positions_.data(), size_};
  }

private:
  std::array<vertex, panel_lanes<T>> positions_{};
  std::size_t size_;
};

/// Those of up to 64 arcs whose bits are set. Copying them out instead would make every later load
/// wait for a store whose address is not yet known.
template <weight_type T>
struct chosen_arcs {
  const arc<T>* first;
  std::uint64_t bits;

  [[nodiscard]] chosen_arcs begin() const noexcept { return *this; }
  [[nodiscard]] static std::nullptr_t end() noexcept { return nullptr; }
  bool operator!=(std::nullptr_t /*end*/) const noexcept { return bits != 0; }
  void operator++() noexcept { bits &= bits - 1; }
  const arc<T>& operator*() const noexcept { return first[__builtin_ctzll(bits)]; }
};

/// What a row holds after a pull.
template <weight_type T>
struct row_report {
  T least_improved; // infinite if no lane did improve
  T largest;
};

/// Relaxes the panel row `to`, which starts as "no path" unless `keep`, with the row of `from` at
/// the other end of each arc. The report is made only if `Watch`.
template <std::size_t Bytes, bool Watch = false, weight_type T, class Arcs>
[[gnu::always_inline]] inline row_report<T> pull_row(T* to, bool keep, const Arcs& arcs,
                                                     matrix_view<const T> from) {
  using L = lanes<shortest_path, T, Bytes>;
  constexpr std::size_t vectors = Bytes == one_lane ? 1 : Bytes == 32 ? 8 : 4;
  typename L::type none, least, largest{};
  L::clear(none);
  least = none;
  for (std::size_t j = 0; j < panel_lanes<T>; j += vectors * L::count) {
    typename L::type best[vectors], other;
#pragma GCC unroll 8
    for (std::size_t v = 0; v < vectors; ++v)
      keep ? load(best[v], to + j + v * L::count) : L::clear(best[v]);
    for (const arc<T>& a : arcs) {
#pragma GCC unroll 8
      for (std::size_t v = 0; v < vectors; ++v) {
        load(other, from.row(a.other) + j + v * L::count);
        L::relax(best[v], a.weight, other);
      }
    }
#pragma GCC unroll 8
    for (std::size_t v = 0; v < vectors; ++v) {
      if constexpr (Watch) {
        load(other, to + j + v * L::count);
        other = other == best[v] ? none : best[v];
        least = least < other ? least : other;
        largest = largest > best[v] ? largest : best[v];
      }
      store(to + j + v * L::count, best[v]);
    }
  }
  if constexpr (!Watch) return {};
  return {__builtin_bit_cast(T, fold<fold_by::min>(least)),
          __builtin_bit_cast(T, fold<fold_by::max>(largest))};
}

template <weight_type T>
struct pull_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(matrix_view<T> to, index_range rows,
                                         const adjacency<T>& arcs, matrix_view<const T> from,
                                         const std::uint8_t* keep) {
    for (std::size_t r = rows.first; r < rows.last; ++r)
      pull_row<Bytes>(to.row(r), keep != nullptr && keep[r] != 0, arcs[r], from);
  }
};

/// `pull_row` for each of `rows` in turn, so `from` may be `to`. Rows flagged in `keep` are kept.
template <weight_type T>
void pull(isa set, matrix_view<T> to, index_range rows, const adjacency<T>& arcs,
          const_view<T> from, const std::uint8_t* keep = nullptr) {
  dispatch<pull_routine<T>>(set, to, rows, arcs, from, keep);
}

} // namespace apsp::detail
