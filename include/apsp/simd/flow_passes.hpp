#pragma once

// Brandes's two passes (2001), for 32 sources at once. One counts the shortest paths outward. The
// other brings the demand back, as an amount for each path, so that neither has to divide.

#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/tight_links.hpp>

#include <span>

namespace apsp::detail {

inline constexpr std::size_t flow_lanes = 32;

/// An edge, for some of the lanes that it is tight for. Its flow is added to a `slot`.
struct flow_step {
  vertex from;
  vertex to;
  std::uint32_t lanes;
  std::uint32_t slot;
};

template <std::size_t Bytes>
struct flow_row {
  static constexpr std::size_t count = lane_count<double, Bytes>;
  using reals = vec<double, count>;
  using words = vec<std::uint64_t, count>;
  static constexpr std::size_t steps_ahead = 10;

  /// A vector of a row, with 0 in all but the `lanes`.
  [[gnu::always_inline]] static void load_lanes(reals& v, const double* row, std::size_t first,
                                                std::uint64_t lanes) {
    words bits;
    load(bits, powers_of_two<std::uint64_t>);
    load(v, row + first);
    v = ((bits << first) & lanes) != 0 ? v : reals{};
  }

  [[gnu::always_inline]] static void prefetch(const double* row) {
#pragma GCC unroll 4
    for (std::size_t j = 0; j < flow_lanes; j += cache_line / sizeof(double))
      __builtin_prefetch(row + j, 1);
  }
};

/// The steps go backward. `counts` start as 1 for the sources and 0 for the rest.
struct count_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(std::span<const flow_step> steps,
                                         matrix_view<double> counts, double* largest) {
    using R = flow_row<Bytes>;
    typename R::reals most{}, more, sum;
    for (std::size_t i = steps.size(); i-- > 0;) {
      const flow_step step = steps[i];
      R::prefetch(counts.row(steps[i - std::min(i, R::steps_ahead)].to));
#pragma GCC unroll 8
      for (std::size_t j = 0; j < flow_lanes; j += R::count) {
        R::load_lanes(more, counts.row(step.from), j, step.lanes);
        load(sum, counts.row(step.to) + j);
        store(counts.row(step.to) + j, sum += more);
        most = most < sum ? sum : most;
      }
    }
    *largest = fold<fold_by::max>(most);
  }
};

/// The amount for each path, where the demand is a source's supply times a target's need.
struct product_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const double* supplies, std::span<const double> needs,
                                         matrix_view<const double> counts,
                                         matrix_view<double> amounts) {
    using R = flow_row<Bytes>;
    typename R::reals supply, paths;
    for (std::size_t v = 0; v < needs.size(); ++v) {
#pragma GCC unroll 8
      for (std::size_t j = 0; j < flow_lanes; j += R::count) {
        load(supply, supplies + j);
        load(paths, counts.row(v) + j);
        store(amounts.row(v) + j,
              supply * needs[v] / (paths < 1 ? 1 - typename R::reals{} : paths));
      }
    }
  }
};

struct return_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(std::span<const flow_step> steps,
                                         matrix_view<const double> counts,
                                         matrix_view<double> amounts, double* flows) {
    using R = flow_row<Bytes>;
    typename R::reals amount, other;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const flow_step step = steps[i];
      const vertex soon = steps[std::min(i + R::steps_ahead, steps.size() - 1)].from;
      R::prefetch(amounts.row(soon));
      R::prefetch(counts.row(soon));
      typename R::reals flow{};
#pragma GCC unroll 8
      for (std::size_t j = 0; j < flow_lanes; j += R::count) {
        R::load_lanes(amount, amounts.row(step.to), j, step.lanes);
        load(other, amounts.row(step.from) + j);
        store(amounts.row(step.from) + j, other + amount);
        load(other, counts.row(step.from) + j);
        flow += other * amount;
      }
      flows[step.slot] += fold<fold_by::sum>(flow);
    }
  }
};

} // namespace apsp::detail
