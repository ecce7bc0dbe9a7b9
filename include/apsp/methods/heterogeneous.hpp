#pragma once

#include <apsp/kernels/heterogeneous.hpp>
#include <apsp/methods/blocked.hpp>

namespace apsp {

/// HBA and HBAPSPUS: graph extension for the diagonal and the cross, the micro-kernel elsewhere.
using heterogeneous = blocked<kernels::heterogeneous>;

} // namespace apsp
