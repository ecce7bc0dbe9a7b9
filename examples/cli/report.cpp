#include "report.hpp"

#include "output_path.hpp"

#include <nlohmann/json.hpp>

#include <cmath>
#include <cstdio>

namespace apsp::cli {
namespace {

using json = nlohmann::ordered_json;

json number_of(const std::string& text) {
  return text.ends_with("inf") ? json() : json::parse(text);
}

/// What in the answer hints that the edges were meant to go both ways; empty if nothing does.
std::string_view sign_of_one_way(const request& r, const report& found) {
  if (r.command == command::path) return found.path_length == "inf" ? ", and there is no path" : "";
  if (r.command == command::betweenness) return ", so paths take each one way only";
  const bool has_few_paths =
      r.command == command::loads
          ? 2 * found.unserved_demand > found.demand
          : !r.limit && r.nearest == 0 && found.asked_pairs > 0 &&
                2 * (found.reachable_pairs + found.marked_pairs) <= found.asked_pairs;
  return has_few_paths ? ", and half of the pairs or more have no path" : "";
}

/// The reader's, and one that takes the answer: a list that has each pair once, and so few paths.
std::vector<std::string> notes_on(const request& r, const io::dataset& data, const report& found) {
  std::vector<std::string> notes = data.notes;
  const std::string_view sign = sign_of_one_way(r, found);
  if (data.format != io::format::edge_list || !data.directed || data.edges < 3 || sign.empty())
    return notes;
  io::dataset both_ways = data;
  both_ways.directed = false;
  const std::size_t reversed = both_ways.parallel_edges() - found.parallel_edges;
  if (10 * reversed <= data.edges) {
    notes.push_back(text_of(reversed == 0 ? "no edge is" : "hardly any edge is",
                            " listed in both directions", sign,
                            "; if edges go both ways, say --undirected"));
  }
  return notes;
}

json as_json(const plan& made) {
  json estimates = json::array();
  for (const plan::candidate& c : made.candidates)
    estimates.push_back({{"method", c.method}, {"seconds", c.seconds}, {"note", c.note}});
  return {{"method", made.method}, {"reason", made.reason}, {"candidates", estimates}};
}

std::string as_json(const request& r, const io::dataset& data, const report& found) {
  json object;
  object["vertices"] = data.vertices();
  object["edges"] = data.edges;
  object["format"] = to_string(data.format);
  object["directed"] = data.directed;
  object["weight"] = data.weight_column.empty() ? json() : json(data.weight_column);
  object["parallel_edges"] = found.parallel_edges;
  object["notes"] = notes_on(r, data, found);
  object["method"] = found.run.method;
  object["type"] = found.type;
  object["isa"] = to_string(found.run.isa);
  object["threads"] = found.run.threads;
  if (!found.device.empty()) object["device"] = found.device;
  if (found.ranks > 0) {
    object["ranks"] = found.ranks;
    object["bytes_sent"] = found.bytes_sent;
  }
  if (found.plan) object["plan"] = as_json(*found.plan);
  object["streamed"] = found.streamed;
  if (r.command == command::path) {
    object["distance"] = number_of(found.path_length);
    object["path"] = found.path;
  } else if (r.command == command::loads) {
    object["demand"] = found.demand;
    object["unserved_demand"] = found.unserved_demand;
    object["unserved_pairs"] = found.unserved_pairs;
  } else if (!r.finds_flows()) {
    object["reachable_pairs"] = found.reachable_pairs;
    object["distance_sum"] = number_of(found.distance_sum);
    object["diameter"] = number_of(found.diameter);
    object["mean_distance"] = found.mean_distance;
  }
  if (r.command == command::stats) {
    object["radius"] = number_of(found.radius);
    object["global_efficiency"] = found.global_efficiency;
  }
  if (r.negative_cycles == on_negative_cycle::mark && !r.finds_flows())
    object["marked_pairs"] = found.marked_pairs;
  if (r.verify) object["verified"] = true;
  object["seconds"]["read"] = found.read_seconds;
  object["seconds"]["solve"] = found.solve_seconds;
  object["seconds"]["write"] = found.write_seconds;
  return object.dump(2, ' ', false, json::error_handler_t::replace) + "\n";
}

std::string counted(std::uint64_t count, std::string_view one, std::string_view many) {
  return text_of(count, " ", count == 1 ? one : many);
}

std::string seconds_text(double seconds) {
  return text_of(std::round(seconds * 1000) / 1000, " s");
}

/// Right-aligned columns.
std::string as_table(const std::vector<std::vector<std::string>>& rows) {
  const auto length = [](const std::string& cell) {
    return static_cast<std::size_t>(std::count_if(
        cell.begin(), cell.end(), [](unsigned char c) { return (c & 0xc0U) != 0x80; }));
  };
  std::vector<std::size_t> widths(rows.empty() ? 0 : rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) widths[c] = std::max(widths[c], length(row[c]));
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c)
      text += std::string(2 + widths[c] - length(row[c]), ' ') + printable(row[c]);
    text += '\n';
  }
  return text;
}

std::string reading_lines(const request& r, const io::dataset& data, const report& found) {
  std::string text =
      text_of("graph     ", counted(data.vertices(), "vertex", "vertices"), ", ",
              counted(data.edges, "edge", "edges"), "\nread as   ", to_string(data.format), ", ",
              data.directed ? "directed" : "undirected", ", ",
              data.weight_column.empty() ? "every weight 1"
                                         : "weights from " + in_quotes(data.weight_column),
              ", ", counted(found.parallel_edges, "parallel edge", "parallel edges"),
              r.finds_flows() ? "\n" : " merged\n");
  for (const std::string& note : notes_on(r, data, found))
    text += text_of("          ", printable(note), "\n");
  return text;
}

