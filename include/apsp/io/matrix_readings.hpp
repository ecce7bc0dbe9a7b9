#pragma once

// How well a table fits a matrix, and whether numbers in its margins are labels.

#include <apsp/io/dense_csv.hpp>
#include <apsp/io/reading.hpp>

#include <cmath>

namespace apsp::detail {

/// For a square table with the same distinct ids along its first row and down its first column. So
/// has a symmetric matrix, but seldom in order.
inline fit fit_of_numbered_frame(const table& t) {
  const std::size_t n = t.width() - 1;
  const std::vector<std::string>& first = t.first_row();
  std::vector<std::int64_t> ids;
  for (std::size_t c = 1; c <= n && as_id(first[c]) >= 0; ++c)
    ids.push_back(as_id(first[c]).value_or(0));
  if (n < 2 || std::unordered_set(ids.begin(), ids.end()).size() < n ||
      t.count_rows(n + 2) != n + 1)
    return fit::none;

  bool symmetric = true;
  bool on_a_line = true; // as points whose distances from the first rise
  double heaviest = 0;
  for (std::size_t r = 1; r < t.sample().size(); ++r) {
    const std::vector<std::string>& row = t.sample()[r].fields;
    if (row[0] != first[r]) return is_gap(first[0]) && labels_agree(t) ? fit::equal : fit::none;
    for (std::size_t c = 1; c < t.sample().size(); ++c) {
      const double w = parse_number(row[c]).value_or(number{}).real;
      symmetric = symmetric && row[c] == t.sample()[c].fields[r];
      on_a_line = on_a_line && w == std::abs(static_cast<double>(ids[r - 1] - ids[c - 1]));
      heaviest = std::max(heaviest, w);
    }
  }
  const bool ordered = std::is_sorted(ids.begin(), ids.end());
  if (is_gap(first[0])) return ordered || !symmetric ? fit::better : fit::equal;
  if (on_a_line || n < 3) return fit::none;
  bool evenly = true;
  for (std::size_t i = 2; i < n; ++i) evenly = evenly && ids[i] - ids[i - 1] == ids[1] - ids[0];
  const bool stands_out =
      !symmetric || (ordered && (evenly || static_cast<double>(ids[0]) > heaviest));
  return stands_out && n > 3 ? fit::equal : stands_out || ordered ? fit::worse : fit::none;
}

inline io::dataset read_matrix(const table& t, const io::read_options& options) {
  const auto under = [&](std::optional<bool> header) {
    return
        [&, header] { return dense_csv_reader(t, options, matrix_margins::of(t, header)).read(); };
  };
  const std::vector<std::string>& first = t.first_row();
  const auto is_cell = [](const std::string& f) {
    return is_gap(f) || table_numbers::could_be_number(f);
  };
  const bool has_gap_diagonal = t.sample().size() > 1 && is_gap(t.sample()[1].fields[1]);
  if (options.header || !std::all_of(first.begin(), first.end(), is_cell) ||
      (is_gap(first[0]) && !has_gap_diagonal) || t.count_rows(t.width() + 1) != t.width())
    return under(options.header)();
  const auto size = [](std::size_t n) { return message("a ", n, " x ", n, " matrix"); };
  return read_best(t.first_place(), {.what = size(t.width()), .read = under(false)},
                   {{fit_of_numbered_frame(t),
                     size(t.width() - 1) + " with numbers for labels above and beside it",
                     "--header", "--no-header", under(true)}});
}

inline fit fit_of_matrix(const table& t, const io::read_options& options,
                         const matrix_margins& margins) {
  if (!options.source.empty() || !options.target.empty() ||
      options.format == io::format::edge_list ||
      (!options.weight.empty() && lower_case(options.weight) != "none"))
    return fit::none;
  const std::size_t top = margins.top ? 1 : 0;
  const std::size_t left = margins.left ? 1 : 0;
  const std::size_t n = t.width() - left;
  const std::size_t rows = t.count_rows(n + top + 2) - top;
  if (std::any_of(t.counts().begin(), t.counts().end(),
                  [&](std::size_t size) { return size != n; }))
    return fit::none;
  // The row numbers of an edge list agree with the column numbers, as far as those go.
  if (margins.top && margins.left && labels_agree(t) &&
      (!t.is_wordy(1) || t.first_row()[0].empty()) && !(rows > n && t.has_row_numbers()))
    return fit::better;
  if (margins.top && margins.left && !names_edge_ends(t.first_row()) && is_framed_by_words(t))
    return fit::better;
  if (names_edge_ends(t.first_row()) ||
      (t.is_wordy(1) && (margins.left || t.is_wordy(t.width() - 1))))
    return fit::none;

  bool zero_diagonal = true;
  bool whole_ends = true;
  for (std::size_t r = top; r < t.sample().size(); ++r) {
    const std::vector<std::string>& fields = t.sample()[r].fields;
    const std::size_t diagonal = r - top + left;
    zero_diagonal =
        zero_diagonal && (diagonal >= fields.size() || is_zero_or_gap(fields[diagonal]));
    whole_ends = whole_ends && (margins.left || as_id(fields[0])) && as_id(fields[1]);
  }
  // It is then refused as not square, which is the likely fault.
  if (rows != n)
    return n > 3 && zero_diagonal && rows > 1 && rows <= n + 1 ? fit::better : fit::none;
  if (n > 3 ? zero_diagonal || (!margins.top && (n > 4 || !whole_ends)) : !whole_ends)
    return fit::better;
  if (zero_diagonal && !t.counts().empty()) return fit::better;
  if (n > 3 || (zero_diagonal && n > 1)) return fit::equal;
  return margins.top || margins.left ? fit::none : fit::worse;
}

/// Cells such as "8 mins" are words, so a square of them would pass for a list of edges.
inline void refuse_units(const table& t, const io::read_options& options) {
  const table::sample_row& row = t.sample().back();
  const auto has_unit = [](const std::string& cell) {
    const std::size_t unit = cell.find_first_not_of("0123456789.,");
    return unit > 0 && unit < cell.size() && cell[unit] == ' ' &&
           !table_numbers::could_be_number(cell);
  };
  const auto count = static_cast<std::size_t>(std::ranges::count_if(row.fields, has_unit));
  if (count < 3 || count + 2 < t.width() || !options.source.empty() ||
      options.format == io::format::edge_list || names_edge_ends(t.first_row()))
    return;
  if (const std::size_t rows = t.count_rows(t.width() + 2);
      rows + 1 >= t.width() && rows <= t.width() + 1) {
    place{&t.file(), row.line}.fail("expected the numbers of a matrix, but found ",
                                    quote(*std::ranges::find_if(row.fields, has_unit)),
                                    "; take the units out of the cells");
  }
}

inline reading as_matrix(const table& t, const io::read_options& options) {
  const matrix_margins margins = matrix_margins::of(t, options.header);
  const std::size_t n = t.width() - (margins.left ? 1 : 0);
  const auto read = [&t, &options, n] {
    if (t.counts().empty()) return read_matrix(t, options);
    io::dataset data = read_matrix(t, options);
    for (const std::size_t size : t.counts()) {
      if (size != n)
        t.counts_place().fail("this line gives the size ", size, ", but the matrix has ", n,
                              " columns");
    }
    return with_note(std::move(data),
                     message("line ", t.counts_place().line, " gives the size of the matrix"));
  };
  return {options.format == io::format::matrix ? fit::better : fit_of_matrix(t, options, margins),
          message("a ", n, " x ", n, " matrix"), "--format matrix", "--format edges", read};
}

} // namespace apsp::detail
