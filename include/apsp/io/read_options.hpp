#pragma once

#include <apsp/core/compiler.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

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
  graphml,
  pajek,
  gml,
  tsplib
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
  case format::pajek: return "pajek";
  case format::gml: return "gml";
  case format::tsplib: return "tsplib";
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
  /// Whether a table's first row holds names or counts, and not data.
  std::optional<bool> header = {};
  /// A table's decimal mark, '.' or ','; the other one then groups thousands.
  std::optional<char> decimal = {};
  /// Labels are text even where they look like numbers.
  bool text_labels = false;
  /// Paths may pass through the zones of a TNTP network.
  bool through_zones = false;
  /// The column that says which way each edge goes, or "none".
  std::string direction = {};
  /// The attribute that names the vertices of GraphML, GML or Pajek; "id" for their ids.
  std::string names = {};
  /// Between blanks, "#word" at the start of a row is a label and not a comment.
  bool hash_labels = false;
  /// In a matrix, an integer type's largest value is a weight and not a missing edge.
  bool keep_largest = false;
  /// Columns or attributes to keep beside the weights; see `dataset::along`.
  std::vector<std::string> along = {};
  /// A weight w is a strength, and its edge has the length 1 / w. A strength of 0 is no edge.
  bool strengths = false;
  /// For a .npy file; as `options::threads`.
  int threads = 0;
};

} // namespace apsp::io
