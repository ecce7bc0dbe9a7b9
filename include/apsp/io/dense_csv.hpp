#pragma once

// A dense matrix as delimited text, with labels above it, beside it, both or neither. An empty
// cell, a dash or infinity is a missing edge.

#include <apsp/io/edge_collector.hpp>
#include <apsp/io/table.hpp>

#include <unordered_set>

namespace apsp::detail {

/// Whether the first column's labels are all found along the first row.
inline bool labels_agree(const table& t) {
  std::unordered_set<std::string> above;
  for (std::size_t c = 1; c < t.width(); ++c) above.insert(lower_case(t.first_row()[c]));
  const auto rows = static_cast<std::ptrdiff_t>(std::min(t.sample().size(), t.width()));
  return rows > 1 && std::all_of(t.sample().begin() + 1, t.sample().begin() + rows,
                                 [&](const table::sample_row& r) {
                                   return !is_gap(r.fields[0]) &&
                                          above.contains(lower_case(r.fields[0]));
                                 });
}

/// Whether most of the words along the first row come again down the first column. The table is
/// then a labelled matrix, whatever else is wrong with it.
inline bool is_framed_by_words(const table& t) {
  const auto has_digit = [](const std::string& f) { return std::ranges::any_of(f, is_digit); };
  // Above a row of units, numbers are labels too.
  const bool has_units =
      t.sample().size() > 2 && std::ranges::none_of(t.sample()[1].fields, has_digit);
  std::unordered_set<std::string> above;
  for (std::size_t c = 1; c < t.width(); ++c) {
    if (!is_gap(t.first_row()[c]) &&
        (has_units || !table_numbers::could_be_number(t.first_row()[c])))
      above.insert(lower_case(t.first_row()[c]));
  }
  std::size_t again = 0;
  for (std::size_t r = 1; r < t.sample().size(); ++r)
    again += above.erase(lower_case(t.sample()[r].fields[0]));
  // A list whose third column is text can have two by chance.
  const std::vector<std::string>& last = t.sample().back().fields;
  return again > 1 && 2 * again >= std::min(t.width(), t.sample().size()) &&
         t.count_rows(t.width() + 4) < t.width() + 4 &&
         std::count_if(last.begin() + 1, last.end(), has_digit) > 1;
}

/// Where a matrix has its labels.
struct matrix_margins {
  bool top = false;
  bool left = false;
  bool numbered = false; // the left margin only counts the rows

  /// `header` is what the user says of the first row.
  static matrix_margins of(const table& t, std::optional<bool> header) {
    const std::vector<std::string>& first = t.first_row();
    const bool spare_row = t.count_rows(t.width() + 2) == t.width() + 1;
    const bool is_framed = header.value_or(!table_numbers::could_be_number(first[0])) &&
                           (labels_agree(t) || is_framed_by_words(t)) && !(header && spare_row);
    matrix_margins found;
    found.left = t.is_wordy(0) || is_framed;
    found.top = header.value_or(t.has_evident_header() ||
                                (found.left && (labels_agree(t) || is_framed_by_words(t))) ||
                                (spare_row && counts_up(first)));
    found.numbered = found.top && !found.left && first[0].empty() && t.has_row_numbers();
    found.left = found.left || found.numbered;
    return found;
  }
};

/// One cell of a matrix or a triangle.
inline number read_cell(const place& at, table_numbers& numbers, std::string_view field,
                        std::size_t column, bool on_diagonal) {
  if (is_gap(field)) return {infinity<double>};
  if (const std::optional<number> value = numbers.parse(at, field);
      value && !(on_diagonal && is_nan(value->real)))
    return *value;
  const std::string word = lower_case(field);
  if (!is_one_of(word, missing_words) && !(on_diagonal && is_one_of(word, "nan x *"))) {
    const bool has_unit = is_digit(word[0]) && word.back() >= 'a' && word.back() <= 'z';
    at.fail("expected a number in column ", column + 1, ", but found ", quote(field),
            has_unit ? "; take the units out of the cells" : "");
  }
  return {on_diagonal ? 0 : std::numeric_limits<double>::quiet_NaN()};
}

class dense_csv_reader {
public:
  dense_csv_reader(const table& t, const io::read_options& options, matrix_margins margins)
      : table_(t), options_(options), margins_(margins), left_(margins_.left ? 1 : 0),
        n_(t.width() - left_), found_(io::format::matrix, options) {}

