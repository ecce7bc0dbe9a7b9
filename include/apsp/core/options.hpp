#pragma once

#include <apsp/core/compiler.hpp>

#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

namespace apsp {

/// An instruction set for the vector kernels.
enum class isa {
  automatic, ///< the widest that this CPU has
  scalar,    ///< plain C++
  baseline,  ///< 128 bits: SSE2 or NEON
  avx2,
  avx512,
};

constexpr std::string_view to_string(isa set) {
  switch (set) {
  case isa::scalar: return "scalar";
  case isa::baseline: return "baseline";
  case isa::avx2: return "avx2";
  case isa::avx512: return "avx512";
  default: return "auto";
  }
}

/// What a negative cycle leads to.
enum class on_negative_cycle {
  raise, ///< the error `negative_cycle`
  mark,  ///< `minus_infinity` for the pairs that can pass through one
};

/// The run-time choices that all methods share.
struct options {
  /// Also find a shortest path for every pair.
  bool paths = false;
  /// 0 leaves the number to OpenMP, within a container's quota.
  int threads = 0;
  apsp::isa isa = isa::automatic;
  /// Gets the fraction done, which never falls; returning false raises `cancelled`.
  /// It may be called from any of the threads, but from one at a time.
  std::function<bool(double)> progress = {};
  /// The bytes that a `row_solver` may use beside the graph; 0 leaves it to the library.
  std::size_t memory_budget = 0;
  on_negative_cycle negative_cycles = on_negative_cycle::raise;
  /// Values to add up along the shortest paths. Each list is borrowed, and has one for every edge
  /// of a `graph`, every entry of a `csr_view`, or every cell of a matrix, row by row.
  std::vector<std::span<const double>> along = {};
  /// Vertices that a path may start or end at, but not pass through.
  std::vector<std::size_t> zones = {};
  /// Every edge also runs the other way, with the same weight and values.
  bool undirected = false;
};

} // namespace apsp
