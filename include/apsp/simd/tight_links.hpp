#pragma once

// Which edges are tight, and for which lanes: the first pass of the sums and the flows along the
// paths.

#include <apsp/core/tie_rule.hpp>
#include <apsp/simd/panel.hpp>

#include <vector>

namespace apsp::detail {

/// The bit of each lane of a vector.
template <class Word>
inline constexpr Word powers_of_two[] = {1,   2,   4,    8,    16,   32,   64,    128,
                                         256, 512, 1024, 2048, 4096, 8192, 16384, 32768};

/// An edge, and its place in the lists of values.
template <weight_type T>
struct numbered_weight {
  T reduced;
  T given;
  std::size_t number;
};

template <weight_type T>
struct tight_link {
  vertex from;
  vertex to;
  std::size_t number;
  lane_bits<T> lanes;
};

/// The edges that are tight for any lane of a panel.
template <weight_type T>
struct tight_links {
  struct row_facts {
    std::size_t first; // of its links
    lane_bits<T> reachable;
    double nearest; // its least distance
  };

  std::vector<tight_link<T>> links; // by `from`; there may be spare ones at the end
  std::vector<row_facts> rows;      // and one more

  std::vector<vertex> outward; // the rows, once they are sorted

  /// By their least distance, roughly: into buckets by the bits of that.
  [[gnu::noinline]] void sort_rows() {
    const std::size_t n = rows.size() - 1;
    const auto key = [&](std::size_t u) { return std::bit_cast<std::uint64_t>(rows[u].nearest); };
    std::uint64_t low = ~std::uint64_t{0}, high = 0;
    for (std::size_t u = 0; u < n; ++u) {
      if (rows[u].reachable == 0 || key(u) == 0) continue;
      low = std::min(low, key(u));
      high = std::max(high, key(u));
    }
    low = std::min(low, high);
    const auto shift = std::bit_width((high - low) / n);
    const auto bucket = [&](std::size_t u) {
      return key(u) < low ? 0 : 1 + ((std::min(key(u), high) - low) >> shift);
    };
    std::vector<vertex> starts(n + 3);
    for (std::size_t u = 0; u < n; ++u) ++starts[bucket(u) + 1];
    for (std::size_t b = 1; b < starts.size(); ++b) starts[b] += starts[b - 1];
    outward.resize(n);
    for (vertex u = 0; u < n; ++u) outward[starts[bucket(u)]++] = u;
  }

  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const adjacency<numbered_weight<T>>& out, tie_rule<T> rule,
                                         matrix_view<const T> panel, tight_links* found) {
    using R = row_of<Bytes>;
    found->rows.resize(panel.rows() + 1);
    std::size_t size = 0;
    for (vertex u = 0; u < panel.rows(); ++u) {
      const std::span<const arc<numbered_weight<T>>> arcs = out[u];
      if (found->links.size() < size + arcs.size()) found->links.resize(2 * (size + arcs.size()));
      typename R::values own[R::vectors], least = R::none - typename R::values{};
      const lane_bits<T> reachable = R::lanes_where(
          panel.row(u), [&](std::size_t i, const auto& distance, auto& verdict)
                            __attribute__((always_inline)) {
                              verdict = distance < R::none;
                              least = least < distance ? least : distance;
                              own[i] = distance;
                            });
      found->rows[u] = {size, reachable, static_cast<double>(fold<fold_by::min>(least))};
      tight_link<T>* const links = found->links.data();
      for (const arc<numbered_weight<T>>& a : arcs) {
        const auto w = static_cast<typename R::value>(a.weight.reduced);
        const lane_bits<T> lanes =
            reachable & R::lanes_where(
                            panel.row(a.other), [&](std::size_t i, const auto& distance,
                                                    auto& verdict) __attribute__((always_inline)) {
                              auto limit = distance;
                              rule.raise(limit);
                              verdict =
                                  std::integral<T> ? own[i] + w == limit : own[i] + w <= limit;
                            });
        links[size] = {u, a.other, a.weight.number, lanes};
        size += lanes != 0 ? 1 : 0;
      }
    }
    found->rows.back().first = size;
  }

private:
  /// Lanes of 16 bits are widened, so that each can hold the bit of any lane in a word.
  template <std::size_t Bytes>
  struct row_of {
    using value = std::conditional_t<sizeof(T) == 2, std::uint32_t, lane<shortest_path, T>>;
    static constexpr std::size_t count = lane_count<value, Bytes>;
    static constexpr std::size_t vectors = panel_lanes<T> / count;
    static constexpr auto none = static_cast<value>(infinity<T>);
    using values = vec<value, count>;
    using word_type = std::make_unsigned_t<integer_of_size<sizeof(value)>>;
    using words = vec<word_type, count>;

    template <class Test>
    [[gnu::always_inline]] static lane_bits<T> lanes_where(const T* row, const Test& test) {
      words first_bits;
      load(first_bits, powers_of_two<word_type>);
      lane_bits<T> lanes = 0;
#pragma GCC unroll 2
      for (std::size_t word = 0; word < panel_lanes<T>; word += 32) {
        words bits{};
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < 32; lane += count) {
          vec<detail::lane<shortest_path, T>, count> stored;
          load(stored, row + word + lane);
          decltype(values{} == values{}) verdict;
          test((word + lane) / count, __builtin_convertvector(stored, values), verdict);
          bits |= reinterpret_cast<words>(verdict) & (first_bits << lane);
        }
        lanes |= static_cast<lane_bits<T>>(fold<fold_by::bit_or>(bits)) << word;
      }
      return lanes;
    }
  };
};

} // namespace apsp::detail
