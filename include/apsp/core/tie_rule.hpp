#pragma once

#include <apsp/core/weight.hpp>

namespace apsp::detail {

/// An edge (u, v) is *tight* for a source when d(u) + w is no more than d(v), raised by a margin
/// for rounding. Paths are made of tight edges, and all paths that are count as tied.
template <weight_type T>
struct tie_rule {
  /// Wide enough for the ways in which methods bracket their sums.
  static constexpr T margin = (sizeof(T) == 8 ? 256 : 16) * epsilon<T>;

  T exact_below = 0; // no distance under this has been rounded

  /// A distance that is not negative, or a vector of them.
  template <class V>
  [[gnu::always_inline]] void raise(V& distance) const {
    if constexpr (std::floating_point<T>)
      distance = distance < exact_below ? distance : distance * (1 + margin);
  }

  [[nodiscard]] bool is_tight(T sum, T distance) const {
    raise(distance);
    return sum <= distance;
  }
};

} // namespace apsp::detail
