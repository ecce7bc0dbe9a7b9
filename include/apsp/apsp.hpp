#pragma once

// All-pairs shortest paths. The file readers are in <apsp/io/read.hpp>.

#include <apsp/choice/named_method.hpp>
#include <apsp/graph/generators.hpp>
#include <apsp/instances.hpp>
#include <apsp/min_plus.hpp>
#include <apsp/result/tied_paths.hpp>
#include <apsp/result/validate.hpp>
#include <apsp/row_solver.hpp>
#include <apsp/solve.hpp>
#include <apsp/update.hpp>
