#pragma once

// What people call the columns of an edge list, as `plain_name` has it.

#include <apsp/io/text.hpp>

namespace apsp::detail {

inline constexpr std::string_view source_names =
    "source src from u origin orig start tail sender parent node1 nodea id1 vertex1 v1 sourceid "
    "sourcenode srcid fromid fromnode fromnodeid "
    "startid startnode originid initnode anode "
    "station1 stop1 city1 gene1 protein1";
inline constexpr std::string_view target_names =
    "target tgt dst dest to v destination end head sink receiver child node2 nodeb id2 vertex2 v2 "
    "targetid targetnode dstid toid tonode tonodeid "
    "endid endnode destinationid termnode bnode "
    "station2 stop2 city2 gene2 protein2";
inline constexpr std::string_view weight_names =
    "weight weights w wt cost distance dist length len value time traveltime duration";
inline constexpr std::string_view never_weights =
    "id edgeid linkid suid key index timestamp date year type label directed direction dir dirflag "
    "oneway";
inline constexpr std::string_view closure_names =
    "closed isclosed blocked disabled active isactive enabled open isopen inservice passable "
    "status";
inline constexpr std::string_view multiplicity_names = "count counts freq frequency multiplicity";

/// Whether a row has the usual names for both ends of an edge.
template <class Text>
bool names_edge_ends(const std::vector<Text>& row) {
  const auto has = [&](std::string_view names) {
    return std::any_of(row.begin(), row.end(),
                       [&](const Text& f) { return is_one_of(plain_name(f), names); });
  };
  return has(source_names) && has(target_names);
}

/// The header 0, 1, 2, ... that pandas writes for unnamed columns, or the same from 1.
inline bool counts_up(const std::vector<std::string>& row) {
  for (std::size_t c = 0; c < row.size(); ++c) {
    if (row[c] != std::to_string(row[0] == "0" ? c : c + 1)) return false;
  }
  return true;
}

} // namespace apsp::detail
