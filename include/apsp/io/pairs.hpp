#pragma once

// A table of origins and destinations, which are vertices of a graph that has been read.

#include <apsp/io/edge_columns.hpp>
#include <apsp/io/pair_list.hpp>

namespace apsp {
namespace detail {

/// The vertex of each label, as the graph's reader would have taken it or the tool written it.
inline std::vector<std::optional<std::size_t>> find_labels(const io::vertex_names& names, std::vector<std::string> labels) {
  std::vector<std::optional<std::size_t>> found = names.find(labels);
  if (std::ranges::all_of(found, &std::optional<std::size_t>::has_value)) return found;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::optional<std::int64_t> id = as_id(labels[i]);
    if (!found[i]) labels[i] = id ? std::to_string(*id) : labels[i].substr(labels[i].starts_with('\'') ? 1 : 0);
  }
  return names.find(labels);
}

/// A table whose rows name vertices, with what the graph shows of its dialect and its header.
class pair_rows {
public:
  pair_rows(const io::source& file, const io::vertex_names& names, const io::read_options& given)
      : names_(names), options_(options_for(names, given)), rows_(file, options_) {}

 [[nodiscard]] const table& rows() const noexcept { return rows_; }

  /// Words that name no vertex are a header.
  [[nodiscard]] edge_columns columns() const {
    io::read_options options = options_;
    const std::vector<std::string>& first = rows_.first_row();
    if (std::ranges::none_of(first, table_numbers::could_be_number) &&
        std::ranges::none_of(find_labels(names_, first), &std::optional<std::size_t>::has_value))
      options.header = options.header.value_or(true);
    return {rows_, options, false, {"--origin", "--destination"}};
  }

  /// Calls `visit` with each row too.
  io::pair_list read(const edge_columns& chosen, function_ref<void(const record_reader&)> visit) const {
    std::vector<std::string> labels;
    std::vector<std::size_t> lines;
    for (record_reader records = rows_.rows_from(chosen.has_header ? 1 : 0); records.next();) {
      rows_.check_width(records);
      for (const std::size_t end : {chosen.source, chosen.target}) labels.emplace_back(records.fields()[end]);
      lines.push_back(records.at().line);
      visit(records);
    }
    if (!rows_.counts().empty() && rows_.counts().back() != lines.size())
      rows_.counts_place().fail("this is neither a pair nor the number of pairs, which is ", lines.size());
    io::pair_list pairs{{}, {}, rows_.notes()};
    const std::vector<std::optional<std::size_t>> found = find_labels(names_, labels);
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (!found[i]) place{&rows_.file(), lines[i / 2]}.fail("the graph has no vertex ", quote(labels[i]));
      (i % 2 == 0 ? pairs.sources : pairs.targets).push_back(found[i].value_or(0));
    }
    return pairs;
  }

private:
  static io::read_options options_for(const io::vertex_names& names, const io::read_options& given) {
    io::read_options options{.source = given.source, .target = given.target, .weight = "none", .header = given.header, .decimal = given.decimal, .direction = "none"};
    for (std::size_t v = 0; v < names.size() && !options.hash_labels; ++v) options.hash_labels = names[v].starts_with('#');
    return options; }

 const io::vertex_names& names_; io::read_options options_; table rows_; };

} // namespace detail

namespace io {

/// The rows of a table, in their order. Of the options, `source`, `target` and `header` count.
[[nodiscard]] inline pair_list read_pairs(const source& file, const vertex_names& names, const read_options& options = {}) {
  const detail::pair_rows table(file, names, options);
  return table.read(table.columns(), [](const detail::record_reader& /*row*/) {});
}

} // namespace io
} // namespace apsp
