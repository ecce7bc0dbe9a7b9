#pragma once

// The network files of Transportation Networks for Research: "<KEY> value" metadata, "~" comments,
// and a link a line, ended by ";". A comment above the links may name the columns.

#include <apsp/io/edge_collector.hpp>
#include <apsp/io/tntp_header.hpp>

#include <map>

namespace apsp::detail {

inline bool looks_like_tntp(const io::source& file) {
  line_reader lines(file);
  if (!lines.next_content("~") || !lines.text().starts_with('<')) return false;
  const std::string key = plain_name(lines.text().substr(0, lines.text().find('>')));
  return key.starts_with("numberof") || key == "firstthrunode";
}

struct tntp_metadata {
  std::map<std::string, std::size_t> counts; ///< by plain name
  std::optional<double> total_flow;
  std::string_view header;
};

inline tntp_metadata read_tntp_metadata(line_reader& lines) {
  tntp_metadata found;
  while (true) {
    if (!lines.next_content("~")) lines.at().fail("the file is cut short before <END OF METADATA>");
    const std::size_t close = lines.text().find('>');
    if (!lines.text().starts_with('<') || close == std::string_view::npos)
      lines.at().fail("expected TNTP metadata, '<KEY> value'",
                      found.counts.empty()
                          ? "; if this is a plain table, as a file of flows is, say --format edges"
                          : "");
    const std::string key = plain_name(lines.text().substr(0, close));
    if (key == "endofmetadata") return found;
    lines.keep(lines.text().substr(close + 1));
    if (is_one_of(key, "numberofnodes numberoflinks numberofzones firstthrunode"))
      found.counts[key] = lines.read_count("a count");
    if (key == "originalheader") found.header = lines.text();
    if (key == "totalodflow") found.total_flow = lines.read_number("a total").real;
  }
}

/// The nodes' numbers: from 1 to `n`, or else `n` others, in ascending order.
inline std::vector<std::int64_t> tntp_ids(line_reader lines, std::size_t n,
                                          std::array<std::size_t, 2> ends) {
  std::vector<std::int64_t> ids;
  while (lines.next_content("~")) {
    lines.keep(lines.text().substr(0, lines.text().find(';')));
    for (std::size_t c = 0; c <= std::max(ends[0], ends[1]); ++c) {
      const std::string_view word = lines.word();
      if (c == ends[0] || c == ends[1]) ids.push_back(parse_all<std::int64_t>(word).value_or(-1));
    }
  }
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  if (ids.size() == n && n > 0 && ids[0] >= 0) return ids;
  ids.resize(n);
  std::iota(ids.begin(), ids.end(), 1);
  return ids;
}

inline io::dataset read_tntp(const io::source& file, const io::read_options& options) {
  line_reader lines(file);
  tntp_metadata metadata = read_tntp_metadata(lines);
  std::map<std::string, std::size_t>& counts = metadata.counts;
  if (!counts.contains("numberofnodes") || !counts.contains("numberoflinks")) {
    lines.at().fail(
        "the metadata lack <NUMBER OF NODES> or <NUMBER OF LINKS>; is this a network file?");
  }
  const std::size_t n = counts["numberofnodes"];
  const std::size_t declared = counts["numberoflinks"];
  check_declared_size(lines.at(), n, declared);
  check_declared_size(lines.at(), n, file.content().size());
  const tntp_header header(lines, metadata.header);
  std::vector<std::int64_t> ids = tntp_ids(lines, n, header.ends);
  const auto ids_below = [&](std::size_t id) {
    return static_cast<std::size_t>(
        std::lower_bound(ids.begin(), ids.end(), static_cast<std::int64_t>(id)) - ids.begin());
  };
  const std::size_t first_through = counts["firstthrunode"];
  const std::size_t zones = first_through > 1 ? ids_below(first_through) : 0;
  if (first_through > 1 && ids_below(first_through - 1) == n)
    lines.at().fail("<FIRST THRU NODE> is ", first_through, ", but there are only ", n, " nodes");

  edge_collector found(io::format::tntp, options);
  const bool is_chosen = !options.weight.empty() && found.wants_weights();
  const std::size_t column =
      found.wants_weights() ? header.find({&file}, is_chosen ? options.weight : "free_flow_time",
                                          "--weight", found.data.notes)
                            : header.ends[0];
  std::vector<std::size_t> along;
  std::size_t last = std::max({column, header.ends[0], header.ends[1]});
  for (const std::string& wanted : options.along)
    last = std::max(last,
                    along.emplace_back(header.find({&file}, wanted, "--along", found.data.notes)));
  found.data.weight_column = header.name(column);
  found.data.declared_zones = counts.contains("numberofzones") ? counts["numberofzones"] : zones;
  found.data.zones = options.through_zones ? 0 : zones;
  if (found.data.zones > 0)
    found.data.notes.push_back(message("no path passes through the ",
                                       zones == 1 ? "one zone" : message(zones, " zones"),
                                       " (--through-zones allows it)"));
  if (found.wants_weights()) found.make_real();
  const bool are_consecutive =
      n == 0 || (ids[0] == 1 && ids.back() == static_cast<std::int64_t>(n));
  const auto read_end = [&] {
    return are_consecutive ? lines.read_vertex(n)
                           : static_cast<vertex>(ids_below(lines.read_count("a vertex number")));
  };
  std::vector<std::string> names(last + 1);
  for (std::size_t c = 0; c <= last; ++c) names[c] = header.name(c);
  std::vector<number> fields(last + 1, number::of(1));
  std::size_t links = 0;
  for (; links <= declared && lines.next_content("~"); ++links) {
    lines.keep(lines.text().substr(0, lines.text().find(';')));
    vertex u = 0, v = 0;
    for (std::size_t c = 0; c <= last; ++c) {
      if (c == header.ends[0] || c == header.ends[1]) {
        (c == header.ends[0] ? u : v) = read_end();
      } else {
        fields[c] = lines.read_number(names[c]);
      }
    }
    found.see_values([&](std::size_t k) { return fields[along[k]]; });
    found.add(lines.at(), u, v, fields[column]);
  }
  check_declared_count(lines.at(), "links", declared, links);
  return found.finish(file, io::vertex_names(std::move(ids)));
}

} // namespace apsp::detail
