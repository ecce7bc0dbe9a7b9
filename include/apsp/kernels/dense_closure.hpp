#pragma once

// The dense solver with whatever speed-ups the matrix allows: one triangle, and 16-bit lanes.

#include <apsp/kernels/int16_lanes.hpp>
#include <apsp/schedule/cost_model.hpp>
#include <apsp/simd/extremes.hpp>

namespace apsp::detail {

template <weight_type T>
class dense_closure {
public:
  /// Looks at the weights in `rows`. No finite one is above `heaviest`.
  [[gnu::noinline]] dense_closure(team& threads, matrix_view<T> rows, T heaviest)
      : threads_(threads), rows_(rows), heaviest_(heaviest) {
    if (rows.rows() < cost_model::least_for_speedups) return;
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

/// Closes a dense part of a sparse graph, with blocks for so many `threads`.
template <weight_type T>
[[gnu::noinline]] void close_part(team& threads, matrix_view<T> rows, std::size_t thread_count) {
  weight_bits<T> most = 0;
  for (std::size_t i = 0;
       wider_than_int16<T> && rows.rows() >= cost_model::least_for_speedups && i < rows.rows(); ++i)
    most = std::max(most, extremes_of(threads.isa(), rows.row(i), rows.cols()).most_finite);
  const auto heaviest = std::bit_cast<T>(most);
  dense_closure<T> closure(threads, rows, heaviest);
  // These weights are stored nowhere else.
  closure.speedups.int16_lanes = closure.speedups.int16_lanes && heaviest < infinity<std::int16_t>;
  closure.run(0, thread_count, [] {});
}

} // namespace apsp::detail
