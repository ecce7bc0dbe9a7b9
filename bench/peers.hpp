#pragma once

// The competition. It is compiled with -O3 -march=native, which apsp itself is not, and its own
// graph structures are built before the clock starts.

#include "instance.hpp"

namespace bench {

inline constexpr bool has_boost = APSP_HAS_BOOST;
inline constexpr bool has_igraph = APSP_HAS_IGRAPH;

/// Dijkstra from every source on all threads, on a compressed-row graph.
template <class T>
sample boost_dijkstra(const instance<T>& g);
template <class T>
sample boost_johnson(const instance<T>& g);
template <class T>
sample boost_floyd_warshall(const instance<T>& g);

template <class T>
sample igraph_distances(const instance<T>& g);

} // namespace bench
