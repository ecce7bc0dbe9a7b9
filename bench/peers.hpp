#pragma once

// The competition. It is compiled with -O3 -march=native, which apsp itself is not, and its own
// graph structures are built before the clock starts.

#include "instance.hpp"

namespace bench {

inline constexpr bool has_boost = APSP_HAS_BOOST;
inline constexpr bool has_igraph = APSP_HAS_IGRAPH;

/// The triple loop on one thread, vectorised by the compiler, on a copy of the matrix.
template <class T>
sample plain_floyd_warshall(const instance<T>& g);

/// The same, with the time to fill that matrix from the edges.
sample plain_floyd_warshall_from_list(const instance<float>& g);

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
