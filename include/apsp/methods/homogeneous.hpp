#pragma once

#include <apsp/kernels/homogeneous.hpp>
#include <apsp/methods/blocked.hpp>

namespace apsp {

/// BFW and BFWUS: blocked Floyd-Warshall with the textbook loop for every kind of block.
using homogeneous = blocked<kernels::homogeneous>;

} // namespace apsp
