#pragma once

// The automatic choice: the methods that work by rows bid against the dense solver, and if none
// wins, that runs with whatever short cuts the matrix allows.

#include <apsp/choice/auction.hpp>
#include <apsp/choice/sparsify.hpp>

namespace apsp {

/// Picks the method from cheap measurements of the graph. The result says which one ran.
struct automatic {
  static constexpr std::string_view name = "auto";

  /// Considered in place of those that it would find itself.
  clustering clusters = {};
};

namespace detail {

/// The panel solver that would beat `dense_price`, if there is one.
template <weight_type T>
panel_solver_ptr<T> best_bid(const automatic& method, problem<T>& input, const demand<T>& wanted,
                             double dense_price) {
  auction<T> bids(input, wanted, method.clusters);
  return bids.run([&](dense_speedups /*unused*/) { return reserve{dense_price}; });
}

template <weight_type T>
[[gnu::noinline]] prepared<T> prepare_best(const automatic& method, problem<T>& input,
                                           const demand<T>& wanted) {
  const double n = real(input.vertices());
  const auto dense = [&](dense_speedups speedups) {
    const bool fits = n * n * sizeof(T) <= wanted.matrix_bytes;
    return reserve{fits ? cost_model<T>(input.threads(), speedups).closure(n) : unlimited};
  };
  const reserve unseen = dense(likely_short_cuts(input, false));
  auction<T> bids(input, wanted, method.clusters);
  if (bids.is_worth_holding(unseen)) {
    prepared<T> made =
        prepared<T>::by_panels(input.threads(), wanted, [&] { return bids.run(dense, true); });
    if (made.panels) return made;
  }
  return prepare_dense<T>(input, wanted,
                          dense_stake - (bids.is_adjourned() ? 0 : bids.spent() / unseen.price),
                          [&] { return bids.is_adjourned() ? bids.resume() : nullptr; });
}

template <>
inline constexpr bool works_by_rows<automatic> = true;

template <weight_type T, class S>
prepared<T> prepare([[maybe_unused]] const automatic& method, problem<T, S>& input,
                    const demand<T>& wanted) {
  // Any analysis would cost about as much as solving these.
  constexpr std::size_t most_without_bids = 128;
  if constexpr (is_shortest<S>) {
    const std::size_t n = input.vertices();
    if (n > most_without_bids || real(n * n * sizeof(T)) > wanted.matrix_bytes)
      return prepare_best(method, input, wanted);
  }
  return prepare(blocked{}, input, wanted);
}

} // namespace detail
} // namespace apsp
