#pragma once

// Demand between the vertices of a graph that has been read: TNTP's trips, a labelled matrix, or a
// row for each pair. Zones are matched by label, never by position.

#include <apsp/io/pairs.hpp>
#include <apsp/io/tntp.hpp>

namespace apsp {
namespace detail {

class demand_reader {
public:
  demand_reader(const io::source& file, const io::vertex_names& names,
                const io::read_options& given)
      : file_(file), names_(names), options_(options_for_pairs(names, given)) {}

  io::pair_list read() {
    if (file_.content().starts_with(npy_magic)) refuse_unlabelled({&file_});
    looks_like_tntp(file_) ? read_trips() : read_table();
    return found_.finish(names_);
  }

private:
  [[noreturn]] static void refuse_unlabelled(const place& at) {
    at.fail("demand needs labels: give a matrix the zones above and beside it, or a list the "
            "columns origin, destination and amount");
  }

  static double amount_of(const place& at, std::optional<number> value, std::string_view text,
                          const std::string& cell) {
    if (value && value->real >= 0 && fits<double>(value->real)) return value->real;
    at.fail("demand must be a finite number that is not negative, but ", cell, " has ",
            quote(text));
  }

  /// For a form that has one class, and mostly lists zeros too.
  void add_cell(vertex source, vertex target, double amount) {
    if (amount == 0) return;
    found_.add(source, target);
    found_.pairs.amounts[0].push_back(amount);
  }

  void start_one_class() {
    if (!options_.along.empty())
      place{&file_}.fail("this demand has no column ", quote(options_.along[0]), " to choose");
    found_.pairs.classes = {"load"};
    found_.pairs.amounts.resize(1);
  }

  /// "Origin 1", and then any number of "2 : 100.0;".
  void read_trips() {
    start_one_class();
    line_reader lines(file_);
    const std::optional<double> declared = read_tntp_metadata(lines).total_flow;
    std::optional<vertex> origin;
    double total = 0;
    while (lines.next_content("~")) {
      if (lower_case(lines.text().substr(0, 6)) == "origin") {
        lines.keep(lines.text().substr(6));
        origin = found_.number_of(lines.at(), lines.word());
      }
      for (std::string_view rest = lines.text(); !rest.empty();) {
        const std::string_view entry = rest.substr(0, rest.find(';'));
        rest = trim(rest.substr(std::min(entry.size() + 1, rest.size())));
        const std::size_t colon = entry.find(':');
        if (!origin || colon == std::string_view::npos)
          lines.at().fail("expected ",
                          origin ? "'destination : amount;'" : "'Origin N', as a trips file has",
                          ", but found ", quote(entry));
        const std::string_view label = trim(entry.substr(0, colon)),
                               text = trim(entry.substr(colon + 1));
        const double amount = amount_of(lines.at(), parse_number(text), text, "a destination");
        add_cell(*origin, found_.number_of(lines.at(), label), amount);
        total += amount;
      }
    }
    if (declared && magnitude(total - *declared) > 1e-3 * *declared + 0.5)
      found_.pairs.notes.push_back(message("<TOTAL OD FLOW> is ", *declared,
                                           ", but the trips add up to ", total,
                                           "; is the file whole?"));
  }

  void read_table() {
    const table t(file_, options_);
    table_numbers numbers(t.rows_from(0).delimiter(), options_);
    const std::vector<std::string>& first = t.first_row();
    const bool has_corner =
        !table_numbers::could_be_number(first[0]) && count_vertices(names_, {first[0]}) == 0;
    const bool is_matrix =
        has_corner && options_.source.empty() && options_.target.empty() &&
        !names_edge_ends(first) &&
        2 * count_vertices(names_, first) > first.size() - (first[0].empty() ? 2 : 1);
    is_matrix ? read_matrix(t, numbers) : read_list(t, numbers);
    numbers.check();
  }

  void read_matrix(const table& t, table_numbers& numbers) {
    start_one_class();
    std::vector<vertex> targets(t.width());
    std::vector<std::string> cells(t.width());
    for (std::size_t c = 1; c < t.width(); ++c) {
      targets[c] = found_.number_of(t.first_place(), t.first_row()[c]);
      cells[c] = "the column " + quote(t.first_row()[c]);
    }
    for (record_reader records = t.rows_from(1); records.next();) {
      t.check_width(records);
      const vertex source = found_.number_of(records.at(), records.fields()[0]);
      for (std::size_t c = 1; c < t.width(); ++c) {
        const std::string_view text = records.fields()[c];
        if (!is_gap(text))
          add_cell(source, targets[c],
                   amount_of(records.at(), numbers.parse(records.at(), text), text, cells[c]));
      }
    }
    found_.pairs.notes = t.notes();
  }

  /// Each column of numbers is a class, unless some are asked for.
  [[nodiscard]] std::vector<std::size_t> amount_columns(const table& t,
                                                        const edge_columns& columns) const {
    std::vector<std::size_t> chosen;
    for (const edge_columns::cost_pair both : columns.along) chosen.push_back(both.forward);
    if (!chosen.empty()) return chosen;
    const auto has_zero = [&](std::size_t i) { return is_zero_or_gap(t.sample()[i].fields[i]); };
    const bool may_be_matrix =
        t.width() > 3 || (t.sample().size() == t.width() && has_zero(0) && has_zero(1));
    if (!columns.has_names() && may_be_matrix) refuse_unlabelled(t.first_place());
    for (const std::size_t c : columns.unused_columns()) {
      if (!columns.has_names() || t.has_numbers(c) || t.sample().size() == 1) chosen.push_back(c);
    }
    return chosen;
  }

  void read_list(const table& t, table_numbers& numbers) {
    const edge_columns columns = pair_columns(t, names_, options_);
    const std::vector<std::size_t> chosen = amount_columns(t, columns);
    io::pair_list& pairs = found_.pairs;
    std::vector<std::string> cells;
    for (const std::size_t c : chosen) {
      pairs.classes.push_back(chosen.size() > 1 ? columns.name(c) : "load");
      cells.push_back(quote(columns.name(c)));
    }
    pairs.amounts.resize(chosen.size());
    collect_pairs(t, columns, found_, [&](const record_reader& row) {
      for (std::size_t k = 0; k < chosen.size(); ++k) {
        const std::string_view text = row.fields()[chosen[k]];
        pairs.amounts[k].push_back(
            amount_of(row.at(), numbers.parse(row.at(), text), text, cells[k]));
      }
    });
    for (const std::size_t c : columns.unused_columns()) {
      if (std::ranges::count(chosen, c) == 0)
        pairs.notes.push_back(message("not used: ", quote(columns.name(c))));
    }
    if (!chosen.empty()) return;
    pairs.classes = {"load"};
    pairs.amounts = {std::vector<double>(pairs.sources.size(), 1)};
    pairs.notes.emplace_back("no column has amounts, so each row is one trip");
  }

  const io::source& file_;
  const io::vertex_names& names_;
  io::read_options options_;
  pair_collector found_;
};

} // namespace detail

namespace io {

/// Of the options, `source`, `target`, `header` and `decimal` count, and `along` chooses the
/// columns of amounts.
[[nodiscard]] inline pair_list read_demand(const source& file, const vertex_names& names,
                                           const read_options& options = {}) {
  return detail::demand_reader(file, names, options).read();
}

} // namespace io
} // namespace apsp
