#pragma once

// All the readings of a table. reading.hpp has the rule that chooses among them.

#include <apsp/io/list_readings.hpp>
#include <apsp/io/matrix_readings.hpp>
#include <apsp/io/triangle.hpp>

namespace apsp::detail {

inline io::dataset read_rectangle(const table& t, const io::read_options& options,
                                  bool is_called_sif) {
  refuse_units(t, options);
  const reading matrix = as_matrix(t, options);
  if (matrix.how == fit::better) return matrix.read();
  // Counts on lines of their own can be nothing else.
  const auto read_edges = [&] {
    if (!t.counts().empty()) return list_counts(t, options).read();
    refuse_relations(t, options, is_called_sif);
    return edge_list_reader(t, options, {}).read();
  };
  const reading edges{.what = "a plain list of edges", .read = read_edges};
  if (!t.counts().empty()) return read_best(t.first_place(), edges, {matrix});
  return read_best(t.first_place(), edges,
                   {matrix, after_counts(t, options), after_row_ids(t, options)});
}

inline io::dataset read_table(const io::source& file, const io::read_options& options,
                              std::string_view extension) {
  // No other reading fits rows that all differ in length.
  if (options.format != io::format::edge_list) {
    if (const std::optional<triangle> half = triangle::of(file)) return half->read(options);
  }
  std::optional<table> t;
  try {
    t.emplace(file, options);
  } catch (const io::read_error&) {
    if (extension != ".sif") throw;
    place{&file}.fail(
        "this is SIF with any number of targets a line, which is not read; convert it with\n"
        "  awk '{for (i = 3; i <= NF; i++) print $1, $i}' FILE > graph.txt");
  }
  io::dataset data = read_rectangle(*t, options, extension == ".sif");
  data.notes.insert(data.notes.begin(), t->notes().begin(), t->notes().end());
  return data;
}

} // namespace apsp::detail
