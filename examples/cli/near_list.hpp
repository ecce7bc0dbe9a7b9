#pragma once

// --limit and --nearest: a list of pairs in the place of a table.

#include "input.hpp"
#include "output_set.hpp"
#include "progress_bar.hpp"
#include "report.hpp"

#include <cmath>

namespace apsp::cli {

template <weight_type T>
T as_limit(io::number limit) {
  using range = std::numeric_limits<T>;
  const long double exact = limit.integer ? static_cast<long double>(*limit.integer) : limit.real;
  if (exact >= range::max()) return infinity<T>;
  return static_cast<T>(
      std::max<long double>(std::integral<T> ? std::floor(exact) : exact, range::lowest()));
}

/// Writes the pairs as they come, and adds the time of that to `writing`. Returns their totals.
template <weight_type T>
totals<T> list_near_pairs(const request& r, const io::vertex_names& names, const selection& chosen,
                          row_solver<T>& solver, output_set& files, double& writing) {
  totals<T> all;
  std::vector<std::string> fields(files.distances.empty() ? 0 : names.size());
  for (std::size_t v = 0; v < fields.size(); ++v) fields[v] = csv_field(names[v]) + ",";
  for (output_file& file : files.distances) file.append("source,target,distance\n");
  std::string line;
  const auto write = [&](std::span<const edge<T>> pairs) {
    const stopwatch watch;
    for (const edge<T>& e : pairs) {
      all.merge(is_mark(e.weight, r.negative_cycles) ? totals<T>{.marked = 1}
                                                     : totals<T>{1, e.weight, e.weight});
      if (fields.empty()) continue;
      append_number(line.assign(fields[e.from]).append(fields[e.to]), e.weight, r.negative_cycles);
      line += '\n';
      for (output_file& file : files.distances) file.append(line);
    }
    writing += watch.seconds();
  };
  const T limit = r.limit ? as_limit<T>(io::parse_number(*r.limit).value()) : infinity<T>;
  r.nearest > 0 ? solver.nearest(r.nearest, chosen.sources, chosen.targets, limit, write)
                : solver.within(limit, chosen.sources, write);
  return all;
}

} // namespace apsp::cli
