#pragma once

#include <apsp/core/compiler.hpp>

#include <string>
#include <vector>

namespace apsp::io {

/// Origins and destinations, as vertices.
struct pair_list {
  std::vector<std::size_t> sources;
  std::vector<std::size_t> targets;
  /// Of demand: the name of each class, and its amount for each pair.
  std::vector<std::string> classes = {};
  std::vector<std::vector<double>> amounts = {};
  /// What else a user should know about the reading.
  std::vector<std::string> notes = {};
};

} // namespace apsp::io
