#pragma once

#include <string>
#include <vector>

namespace apsp::io {

/// Origins and destinations, as vertices.
struct pair_list {
  std::vector<std::size_t> sources;
  std::vector<std::size_t> targets;
  /// What else a user should know about the reading.
  std::vector<std::string> notes;
};

} // namespace apsp::io
