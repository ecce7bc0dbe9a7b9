#pragma once

// For those who hold a table of edges in memory: which of its columns a file's reader would take.

#include <apsp/io/edge_columns.hpp>

namespace apsp::io {

/// Columns count from 0.
struct column_choice {
  /// By the usual names, and not by their places.
  bool has_named_ends = false;
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight = {};
  std::vector<std::size_t> along = {};
  /// Those that say which way an edge goes, or have its figures for the way back. Without any, each
  /// row is one directed edge.
  std::vector<std::size_t> ways = {};
  std::vector<std::string> notes = {};
};

/// From the table's first rows, as text.
[[nodiscard]] inline column_choice choose_columns(const source& first_rows,
                                                  const read_options& options = {}) {
  const detail::table t(first_rows, options);
  const detail::edge_columns columns(t, options, false);
  column_choice chosen{detail::names_edge_ends(t.first_row()), columns.source, columns.target,
                       columns.weight};
  for (const auto both : columns.along) chosen.along.push_back(both.forward);
  chosen.ways = columns.way_columns();
  chosen.notes = columns.notes();
  return chosen;
}

} // namespace apsp::io
