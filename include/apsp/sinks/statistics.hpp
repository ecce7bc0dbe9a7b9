#pragma once

#include <apsp/simd/lanes.hpp>

#include <span>
#include <vector>

namespace apsp {

/// Figures over some pairs of distinct vertices that have a path: those of one row, or of many.
template <weight_type T>
struct totals {
  /// Integer sums are exact, even over all pairs.
  using sum_type = std::conditional_t<std::integral<T>, detail::int128, long double>;

  std::uint64_t pairs = 0;
  sum_type sum = 0;
  /// 0 if there is no pair.
  T greatest = 0;

  /// Of the finite `distances`, apart from the source's own at `self`, if that is among them.
  static totals of(std::span<const T> distances, std::size_t self, isa set = isa::automatic);

  void merge(const totals& other) {
    if (other.pairs > 0) greatest = pairs > 0 ? std::max(greatest, other.greatest) : other.greatest;
    pairs += other.pairs;
    sum += other.sum;
  }

  [[nodiscard]] double mean() const {
    return pairs > 0 ? static_cast<double>(sum) / static_cast<double>(pairs) : 0;
  }
};

/// Figures over the ordered pairs of distinct vertices that have a path.
template <weight_type T>
struct statistics {
  /// For each vertex, the greatest distance to a vertex that it reaches; 0 if it reaches none.
  std::vector<T> eccentricity;
  /// For each vertex, r / (sum of its distances) * r / (n - 1), where it reaches r others
  /// (Wasserman and Faust); 0 unless that sum is positive.
  std::vector<double> closeness;
  /// The greatest distance and the mean; 0 if there is no such pair.
  T diameter = 0;
  double mean_distance = 0;
  std::uint64_t reachable_pairs = 0;

  /// From the totals of every vertex's row.
  static statistics of(std::span<const totals<T>> rows) {
    statistics figures;
    totals<T> all;
    for (const totals<T>& own : rows) {
      all.merge(own);
      const auto reached = static_cast<double>(own.pairs);
      const auto others = static_cast<double>(rows.size() - 1);
      figures.eccentricity.push_back(own.greatest);
      figures.closeness.push_back(
          own.sum > 0 ? reached / static_cast<double>(own.sum) * reached / others : 0);
    }
    figures.diameter = all.greatest;
    figures.mean_distance = all.mean();
    figures.reachable_pairs = all.pairs;
    return figures;
  }
};

namespace detail {

template <weight_type T>
struct totals_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(std::span<const T> values, totals<T>* all) {
    using element = std::conditional_t<std::integral<T>, std::int64_t, double>;
    constexpr std::size_t count = lane_count<element, Bytes>;
    using V = vec<element, count>;
    constexpr bool split = std::same_as<T, element> && std::integral<T>; // or the sums would wrap
    const V none = static_cast<element>(infinity<T>) - V{};
    const V lowest = static_cast<element>(std::numeric_limits<T>::lowest()) - V{};
    V largest = lowest, finite{}, sum{}, high_sum{};
    vec<T, count> stored;
    std::size_t j = 0;
    for (; j + count <= values.size(); j += count) {
      load(stored, values.data() + j);
      const V value = __builtin_convertvector(stored, V);
      const V term = value < none ? value : V{};
      const V candidate = value < none ? value : lowest;
      largest = largest > candidate ? largest : candidate;
      finite = value < none ? finite + 1 : finite;
      if constexpr (split) {
        sum += term & 0xffffffff;
        high_sum += term >> 32;
      } else {
        sum += term;
      }
    }
    using sum_type = typename totals<T>::sum_type;
    for (std::size_t lane = 0; lane < count; ++lane) {
      all->merge({static_cast<std::uint64_t>(finite[lane]),
                  static_cast<sum_type>(high_sum[lane]) * (1LL << 32) + sum[lane],
                  static_cast<T>(largest[lane])});
    }
    for (; j < values.size(); ++j) {
      if (values[j] != infinity<T>) all->merge({1, values[j], values[j]});
    }
  }
};

} // namespace detail

template <weight_type T>
totals<T> totals<T>::of(std::span<const T> distances, std::size_t self, isa set) {
  using routine = detail::totals_routine<T>;
  totals all;
  set = detail::resolve(set);
  detail::dispatch<routine>(set, distances.first(std::min(self, distances.size())), &all);
  if (self < distances.size()) detail::dispatch<routine>(set, distances.subspan(self + 1), &all);
  return all;
}

} // namespace apsp
