#pragma once

#include <apsp/symbolic/result.hpp>

namespace apsp {
namespace symbolic {

enum class algorithm { kleene, squaring };

} // namespace symbolic

namespace detail::diagram {

/// The cycle whose last vertex comes first. There is none if that is beyond a `std::size_t`.
inline std::optional<negative_cycle> list_cycle(algebra& a, network net) {
  constexpr std::size_t most_listed = 1 << 16;
  kleene_closure search(a, true);
  search(a.least(net.edges, net.vertices), net.bits, 0);
  const natural last = search.cycle_end.value_or(0);
  if (last > std::numeric_limits<std::size_t>::max()) return {};
  // Every negative cycle among the vertices up to it passes through it, so cut it open there.
  net.vertices = a.sum(net.vertices, identity(a, net.bits, last + 1));
  const block all = among(a, net.vertices, net.edges);
  net.edges = a.product(all, with_cell(a, net.vertices, net.bits, last, last, none));
  net.distances = kleene_closure(a)(a.least(net.edges, net.vertices), net.bits, 0);
  // The way out from it and one edge back are the two factors of a step.
  const natural before = best_step(a, {net.bits, none, net.distances, all}, last, last, a.memory);
  std::vector<std::size_t> cycle;
  for (const natural& v : route(a, net, last, before, most_listed))
    cycle.push_back(static_cast<std::uint64_t>(v));
  std::rotate(cycle.begin(), std::min_element(cycle.begin(), cycle.end()), cycle.end());
  const value total = cell(a, net.distances, net.bits, last, before).base +
                      cell(a, all, net.bits, before, last).base;
  return negative_cycle(std::move(cycle), static_cast<double>(total));
}

[[noreturn]] inline void throw_cycle(algebra& a, const network& net, const natural& through,
                                     double total) {
  try {
    if (const std::optional<negative_cycle> listed = list_cycle(a, net))
      throw negative_cycle(*listed);
  } catch (const out_of_memory&) { // it is too long, but none the less there
  }
  negative_cycle unlisted({}, total);
  static_cast<error&>(unlisted) =
      error(message("negative cycle of weight ", total, " through vertex ", to_string(through)));
  throw negative_cycle(unlisted);
}

/// That is `share` of the progress.
inline block distances_in(algebra& a, const network& net, symbolic::algorithm how, double share) {
  const block start = a.least(net.edges, net.vertices);
  if (how == symbolic::algorithm::squaring) {
    if (const std::optional<block> closed =
            close_by_squaring(a, start, net.vertices, net.bits, share))
      return *closed;
    share = 0; // Kleene's recursion says where the cycle is
  }
  kleene_closure close(a);
  const block closed = close(start, net.bits, share);
  if (close.cycle_end)
    throw_cycle(a, net, *close.cycle_end, static_cast<double>(close.cycle_weight));
  return closed;
}

template <weight_type T>
void check_range(const node_list& nodes, const network& net) {
  if (std::floating_point<T> || net.distances.is_empty()) return;
  using limits = std::numeric_limits<std::conditional_t<std::integral<T>, T, std::int64_t>>;
  const bool is_high = nodes.greatest(net.distances) >= limits::max();
  if (!is_high && net.distances.base >= limits::lowest()) return;
  const auto [u, v] = extreme_cell(nodes, net.distances, net.bits, is_high);
  throw overflow(message("the distance from vertex ", to_string(u), " to vertex ", to_string(v),
                         " overflows ", type_name<T>,
                         sizeof(T) < 8 ? "; use i64 or f64" : "; use f64"));
}

} // namespace detail::diagram

namespace symbolic {

/// All distances, from the diagram alone, on one thread. Of the options it heeds `progress` and
/// `memory_budget`.
///
/// Throws `negative_cycle`, `overflow`, `out_of_memory` or `cancelled`.
template <weight_type T>
[[nodiscard]] result<T> solve(const graph<T>& g, algorithm how, const options& settings = {}) {
  using namespace detail::diagram;
  detail::team threads(settings);
  budget memory(settings.memory_budget);
  algebra a(memory, &threads);
  network net = diagrams_of(g).thawed(a);
  net.distances = distances_in(a, net, how, 0.99);
  check_range<T>(a, net);
  result<T> solved({a, net}, settings.memory_budget);
  threads.finish();
  return solved;
}

template <weight_type T>
[[nodiscard]] result<T> solve(const graph<T>& g, const options& settings = {}) {
  return solve(g, algorithm::kleene, settings);
}

} // namespace symbolic
} // namespace apsp
