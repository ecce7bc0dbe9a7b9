#pragma once

// Label correcting for a whole panel. Vertices are swept forward and back, and each pulls from the
// neighbours that came before it, since the others have had no turn since its last. An edge is
// passed over unless the least label that changed at its far end, plus its weight, is below the
// vertex's worst. Edges are sorted by weight, so the heavy ones are never looked at.

#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/schedule/cost_model.hpp>

#include <algorithm>
#include <vector>

namespace apsp::detail {

template <weight_type T>
class label_sweeps {
public:
  /// `produce(add)` is as for an `adjacency` of the edges by target.
  template <class Produce>
  label_sweeps(std::size_t vertices, const Produce& produce, team& threads)
      : in_(2 * vertices,
            [&](const auto& add) {
              produce([&](vertex to, vertex from, T w) {
                add(static_cast<vertex>(to + (from < to ? 0 : vertices)), from, w);
              });
            }),
        threads_(threads), cost_(cost_model::of<T>(threads)) {
    constexpr std::size_t rows_per_job = 256;
    threads.for_each_piece(in_.rows(), rows_per_job, [&](index_range rows) {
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
    std::vector<label> labels(vertices());
    sweep_state state{&in_, panel, labels.data()};
    fill_rows(panel, infinity<T>);
    // Spare lanes repeat the first source; left infinite, they would be every vertex's worst.
    for (std::size_t lane = 0; lane < panel_lanes<T>; ++lane) {
      const vertex source = sources[lane < sources.size() ? lane : 0];
      panel(source, lane) = labels[source].changed = 0;
    }
    double spent = 0;
    for (; state.least_changed != infinity<T> && spent <= budget; ++state.sweep) {
      dispatch<sweep_state>(threads_.isa(), &state);
      threads_.poll(vertices());
      spent = real(state.scanned) * cost_.scalar_step / 2 + real(state.pulled) * cost_.panel_edge();
    }
    return spent;
  }

  /// The cost of a panel, measured on one.
  [[nodiscard]] double panel_cost(double budget) const {
    const scratch_matrix<T> panel(vertices(), panel_lanes<T>);
    return solve(source_batch<T>::typical(vertices()).positions(), panel.view(), budget);
  }

private:
  [[nodiscard]] std::size_t vertices() const noexcept { return in_.rows() / 2; }

  struct label {
    T changed = infinity<T>; // the least value that its last turn changed
    T news = infinity<T>;    // and its last two, which those who follow it have yet to see
    T worst = infinity<T>;
  };

  struct sweep_state {
    const adjacency<T>* in;
    matrix_view<T> panel;
    label* labels;
    std::size_t sweep = 0;
    T least_changed = 0; // in the last sweep, so no news in this one is less
    std::size_t scanned = 0;
    std::size_t pulled = 0;

    template <std::size_t Bytes>
    [[gnu::always_inline]] static void run(sweep_state* state) {
      sweep_state s = *state;
      const std::size_t n = s.panel.rows();
      const bool forward = s.sweep % 2 == 0;
      const T floor = std::exchange(s.least_changed, infinity<T>);
      for (std::size_t i = 0; i < n; ++i) {
        const std::size_t v = forward ? i : n - 1 - i;
        const std::span<const arc<T>> arcs = (*s.in)[forward ? v : n + v];
        label own = s.labels[v];
        // A source's own zero is news in both directions.
        T changed = s.sweep == 0 ? own.changed : infinity<T>;
        for (std::size_t e = 0; e < arcs.size() && is_below(floor, arcs[e].weight, own.worst);) {
          chosen_arcs<T> active{&arcs[e], 0};
          for (std::uint64_t bit = 1;
               bit != 0 && e < arcs.size() && is_below(floor, arcs[e].weight, own.worst);
               bit <<= 1U, ++e, ++s.scanned) {
            const bool useful = is_below(s.labels[arcs[e].other].news, arcs[e].weight, own.worst);
            active.bits |= bit & -std::uint64_t{useful};
            s.pulled += useful ? 1U : 0U;
          }
          if (active.bits == 0) continue;
          s.pulled += 3;
          const row_report<T> row = pull_row<Bytes, true, T>(s.panel.row(v), true, active, s.panel);
          changed = std::min(changed, row.least_improved);
          own.worst = row.largest;
        }
        s.labels[v] = {changed, std::min(changed, own.changed), own.worst};
        s.least_changed = std::min(s.least_changed, changed);
      }
      s.scanned += 6 * n;
      *state = s;
    }

    [[gnu::always_inline]] static bool is_below(T value, T w, T bound) {
      using sum = lane<shortest_path, T>;
      return static_cast<sum>(static_cast<sum>(value) + static_cast<sum>(w)) <
             static_cast<sum>(bound);
    }
  };

  adjacency<T> in_; // by target: those from earlier vertices, and after all these the rest
  team& threads_;
  cost_model cost_;
};

} // namespace apsp::detail
