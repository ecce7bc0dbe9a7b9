#pragma once

// A table of origins and destinations, which are vertices of a graph that has been read.

#include <apsp/io/edge_columns.hpp>
#include <apsp/io/pair_list.hpp>

namespace apsp {
namespace detail {

/// The vertex of each label, as the graph's reader would have taken it or the tool written it.
inline std::vector<std::optional<std::size_t>> find_labels(const io::vertex_names& names,
                                                           std::vector<std::string> labels) {
  const std::vector<std::optional<std::size_t>> found = names.find(labels);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::optional<std::int64_t> id = as_id(labels[i]);
    if (!found[i])
      labels[i] = id ? std::to_string(*id) : labels[i].substr(labels[i].starts_with('\'') ? 1 : 0);
  }
  return names.find(labels);
}

inline std::size_t count_vertices(const io::vertex_names& names,
                                  const std::vector<std::string>& labels) {
  return static_cast<std::size_t>(
      std::ranges::count_if(find_labels(names, labels), [](auto v) { return v.has_value(); }));
}

/// Numbers labels as they come, and looks them all up at the end.
class pair_collector {
public:
  io::pair_list pairs;

  vertex number_of(const place& at, std::string_view label) {
    const vertex number = labels_.add(label);
    if (number == places_.size()) places_.push_back(at);
    return number;
  }

  void add(vertex source, vertex target) {
    pairs.sources.push_back(source);
    pairs.targets.push_back(target);
  }

  io::pair_list finish(const io::vertex_names& names) {
    std::vector<std::string> labels(labels_.size());
    for (std::size_t i = 0; i < labels.size(); ++i) labels[i] = labels_[i];
    const std::vector<std::optional<std::size_t>> found = find_labels(names, labels);
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (!found[i]) places_[i].fail("the graph has no vertex ", quote(labels[i]));
    }
    for (std::vector<std::size_t>* const ends : {&pairs.sources, &pairs.targets}) {
      for (std::size_t& end : *ends) end = found[end].value_or(0);
    }
    return std::move(pairs);
  }

private:
  label_index labels_;
  std::vector<place> places_; // where each was first seen
};

/// Those of the options that a table of pairs takes, and what the graph shows of its dialect.
inline io::read_options options_for_pairs(const io::vertex_names& names,
                                          const io::read_options& given) {
  io::read_options options{.source = given.source,
                           .target = given.target,
                           .weight = "none",
                           .header = given.header,
                           .decimal = given.decimal,
                           .direction = "none",
                           .along = given.along};
  for (std::size_t v = 0; v < names.size() && !options.hash_labels; ++v)
    options.hash_labels = names[v].starts_with('#');
  return options;
}

/// Words that name no vertex are a header.
inline edge_columns pair_columns(const table& t, const io::vertex_names& names,
                                 io::read_options options) {
  if (std::ranges::none_of(t.first_row(), table_numbers::could_be_number) &&
      count_vertices(names, t.first_row()) == 0)
    options.header = options.header.value_or(true);
  return {t, options, false, {"--origin", "--destination"}};
}

/// Adds the pair of each row, and shows the row to `visit`.
inline void collect_pairs(const table& t, const edge_columns& columns, pair_collector& found,
                          function_ref<void(const record_reader&)> visit) {
  for (record_reader records = t.rows_from(columns.has_header ? 1 : 0); records.next();) {
    t.check_width(records);
    const vertex source = found.number_of(records.at(), records.fields()[columns.source]);
    found.add(source, found.number_of(records.at(), records.fields()[columns.target]));
    visit(records);
  }
  const std::size_t count = found.pairs.sources.size();
  if (!t.counts().empty() && t.counts().back() != count)
    t.counts_place().fail("this is neither a pair nor the number of pairs, which is ", count);
  found.pairs.notes = t.notes();
}

} // namespace detail

namespace io {

/// The rows of a table, in their order. Of the options, `source`, `target` and `header` count.
[[nodiscard]] inline pair_list read_pairs(const source& file, const vertex_names& names,
                                          const read_options& given = {}) {
  const read_options options = detail::options_for_pairs(names, given);
  const detail::table t(file, options);
  detail::pair_collector found;
  detail::collect_pairs(t, detail::pair_columns(t, names, options), found,
                        [](const detail::record_reader& /*row*/) {});
  return found.finish(names);
}

} // namespace io
} // namespace apsp