std::string path_lines(const request& r, const report& found) {
  if (found.path_length == "-inf")
    return "distance  -inf\npath      none is shortest, since a negative cycle is on the way\n";
  if (found.path.empty())
    return text_of("path      none from ", printable(r.sources[0]), " to ", printable(r.targets[0]),
                   "\n");
  std::string text = text_of("distance  ", found.path_length, " over ",
                             counted(found.path.size() - 1, "edge", "edges"), "\npath      ");
  for (const auto& stop : found.path)
    text += (&stop == &found.path.front() ? "" : " -> ") + printable(stop);
  return text + "\n";
}

std::string as_summary(const request& r, const io::dataset& data, const report& found) {
  std::string text = reading_lines(r, data, found);
  text += text_of("method    ", found.run.method, " (", found.type, ", ", to_string(found.run.isa),
                  ", ", found.ranks > 0 ? text_of(found.ranks, " x ") : "",
                  counted(found.run.threads, "thread", "threads"),
                  found.streamed ? ", streamed" : "", ")\n");
  std::istringstream lines(found.plan ? to_string(*found.plan) : "");
  for (std::string line; std::getline(lines, line);)
    text += text_of(line.starts_with(' ') ? "        " : "plan      ", line, "\n");
  if (!found.device.empty()) text += text_of("device    ", found.device, "\n");
  if (r.command == command::path) {
    text += path_lines(r, found);
  } else if (r.command == command::loads) {
    text += text_of("demand    ", rounded_text(found.demand, 10),
                    found.unserved_pairs == 0
                        ? ", all on the network"
                        : text_of(", of which ", rounded_text(found.unserved_demand, 10),
                                  " has no path and is on no edge (",
                                  counted(found.unserved_pairs, "pair", "pairs"), ")"),
                    "\n");
  } else if (!r.finds_flows()) {
    text +=
        text_of("pairs     ", found.reachable_pairs,
                r.nearest > 0 ? " among the nearest"
                : r.limit     ? " within the limit"
                              : " with a path",
                found.marked_pairs > 0
                    ? text_of(", and ", found.marked_pairs, " at -inf, by way of a negative cycle")
                    : "",
                "\ndistance  sum ", found.rounded_sum, ", mean ",
                rounded_text(found.mean_distance, found.type == "f32" ? 6 : 7),
                r.command == command::stats ? ", diameter " : ", greatest ", found.diameter, "\n");
  }
  if (r.command == command::stats)
    text += text_of("network   radius ", found.radius, ", global efficiency ",
                    rounded_text(found.global_efficiency, 6), "\n");
  if (!found.most_central.empty())
    text += text_of("central   ", printable(found.most_central), "\n");
  if (!found.busiest_edge.empty())
    text += text_of("busiest   ", printable(found.busiest_edge), "\n");
  if (r.verify) text += "verified  yes\n";
  for (const std::string& path : r.written_files()) text += text_of("wrote     ", path, "\n");
  text += text_of("time      read ", seconds_text(found.read_seconds), ", solve ",
                  seconds_text(found.solve_seconds), ", write ", seconds_text(found.write_seconds),
                  "\n");
  return text + as_table(found.table);
}

std::string cycle_text(const negative_cycle& found, const io::vertex_names& names) {
  std::string text = text_of("negative cycle of weight ", found.weight(), ": ");
  for (const std::size_t v : found.cycle()) text += names[v] + " -> ";
  return printable(text + names[found.cycle().front()]);
}

std::string overflow_text(const overflow& found, const io::vertex_names& names) {
  if (found.pair().empty() || names.size() == 0) return found.what();

  return printable(text_of("the distance from ", names[found.pair()[0]], " to ",
                           names[found.pair()[1]], " ", found.remedy()));
}

} // namespace

std::string report::sum_text(exact_sum sum) {
  std::string digits;
  for (exact_sum rest = sum < 0 ? -sum : sum; rest > 0 || digits.empty(); rest /= 10)
    digits.insert(0, 1, static_cast<char>('0' + rest % 10));
  return sum < 0 ? "-" + digits : digits;
}

void print_report(const request& r, const io::dataset& data, const report& found) {
  const std::string text = r.json ? as_json(r, data, found) : as_summary(r, data, found);
  std::vector<std::string> tables = r.written_files();
  std::erase(tables, r.labels);
  if (std::ranges::any_of(tables, is_standard_output)) {
    static_cast<void>(std::fputs(text.c_str(), stderr));
  } else {
    print(text);
  }
}

exit_status explain(const std::exception_ptr& fault, const io::dataset& data, bool quiet) {
  const auto say = [quiet](const std::string& text, exit_status status) {
    if (!quiet) static_cast<void>(std::fprintf(stderr, "apsp: %s\n", text.c_str()));
    return status;
  };
  try {
    std::rethrow_exception(fault);
  } catch (const negative_cycle& found) {
    return say(cycle_text(found, data.names), has_negative_cycle);
  } catch (const usage_error& e) {
    return say(e.what(), bad_usage);
  } catch (const overflow& e) {
    return say(overflow_text(e, data.names) + " (--type)", failure);
  } catch (const out_of_memory& e) {
    using cause = out_of_memory::cause;
    const char* const hint =
        e.why() == cause::budget ? " (--memory)"
        : e.why() == cause::matrix
            ? "\nWith --method auto, rows are streamed when the matrix does not fit."
            : "";
    return say(text_of(e.what(), hint), failure);
  } catch (const std::bad_alloc&) {
    return say("out of memory", failure);
  } catch (const std::exception& e) {
    return say(e.what(), failure);
  }
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw error("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

} // namespace apsp::cli
