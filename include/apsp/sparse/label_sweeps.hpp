#pragma once

// Label correcting for a whole panel. Vertices are swept forward and back, and each pulls from the
// neighbours that changed since its last turn. Its edges are sorted by weight, so it can stop at
// the first that is heavier than its worst label.

#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/schedule/cost_model.hpp>

#include <algorithm>
#include <vector>

namespace apsp::detail {

template <weight_type T>
class label_sweeps {
public:
  /// `in` lists the edges by target.
  label_sweeps(adjacency<T> in, team& crew) : in_(std::move(in)), isa_(crew.isa()), cost_(crew) {
    constexpr std::size_t rows_per_job = 256;
    crew.for_each_piece(in_.rows(), rows_per_job, [&](index_range rows) {
      for (std::size_t v = rows.first; v < rows.last; ++v) {
        const std::span<arc<T>> arcs = in_[v];
        std::sort(arcs.data(), arcs.data() + arcs.size(),
                  [](arc<T> a, arc<T> b) { return a.weight < b.weight; });
      }
    });
  }

  /// Returns its cost. It gives up, with the panel unfinished, once that passes `budget`.
  double solve(std::span<const vertex> sources, matrix_view<T> panel,
               double budget = unlimited) const {
    const std::size_t n = in_.rows();
    std::vector<vertex> changed_at(n);
    std::vector<T> worst(n, infinity<T>);
    sweep_state state{&in_, panel, changed_at.data(), worst.data()};
    fill_rows(panel, infinity<T>);
    // Spare lanes repeat the first source; left infinite, they would be every vertex's worst.
    for (std::size_t lane = 0; lane < panel_lanes<T>; ++lane) {
      const vertex source = sources[lane < sources.size() ? lane : 0];
      panel(source, lane) = 0;
      changed_at[source] = 1;
    }
    double spent = 0;
    for (state.sweep = 1; std::exchange(state.changed, false) && spent <= budget; ++state.sweep) {
      dispatch<sweep_state>(isa_, &state);
      spent = real(state.scanned) * cost_.scalar_step + real(state.pulled) * cost_.panel_edge();
    }
    return spent;
  }

  /// The cost of a panel, measured on one.
  [[nodiscard]] double panel_cost(double budget) const {
    const scratch_matrix<T> panel(in_.rows(), panel_lanes<T>);
    return solve(source_batch<T>::typical(in_.rows()).positions(), panel.view(), budget);
  }

private:
  struct sweep_state {
    const adjacency<T>* in;
    matrix_view<T> panel;
    vertex* changed_at; // the last sweep in which a vertex changed
    T* worst;
    vertex sweep = 0;
    bool changed = true;
    std::size_t scanned = 0;
    std::size_t pulled = 0;

    template <std::size_t Bytes>
    [[gnu::always_inline]] static void run(sweep_state* state) {
      sweep_state s = *state;
      const std::size_t n = s.panel.rows();
      const bool forward = s.sweep % 2 == 1;
      // Sweeps alternate, so a neighbour that comes earlier in this one came later in the last,
      // and its change there is still unseen. The sources count as changed in the first sweep.
      const vertex last_sweep = std::max<vertex>(s.sweep - 1, 1);
      for (std::size_t i = 0; i < n; ++i) {
        const std::size_t v = forward ? i : n - 1 - i;
        const std::span<const arc<T>> arcs = (*s.in)[v];
        for (std::size_t e = 0; e < arcs.size() && arcs[e].weight < s.worst[v];) {
          chosen_arcs<T> active{&arcs[e], 0};
          for (std::uint64_t bit = 1; bit != 0 && e < arcs.size() && arcs[e].weight < s.worst[v];
               bit <<= 1U, ++e, ++s.scanned) {
            const bool earlier = (arcs[e].other < v) == forward;
            const bool unseen = s.changed_at[arcs[e].other] >= (earlier ? last_sweep : s.sweep);
            active.bits |= bit & -std::uint64_t{unseen};
            s.pulled += unseen ? 1U : 0U;
          }
          if (active.bits == 0) continue;
          s.pulled += 3;
          if (pull_row<Bytes, true, T>(s.panel.row(v), true, active, s.panel)) {
            s.changed_at[v] = s.sweep;
            s.worst[v] = largest_in_row<Bytes>(s.panel.row(v));
            s.changed = true;
          }
        }
      }
      s.scanned += 6 * n;
      *state = s;
    }
  };

  adjacency<T> in_;
  isa isa_;
  cost_model<T> cost_;
};

} // namespace apsp::detail
