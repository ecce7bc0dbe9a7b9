#pragma once

#include "instance.hpp"

namespace bench {

/// The triple loop on one thread, on a copy of the matrix. The compiler vectorises it, with -O3
/// -march=native.
template <class T>
sample plain_floyd_warshall(const instance<T>& g);

/// The same, with the time to fill that matrix from the edges.
sample plain_floyd_warshall_from_list(const instance<float>& g);

} // namespace bench
