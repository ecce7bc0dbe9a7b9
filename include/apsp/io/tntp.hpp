#pragma once

// The network files of Transportation Networks for Research: "<KEY> value" metadata, "~" comments,
// and a link a line, ended by ";". The columns come in a fixed order, whatever a file calls them.

#include <apsp/io/edge_collector.hpp>

#include <array>
#include <map>

namespace apsp::detail {

inline constexpr std::array<std::string_view, 10> tntp_columns = {
    "init_node", "term_node", "capacity", "length", "free_flow_time",
    "b",         "power",     "speed",    "toll",   "link_type"};

inline bool looks_like_tntp(const io::source& file) {
  line_reader lines(file);
  if (!lines.next_content("~") || !lines.text().starts_with('<')) return false;
  const std::string key = plain_name(lines.text().substr(0, lines.text().find('>')));
  return key.starts_with("numberof") || key == "firstthrunode";
}

inline std::size_t tntp_column(const place& at, const std::string& wanted, std::string_view flag) {
  std::string names;
  for (std::size_t c = 2; c < tntp_columns.size(); ++c) {
    if (plain_name(wanted) == plain_name(tntp_columns[c]) || wanted == std::to_string(c + 1))
      return c;
    names += message(" ", tntp_columns[c]);
  }
  at.fail("there is no column ", quote(wanted), "; ", flag, " takes one of:", names);
}

struct tntp_metadata {
  std::map<std::string, std::size_t> counts; ///< by plain name
  std::optional<double> total_flow;
};

inline tntp_metadata read_tntp_metadata(line_reader& lines) {
  tntp_metadata found;
  while (true) {
    if (!lines.next_content("~")) lines.at().fail("the file is cut short before <END OF METADATA>");
    const std::size_t close = lines.text().find('>');
    if (!lines.text().starts_with('<') || close == std::string_view::npos)
      lines.at().fail("expected TNTP metadata, '<KEY> value'");
    const std::string key = plain_name(lines.text().substr(0, close));
    if (key == "endofmetadata") return found;
    lines.keep(lines.text().substr(close + 1));
    if (is_one_of(key, "numberofnodes numberoflinks numberofzones firstthrunode"))
      found.counts[key] = lines.read_count("a count");
    if (key == "totalodflow") found.total_flow = lines.read_number("a total").real;
  }
}

inline io::dataset read_tntp(const io::source& file, const io::read_options& options) {
  line_reader lines(file);
  std::map<std::string, std::size_t> counts = read_tntp_metadata(lines).counts;
  if (!counts.contains("numberofnodes") || !counts.contains("numberoflinks")) {
    lines.at().fail(
        "the metadata lack <NUMBER OF NODES> or <NUMBER OF LINKS>; is this a network file?");
  }
  const std::size_t n = counts["numberofnodes"];
  const std::size_t declared = counts["numberoflinks"];
  const std::size_t zones = std::max<std::size_t>(counts["firstthrunode"], 1) - 1;
  check_declared_size(lines.at(), n, declared);
  if (zones > n)
    lines.at().fail("<FIRST THRU NODE> is ", zones + 1, ", but there are only ", n, " nodes");

  const bool is_chosen = !options.weight.empty() && lower_case(options.weight) != "none";
  const std::size_t column =
      tntp_column({&file}, is_chosen ? options.weight : "free_flow_time", "--weight");
  std::vector<std::size_t> along;
  std::size_t last = column;
  for (const std::string& wanted : options.along)
    last = std::max(last, along.emplace_back(tntp_column({&file}, wanted, "--along")));
  edge_collector found(io::format::tntp, options);
  found.data.weight_column = tntp_columns[column];
  found.data.declared_zones = counts.contains("numberofzones") ? counts["numberofzones"] : zones;
  found.data.zones = options.through_zones ? 0 : zones;
  if (found.data.zones > 0)
    found.data.notes.push_back(message("no path passes through the ",
                                       zones == 1 ? "one zone" : message(zones, " zones"),
                                       " (--through-zones allows it)"));
  if (found.wants_weights()) found.make_real();
  std::size_t links = 0;
  for (; links <= declared && lines.next_content("~"); ++links) {
    lines.keep(lines.text().substr(0, lines.text().find(';')));
    const vertex u = lines.read_vertex(n);
    const vertex v = lines.read_vertex(n);
    std::array<number, tntp_columns.size()> fields{};
    for (std::size_t c = 2; c <= last; ++c) fields[c] = lines.read_number(tntp_columns[c]);
    found.see_values([&](std::size_t k) { return fields[along[k]]; });
    found.add(lines.at(), u, v, fields[column]);
  }
  check_declared_count(lines.at(), "links", declared, links);
  return found.finish(file, {n, 1});
}

} // namespace apsp::detail
