#pragma once

// The dense solver with whatever short cuts the matrix allows: one triangle, and 16-bit lanes.

#include <apsp/kernels/int16_lanes.hpp>
#include <apsp/schedule/cost_model.hpp>

namespace apsp::detail {

template <weight_type T>
class dense_closure {
public:
  /// Looks at the weights in `rows`. No finite one is above `heaviest`.
  [[gnu::noinline]] dense_closure(team& threads, matrix_view<T> rows, T heaviest)
      : threads_(threads), rows_(rows), heaviest_(heaviest) {
    if (rows.rows() < least_for_speedups) return;
    speedups.symmetric = is_symmetric<T>(threads, rows);
    if constexpr (wider_than_int16<T>)
      speedups.int16_lanes =
          threads.isa() != isa::scalar && looks_to_fit_int16<T>(threads.isa(), rows, heaviest);
  }

  dense_speedups speedups;

  /// That is `share` of the progress. If 16 bits turn out too few, the wide solver goes on from
  /// what they leave, or from the weights that `reload` puts back if some were lost in them.
  [[gnu::noinline]] void run(double share, std::size_t thread_count,
                             function_ref<void()> reload) const {
    const work_meter work = work_meter::closure(threads_, share, rows_.rows());
    const extent part = speedups.symmetric ? extent::lower_triangle : extent::whole;
    if constexpr (wider_than_int16<T>) {
      if (speedups.int16_lanes && close_in_int16(work, rows_, heaviest_, thread_count, part))
        return;
      if (speedups.int16_lanes && heaviest_ >= infinity<std::int16_t>) reload();
    }
    close_tuned(work, rows_, thread_count, part);
  }

private:
  team& threads_;
  matrix_view<T> rows_;
  T heaviest_;
};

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

/// Closes a dense part of a sparse graph, with blocks for so many `threads`.
template <weight_type T>
[[gnu::noinline]] void close_part(team& threads, matrix_view<T> rows, std::size_t thread_count) {
  T heaviest = infinity<T>;
  if constexpr (wider_than_int16<T>) {
    if (rows.rows() >= least_for_speedups)
      dispatch<heaviest_routine<T>>(threads.isa(), matrix_view<const T>(rows), &heaviest);
  }
  dense_closure<T> closure(threads, rows, heaviest);
  // These weights are stored nowhere else.
  closure.speedups.int16_lanes = closure.speedups.int16_lanes && heaviest < infinity<std::int16_t>;
  closure.run(0, thread_count, [] {});
}

} // namespace apsp::detail
