#pragma once

// --limit, --nearest and --pairs: a list of pairs in the place of a table.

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

template <weight_type T>
totals<T> totals_of(T distance, on_negative_cycle cycles) {
  if (distance == infinity<T>) return {};
  return is_mark(distance, cycles) ? totals<T>{.marked = 1} : totals<T>{1, distance, distance};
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
      all.merge(totals_of(e.weight, r.negative_cycles));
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

/// A line for each pair, whose `column` has the text `value(pair)`.
inline void write_pairs(output_file& file, const io::vertex_names& names,
                        const io::pair_list& pairs, const std::string& column,
                        const std::function<std::string(std::size_t)>& value) {
  file.append("source,target," + csv_field(column) + "\n");
  for (std::size_t i = 0; i < pairs.sources.size(); ++i)
    file.append(csv_field(names[pairs.sources[i]]) + "," + csv_field(names[pairs.targets[i]]) +
                "," + value(i) + "\n");
}

/// Writes the answers, or puts a few into the report if there is no file for them.
template <weight_type T>
void report_pairs(const request& r, const io::vertex_names& names, const io::pair_list& pairs,
                  const pair_table<T>& answers, output_set& files, report& found) {
  const auto distance = [&](std::size_t i) {
    return number_text(answers.distances[i], r.negative_cycles);
  };
  for (output_file& file : files.distances) write_pairs(file, names, pairs, "distance", distance);
  for (std::size_t k = 0; k < files.sums.size(); ++k)
    write_pairs(files.sums[k], names, pairs, r.reading.along[k],
                [&](std::size_t i) { return number_text(answers.sums[k][i]); });
  const bool shows = r.written_files().empty() && pairs.sources.size() <= report::most_shown;
  if (shows) found.table.push_back({"source", "target", "distance"});
  totals<T> all;
  found.asked_pairs = 0;
  for (std::size_t i = 0; i < pairs.sources.size(); ++i) {
    if (shows)
      found.table.push_back({names[pairs.sources[i]], names[pairs.targets[i]], distance(i)});
    if (pairs.sources[i] == pairs.targets[i]) continue;
    ++found.asked_pairs;
    all.merge(totals_of(answers.distances[i], r.negative_cycles));
  }
  found.set_totals(all);
}

} // namespace apsp::cli
