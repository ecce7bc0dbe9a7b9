#pragma once

// One step of dropping the links of a vertex that a detour matches or beats.

#include <apsp/graph/adjacency.hpp>
#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

namespace apsp::detail {

template <weight_type T>
struct detour_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(index_range cols, const T* links, T* distances,
                                         const T* onward, arc<T>* by) {
    using L = lanes<shortest_path, T, Bytes>;
    typename L::type none, least, link, distance, other;
    typename L::indices lane, where{};
    L::clear(none);
    L::number(lane);
    least = none;
    const T w = by->weight;
    for (std::size_t j = cols.first / L::count * L::count; j < cols.last; j += L::count) {
      load(other, onward + j);
      load(distance, distances + j);
      L::relax(distance, w, other);
      store(distances + j, distance);
      load(link, links + j);
      link = link < distance ? link : none;
      where = link < least ? lane + static_cast<typename L::index>(j) : where;
      least = link < least ? link : least;
    }
    const auto lightest = fold<fold_by::min>(least);
    *by = {static_cast<vertex>(fold<fold_by::max>(least == lightest ? where : where - where)),
           __builtin_bit_cast(T, lightest)};
  }
};

/// Lowers the `distances` of a vertex by a link of weight `w` and then the row `onward`. Returns
/// the lightest of its `links` that is still below its distance. The rows are whole cache lines,
/// and `links` is infinite outside `cols`.
template <weight_type T>
arc<T> take_detour(isa set, index_range cols, const T* links, T* distances, T w, const T* onward) {
  arc<T> lightest{0, w};
  dispatch<detour_routine<T>>(set, cols, links, distances, onward, &lightest);
  // Lanes of 16 bits hold only the low bits of an index.
  for (vertex& j = lightest.other; sizeof(T) == 2 && lightest.weight != infinity<T>; j += 0x10000) {
    if (links[j] == lightest.weight && links[j] < distances[j]) break;
  }
  return lightest;
}

} // namespace apsp::detail