  io::dataset read() {
    found_.weigh_by(table_.first_place(), "value");
    if (margins_.top && margins_.left && !options_.header) check_corner();
    for (std::size_t c = 0; margins_.top && c < n_; ++c)
      add_label(table_.first_place(), table_.first_row()[left_ + c]);
    record_reader records = table_.rows_from(margins_.top ? 1 : 0);
    table_numbers numbers(records.delimiter(), options_);
    std::vector<bool> has_row(n_);
    vertex rows = 0;
    for (; rows <= n_ && records.next(); ++rows) {
      if (rows == n_) continue;
      table_.check_width(records);
      const vertex u = margins_.left && !margins_.numbered ? row_of(records) : rows;
      if (has_row[u]) records.at().fail("there are two rows for ", quote(labels_[u]));
      has_row[u] = true;
      for (vertex v = 0; v < n_; ++v)
        found_.add_cell(
            records.at(), u, v,
            read_cell(records.at(), numbers, records.fields()[left_ + v], left_ + v, u == v));
    }
    if (rows != n_)
      records.at().fail("the matrix has ", n_, " columns but ",
                        rows < n_ ? message("only ", rows) : "more",
                        " rows; a graph needs a square one");
    numbers.check();
    if (labels_.size() == 0) return found_.finish(table_.file(), {n_, 0});
    return found_.finish(table_.file(), labels_, true);
  }

private:
  /// Takes off the apostrophe that keeps a spreadsheet from seeing a formula. One in the corner
  /// says that labels with apostrophes of their own before such a sign have been given another.
  [[nodiscard]] std::string_view unguarded(std::string_view label) const {
    const std::size_t sign = table_.first_row()[0] == "'" ? label.find_first_not_of('\'') : 1;
    return label.starts_with('\'') && sign < label.size() && label.find_first_of("=+-@") == sign
               ? label.substr(1)
               : label;
  }

  /// A symmetric matrix whose first cell is broken looks as if numbers labelled it.
  void check_corner() const {
    const std::vector<std::string>& first = table_.first_row();
    std::vector<double> ids;
    for (std::size_t c = 1; c < first.size(); ++c) {
      if (const std::optional<number> id = parse_number(first[c])) ids.push_back(id->real);
    }
    if (!first[0].empty() && ids.size() == n_ && !std::is_sorted(ids.begin(), ids.end())) {
      table_.first_place().fail("expected a number, but found ", quote(first[0]),
                                "; if this row holds labels, say --header");
    }
  }

  vertex add_label(const place& at, std::string_view label) {
    if (label.empty())
      at.fail("a column or a row of this matrix has no label; name it, or remove it");
    if (labels_.find(unguarded(label))) at.fail("the label ", quote(label), " occurs twice");
    return labels_.add(unguarded(label));
  }

  vertex row_of(const record_reader& records) {
    const std::string_view label = records.fields()[0];
    if (!margins_.top) return add_label(records.at(), label);
    std::optional<vertex> u = labels_.find(unguarded(label));
    for (vertex v = 0; !u && v < n_; ++v) {
      if (lower_case(labels_[v]) == lower_case(label)) u = v;
    }
    if (!u)
      records.at().fail("the row ", quote(label),
                        " has no column of that name; if it is no vertex, remove it");
    return *u;
  }

  const table& table_;
  const io::read_options& options_;
  matrix_margins margins_;
  std::size_t left_;
  std::size_t n_;
  edge_collector found_;
  label_index labels_;
};

} // namespace apsp::detail
