#pragma once

#include <apsp/core/compiler.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace apsp::io {

enum class format {
  automatic,
  dimacs,
  matrix_market,
  metis,
  edge_list,
  matrix,
  npy,
  tntp,
  graphml
};

constexpr std::string_view to_string(format kind) {
  switch (kind) {
  case format::dimacs: return "dimacs";
  case format::matrix_market: return "mtx";
  case format::metis: return "metis";
  case format::edge_list: return "edges";
  case format::matrix: return "matrix";
  case format::npy: return "npy";
  case format::tntp: return "tntp";
  case format::graphml: return "graphml";
  default: return "auto";
  }
}

/// Each settles something that a file may leave open. Errors name them as the tool's flags.
struct read_options {
  io::format format = format::automatic;
  /// Every edge goes both ways.
  bool undirected = false;
  /// Columns, by name or by number from 1. A `weight` of "none" makes every edge weigh 1.
  std::string source = {};
  std::string target = {};
  std::string weight = {};
  /// The value that stands for a missing edge. Infinity says that 0 and -1 are real weights.
  std::optional<double> no_edge = {};
  /// Whether a table's first row names its columns.
  std::optional<bool> header = {};
  /// A table's decimal mark, '.' or ','; the other one then groups thousands.
  std::optional<char> decimal = {};
  /// Labels are text even where they look like numbers.
  bool text_labels = false;
  /// Paths may pass through the zones of a TNTP network.
  bool through_zones = false;
};

} // namespace apsp::io
