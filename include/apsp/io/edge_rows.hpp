#pragma once

// From a row of an edge list, whose ends are known, to its edges: their weights and directions.

#include <apsp/io/attributes.hpp>
#include <apsp/io/edge_columns.hpp>
#include <apsp/io/python_dict.hpp>

namespace apsp::detail {

class edge_rows {
public:
  edge_rows(const table& t, const edge_columns& columns, const io::read_options& options,
            edge_collector& found)
      : columns_(columns), found_(found), numbers_(t.rows_from(0).delimiter(), options),
        directions_(columns.direction ? columns.name(*columns.direction) : "") {
    if (columns.weight) found.data.weight_column = columns.name(*columns.weight);
    found.may_list_both_ways =
        columns.direction && plain_name(columns.name(*columns.direction)).ends_with("way");
    if (columns.costs)
      cost_names_ = {columns.name(columns.costs->forward), columns.name(columns.costs->reverse)};
    if (columns.dict && (found.wants_weights() || !options.along.empty())) choose_keys(t, options);
  }

  /// Whether a row is just two ends and any weight, in that order.
  [[nodiscard]] bool are_plain(std::size_t width) const {
    return columns_.source == 0 && columns_.target == 1 && columns_.weight.value_or(2) == 2 &&
           width == (columns_.weight ? 3 : 2) && columns_.along.empty();
  }

  void add_plain(const place& at, vertex u, vertex v, std::string_view weight) {
    found_.add(at, u, v, parse(at, weight, found_.data.weight_column));
  }

  void add(const place& at, vertex u, vertex v, std::span<const std::string_view> fields) {
    if (columns_.costs) return add_by_costs(at, u, v, fields);
    if (columns_.has_sides) return add_by_sides(at, u, v, fields);
    const number w = weight_of(at, fields);
    see_values(at, fields, false);
    if (!columns_.direction) return found_.add(at, u, v, w);
    const way goes = directions_(at, fields[*columns_.direction]);
    if (goes == way::backward) std::swap(u, v);
    found_.add(at, u, v, w, goes == way::both);
  }

  /// Call after the last row.
  void finish() const { numbers_.check(); }

private:
  number parse(const place& at, std::string_view field, std::string_view column) {
    const std::optional<number> w = numbers_.parse(at, field);
    return w ? *w : missing(at, field, column);
  }

  /// An empty cell or R's NA is NaN, if that means no edge.
  [[gnu::cold]] number missing(const place& at, std::string_view field,
                               std::string_view column) const {

    const number nan{std::numeric_limits<double>::quiet_NaN()};
    if (is_missing(field) && found_.is_no_edge(nan)) return nan;
    at.fail("expected a weight in ", quote(column), ", but ",
            field.empty() ? "it is empty" : "found " + quote(field),
            "; --weight chooses another column, or none",
            is_missing(field) ? "; if that means no edge, say --no-edge nan" : "");
  }

  number weight_of(const place& at, std::span<const std::string_view> fields) {
    if (columns_.weight) return parse(at, fields[*columns_.weight], found_.data.weight_column);
    number w = number::of(1); // as NetworkX has it for an edge without one
    if (found_.data.weight_column.empty()) return w;
    for_each_entry(at, fields[*columns_.dict], [&](std::string_view key, std::string_view value) {
      if (key != found_.data.weight_column) return;
      const std::optional<number> given = python_number(value);
      if (!given) at.fail("expected a weight in ", quote(key), ", but found ", quote(value));
      w = *given;
    });
    return w;
  }

  void see_values(const place& at, std::span<const std::string_view> fields, bool is_way_back) {
    found_.see_values([&](std::size_t k) {
      if (!columns_.dict)
        return numbers_.parse(
            at, fields[is_way_back ? columns_.along[k].reverse : columns_.along[k].forward]);
      std::optional<number> found;
      for_each_entry(at, fields[*columns_.dict], [&](std::string_view key, std::string_view value) {
        if (key == along_keys_[k]) found = python_number(value);
      });
      return found;
    });
  }

  /// The signs of the costs say which ways are open, whichever column gives the weights.
  void add_by_costs(const place& at, vertex u, vertex v, std::span<const std::string_view> fields) {
    const std::size_t forward = columns_.costs->forward;
    const std::size_t reverse = columns_.costs->reverse;
    const auto if_open = [&](std::size_t column) -> std::optional<number> {
      if (column == reverse && fields[column].empty()) return {};
      const number cost = parse(at, fields[column], cost_names_[column == reverse ? 1 : 0]);
      if (cost.real < 0) return {};
      return columns_.weight == columns_.costs->forward ? cost : weight_of(at, fields);
    };
    const std::optional<number> there = if_open(forward);
    const std::optional<number> back = if_open(reverse);
    see_values(at, fields, false);
    if (there || !back) found_.add(at, u, v, there.value_or(number{infinity<double>}));
    see_values(at, fields, true);
    if (back) there ? found_.add_return(at, v, u, *back) : found_.add(at, v, u, *back);
  }

  /// Without a column of directions, a way is closed where its weight is missing.
  void add_by_sides(const place& at, vertex u, vertex v, std::span<const std::string_view> fields) {
    const way goes = columns_.direction ? directions_(at, fields[*columns_.direction]) : way::both;
    bool is_counted = false;
    for (const bool is_back : {false, true}) {
      const std::optional<std::size_t> column = is_back ? columns_.weight_back : columns_.weight;
      if (goes == (is_back ? way::forward : way::backward) ||
          (!columns_.direction && column && is_gap(fields[*column])))
        continue;
      const number w =
          column ? parse(at, fields[*column], columns_.name(*column)) : weight_of(at, fields);
      if (is_back) std::swap(u, v);
      see_values(at, fields, is_back);
      std::exchange(is_counted, true) ? found_.add_return(at, u, v, w) : found_.add(at, u, v, w);
    }
  }

  /// Among the keys of all rows.
  void choose_keys(const table& t, io::read_options options) {
    edge_attributes attributes;
    std::map<std::string, std::size_t, std::less<>> uses;
    std::size_t rows = 0;
    for (record_reader records = t.rows_from(columns_.has_header ? 1 : 0); records.next(); ++rows) {
      t.check_width(records);
      for_each_entry(records.at(), records.fields()[*columns_.dict],
                     [&](std::string_view key, std::string_view value) {
                       attributes.see(key, python_number(value).has_value());
                       ++uses[std::string(key)];
                     });
    }
    along_keys_ = attributes.find_along({&t.file()}, options);
    if (!found_.wants_weights()) return;
    if (parse_all<std::size_t>(options.weight) || columns_.has_names()) options.weight.clear();
    const std::string& key = found_.data.weight_column =
        attributes.choose_weight({&t.file()}, options, found_.data.notes);
    if (!key.empty() && uses[key] < rows)
      found_.data.notes.push_back(
          message("edges that have no ", quote(key), " and so weigh 1: ", rows - uses[key]));
  }

  const edge_columns& columns_;
  edge_collector& found_;
  table_numbers numbers_;
  direction_reader directions_;
  std::array<std::string, 2> cost_names_;
  std::vector<std::string> along_keys_;
};

} // namespace apsp::detail
