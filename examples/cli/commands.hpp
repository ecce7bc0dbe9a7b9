#pragma once

#include "request.hpp"

#include <apsp/io/dataset.hpp>

namespace apsp::cli {

/// Runs `solve`, `path` or `stats`. The graph is left in `data`, whose labels an error may need.
void run_solver(const request& r, io::dataset& data);

/// Likewise `betweenness` or `loads`.
void run_flows(const request& r, io::dataset& data);

void run_generator(const request& r);

} // namespace apsp::cli
