#pragma once

// The vector pass of the search for predecessors; pipe/path_finder.hpp explains its rules.

#include <apsp/core/tie_rule.hpp>
#include <apsp/simd/panel.hpp>

namespace apsp::detail {

/// The search for one vertex's predecessor, in one register of lanes. A negative one is unknown.
/// Conditions are kept in sign bits, since GCC joins two vector comparisons lane by lane.
template <weight_type T, std::size_t Bytes>
struct predecessor_lanes {
  // Lanes of 16 bits are widened, since they must match the lanes that hold vertices.
  using value = std::conditional_t<sizeof(T) == 2, std::uint32_t, lane<shortest_path, T>>;
  static constexpr std::size_t count = lane_count<value, Bytes>;
  using values = vec<value, count>;
  using vertices = vec<integer_of_size<sizeof(value)>, count>;
  static constexpr auto none = static_cast<value>(infinity<T>);

  values own;   // 0 where unreachable or settled, so that no distance is below it
  values limit; // the largest sum that is tight, and no worse than the chosen edge's
  vertices chosen;
  vertices reachable;

  [[gnu::always_inline]] static void read(values& v, const T* from) {
    vec<lane<shortest_path, T>, count> stored;
    load(stored, from);
    v = __builtin_convertvector(stored, values);
  }

  [[gnu::always_inline]] static void read_vertices(vertices& v, const std::int32_t* from) {
    vec<std::int32_t, count> stored;
    load(stored, from);
    v = __builtin_convertvector(stored, vertices);
  }

  [[gnu::always_inline]] void start(tie_rule<T> rule, const T* distances,
                                    const std::int32_t* before) {
    values distance;
    read(distance, distances);
    read_vertices(chosen, before);
    reachable = reinterpret_cast<vertices>(distance) - reinterpret_cast<vertices>(none - values{});
    own = (chosen & reachable) < 0 ? distance : values{};
    rule.raise(limit = own);
    limit = limit < none ? limit : own; // or infinity itself would be tight
  }

  /// Takes an edge that is tight and along which the distance rises.
  [[gnu::always_inline]] void try_edge(std::int32_t from, T w, const T* distances) {
    values theirs;
    read(theirs, distances);
    if constexpr (std::integral<T>) {
      chosen = theirs + static_cast<value>(w) == own ? from - vertices{} : chosen;
    } else {
      const values sum = theirs < own ? theirs + w : none - values{};
      chosen = sum <= limit ? from - vertices{} : chosen;
      limit = sum < limit ? sum : limit;
    }
  }

  /// Takes a weightless edge from a vertex that is as far and already has its predecessor.
  [[gnu::always_inline]] void try_free_edge(std::int32_t from, const T* distances,
                                            const std::int32_t* before) {
    values theirs;
    vertices unknown;
    read(theirs, distances);
    read_vertices(unknown, before);
    const vertices as_far =
        (reinterpret_cast<vertices>(theirs) ^ reinterpret_cast<vertices>(own)) - 1;
    chosen = (as_far & chosen & reachable & ~unknown) < 0 ? from - vertices{} : chosen;
  }
};

/// Fills in `before` where it can, and flags the rows in which a reachable lane is still open.
template <weight_type T>
struct tight_edges_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void
  run(const adjacency<T>& in, tie_rule<T> rule, const std::int32_t* vertex_at,
      matrix_view<const T> panel, matrix_view<std::int32_t> before, std::uint8_t* open_rows) {
    using P = predecessor_lanes<T, Bytes>;
    constexpr std::size_t vectors = Bytes == one_lane ? 1 : vector_registers(Bytes) / 8;
    constexpr std::size_t edges_between_checks = 16;
    for (std::size_t v = 0; v < panel.rows(); ++v) {
      const std::span<const arc<T>> arcs = in[v];
      bool row_is_open = false;
      for (std::size_t j = 0; j < panel_lanes<T>; j += vectors * P::count) {
        P search[vectors];
#pragma GCC unroll 4
        for (std::size_t i = 0; i < vectors; ++i)
          search[i].start(rule, panel.row(v) + j + i * P::count, before.row(v) + j + i * P::count);
        // On a dense graph, all lanes are usually settled long before the edges run out.
        std::size_t e = 0;
        std::size_t next_check = arcs.size() > edges_between_checks ? 0 : arcs.size();
        bool open = true;
        do {
          for (; e < next_check; ++e) {
            const auto [u, w] = arcs[e];
            if (w == 0) {
#pragma GCC unroll 4
              for (std::size_t i = 0; i < vectors; ++i)
                search[i].try_free_edge(vertex_at[u], panel.row(u) + j + i * P::count,
                                        before.row(u) + j + i * P::count);
            } else {
#pragma GCC unroll 4
              for (std::size_t i = 0; i < vectors; ++i)
                search[i].try_edge(vertex_at[u], w, panel.row(u) + j + i * P::count);
            }
          }
          typename P::vertices unknown{};
#pragma GCC unroll 4
          for (std::size_t i = 0; i < vectors; ++i)
            unknown |= search[i].chosen & search[i].reachable;
          open = fold<fold_by::bit_or>(unknown) < 0;
          next_check = std::min(arcs.size(), e + edges_between_checks);
        } while (e < arcs.size() && open);
#pragma GCC unroll 4
        for (std::size_t i = 0; i < vectors; ++i)
          store(before.row(v) + j + i * P::count,
                __builtin_convertvector(search[i].chosen, vec<std::int32_t, P::count>));
        row_is_open = row_is_open || open;
      }
      open_rows[v] = row_is_open ? 1 : 0;
    }
  }
};

} // namespace apsp::detail
