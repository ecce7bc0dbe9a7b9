#pragma once

// The network files of Transportation Networks for Research: "<KEY> value" metadata, "~" comments,
// and a link a line, ended by ";". A comment above the links may name the columns.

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

/// Where a file has its columns: by its header, and where that does not say, in the usual order.
class tntp_header {
public:
  /// `lines` is at the end of the metadata.
  explicit tntp_header(line_reader lines) {
    std::vector<std::string_view> comments;
    while (lines.next_content("") && lines.text().starts_with('~'))
      comments.push_back(lines.text().substr(1));
    const std::size_t width = words_of(lines.text().substr(0, lines.text().find(';'))).size();
    for (std::string_view text : comments) {
      text = trim(text.substr(0, text.rfind(';')));
      std::vector<std::string> names;
      for (const char* gaps = text.find('\t') == std::string_view::npos ? " " : "\t";
           !text.empty();) {
        const std::string_view name = text.substr(0, text.find_first_of(gaps));
        names.emplace_back(trim(name));
        text = trim(text.substr(name.size()));
      }
      if (names.size() == width && width > 2 && !parse_number(names[0])) names_ = std::move(names);
    }
  }

  [[nodiscard]] std::string name(std::size_t c) const {
    const bool is_usual = c < tntp_columns.size() && (c >= names_.size() || means(names_[c], c));
    return is_usual ? std::string(tntp_columns[c]) : names_[c];
  }

  [[nodiscard]] std::size_t find(const place& at, const std::string& wanted, std::string_view flag,
                                 std::vector<std::string>& notes) const {
    const std::size_t width = names_.empty() ? tntp_columns.size() : names_.size();
    const auto usual = static_cast<std::size_t>(
        std::find_if(tntp_columns.begin() + 2, tntp_columns.end(),
                     [&](std::string_view n) { return plain_name(n) == plain_name(wanted); }) -
        tntp_columns.begin());
    std::string offered;
    std::optional<std::size_t> alike;
    for (std::size_t c = 2; c < width; ++c) {
      const std::string own = names_.empty() ? name(c) : names_[c];
      if (plain_name(own) == plain_name(wanted) || wanted == std::to_string(c + 1)) return c;
      if (means(own, usual) && (!alike || c == usual)) alike = c;
      offered += " " + name(c);
    }
    if (alike) return *alike;
    bool is_open = usual < std::min(width, tntp_columns.size());
    for (std::size_t c = 2; is_open && c < tntp_columns.size(); ++c)
      is_open = !means(name(usual), c);
    if (!is_open)
      at.fail("there is no column ", quote(wanted), "; ", flag, " takes one of:", offered);
    notes.push_back(message("no column is called ", quote(wanted), ", so ", quote(name(usual)),
                            " is taken, which is in its usual place; for another, say ", flag,
                            " with its name"));
    return usual;
  }

private:
  /// Whether a name is one of those in use for a usual column.
  static bool means(const std::string& name, std::size_t c) {
    constexpr std::array<std::string_view, tntp_columns.size()> others = {
        "",      "",     "cap",        "distance", "ftime fftt fft fftime freeflow",
        "alpha", "beta", "speedlimit", "",         "type"};
    const std::string plain = plain_name(name);
    return c < others.size() && !plain.empty() &&
           (plain == plain_name(tntp_columns[c]) || is_one_of(plain, others[c]));
  }

  std::vector<std::string> names_;
};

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
      lines.at().fail("expected TNTP metadata, '<KEY> value'",
                      found.counts.empty()
                          ? "; if this is a plain table, as a file of flows is, say --format edges"
                          : "");
    const std::string key = plain_name(lines.text().substr(0, close));
    if (key == "endofmetadata") return found;
    lines.keep(lines.text().substr(close + 1));
    if (is_one_of(key, "numberofnodes numberoflinks numberofzones firstthrunode"))
      found.counts[key] = lines.read_count("a count");
    if (key == "totalodflow") found.total_flow = lines.read_number("a total").real;
  }
}

/// The nodes' numbers: from 1 to `n`, or else `n` others, in ascending order.
inline std::vector<std::int64_t> tntp_ids(line_reader lines, std::size_t n) {
  std::vector<std::int64_t> ids;
  while (lines.next_content("~")) {
    lines.keep(lines.text().substr(0, lines.text().find(';')));
    for (int end = 0; end < 2; ++end)
      ids.push_back(parse_all<std::int64_t>(lines.word()).value_or(-1));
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
  std::map<std::string, std::size_t> counts = read_tntp_metadata(lines).counts;
  if (!counts.contains("numberofnodes") || !counts.contains("numberoflinks")) {
    lines.at().fail(
        "the metadata lack <NUMBER OF NODES> or <NUMBER OF LINKS>; is this a network file?");
  }
  const std::size_t n = counts["numberofnodes"];
  const std::size_t declared = counts["numberoflinks"];
  check_declared_size(lines.at(), n, declared);
  check_declared_size(lines.at(), n, file.content().size());
  std::vector<std::int64_t> ids = tntp_ids(lines, n);
  const auto ids_below = [&](std::size_t id) {
    return static_cast<std::size_t>(
        std::lower_bound(ids.begin(), ids.end(), static_cast<std::int64_t>(id)) - ids.begin());
  };
  const std::size_t first_through = counts["firstthrunode"];
  const std::size_t zones = first_through > 1 ? ids_below(first_through) : 0;
  if (first_through > 1 && ids_below(first_through - 1) == n)
    lines.at().fail("<FIRST THRU NODE> is ", first_through, ", but there are only ", n, " nodes");

  edge_collector found(io::format::tntp, options);
  const tntp_header header(lines);
  const bool is_chosen = !options.weight.empty() && found.wants_weights();
  const std::size_t column =
      found.wants_weights() ? header.find({&file}, is_chosen ? options.weight : "free_flow_time",
                                          "--weight", found.data.notes)
                            : 1;
  std::vector<std::size_t> along;
  std::size_t last = column;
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
  for (std::size_t c = 2; c <= last; ++c) names[c] = header.name(c);
  std::vector<number> fields(last + 1, number::of(1));
  std::size_t links = 0;
  for (; links <= declared && lines.next_content("~"); ++links) {
    lines.keep(lines.text().substr(0, lines.text().find(';')));
    const vertex u = read_end();
    const vertex v = read_end();
    for (std::size_t c = 2; c <= last; ++c) fields[c] = lines.read_number(names[c]);
    found.see_values([&](std::size_t k) { return fields[along[k]]; });
    found.add(lines.at(), u, v, fields[column]);
  }
  check_declared_count(lines.at(), "links", declared, links);
  return found.finish(file, io::vertex_names(std::move(ids)));
}

} // namespace apsp::detail
