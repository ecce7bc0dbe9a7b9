#pragma once

// What the name and the cells of one column, below a header, show of its use.

#include <apsp/io/edge_direction.hpp>
#include <apsp/io/table.hpp>

namespace apsp::detail {

class named_column {
public:
  named_column(const table& t, std::size_t index)
      : table_(t), index_(index), name_(t.first_row()[index]), plain_(plain_name(name_)) {}

  /// By a name such as "oneway", by words such as Gephi's "Undirected", or by a transport model's
  /// codes: 1 from A to B, -1 from B to A, and 0 for both. Ones and zeros alone may mean something
  /// else, unless the ends are called A and B.
  [[nodiscard]] bool gives_ways(bool has_a_and_b) const {
    if (is_one_of(plain_, one_way_names) || is_one_of(plain_, two_way_names)) return true;
    const bool is_likely = is_one_of(plain_, "type direction dir");
    const auto names_way = [&](std::string_view cell) {
      const std::string word = lower_case(cell);
      return is_one_of(word, "directed undirected") || (is_likely && direction_word(word));
    };
    for (const table::sample_row& row : table_.sample()) {
      if (names_way(row.fields[index_])) return true;
    }
    if (is_likely &&
        names_way(first([](std::string_view cell) { return !cell.empty(); }).value_or("")))
      return true;
    const auto code = [](std::string_view cell) {
      return parse_number(cell).value_or(number{2}).real;
    };
    return is_one_of(plain_, way_code_names) && !first([&](std::string_view cell) {
             return code(cell) != 0 && magnitude(code(cell)) != 1;
           }) &&
           (has_a_and_b || first([&](std::string_view cell) { return code(cell) == -1; }));
  }

  /// Of the column of directions, whose letters some maps use for "from-to" and "to-from".
  void warn_of_letters(std::vector<std::string>& notes) const {
    if (has("F") && has("T") && has(""))
      notes.emplace_back("its F and T are taken for false and true; should they be rewritten as "
                         "forward and backward?");
  }

  // These two are of a column that is not used.

  void warn_of_ways(std::vector<std::string>& notes) const {
    const std::string word = lower_case(name_.substr(0, name_.find_first_of(" _.")));
    if ((is_called("dir") || is_called("way")) && mostly_reads_as_ways()) {
      notes.push_back(message(quote(name_),
                              " may say which way each edge goes; if so, say --direction ",
                              index_ + 1, ", and else --direction none"));
    } else if ((word == "dir" || is_called("direction") || is_called("oneway")) && varies()) {
      notes.push_back(message(
          "every edge is taken to run forward; does ", quote(name_),
          " say otherwise, in codes that should be rewritten as forward, backward and both?"));
    }
  }

  void warn_of_closures(std::vector<std::string>& notes) const {
    if (is_one_of(plain_, closure_names) && varies())
      notes.push_back(message("every row is taken for an edge; should those that ", quote(name_),
                              " marks be left out?"));
  }

  /// After any number of gaps.
  [[nodiscard]] bool starts_with_number() const {
    return table_numbers::could_be_number(
        first([](std::string_view cell) { return !is_missing(cell); }).value_or(""));
  }

private:
  /// In the whole file.
  [[nodiscard]] std::optional<std::string>
  first(function_ref<bool(std::string_view)> matches) const {
    std::optional<std::string> found;
    static_cast<void>(table_.all_rows(1, [&](std::span<const std::string_view> fields) {
      if (matches(fields[index_])) found = fields[index_];
      return !found;
    }));
    return found;
  }

  [[nodiscard]] bool is_called(std::string_view part) const {
    return plain_.find(part) != std::string::npos;
  }

  [[nodiscard]] bool has(std::string_view value) const {
    return first([&](std::string_view cell) { return cell == value; }).has_value();
  }

  [[nodiscard]] bool varies() const {
    return first(
               [&](std::string_view cell) { return cell != table_.sample().back().fields[index_]; })
        .has_value();
  }

  /// And not only as forward.
  [[nodiscard]] bool mostly_reads_as_ways() const {
    const direction_reader reader(name_);
    bool matters = false;
    std::ptrdiff_t votes = 0;
    const auto is_hopeless = [&](std::string_view cell) {
      const std::optional<way> goes = reader.parse(lower_case(cell));
      matters = matters || goes.value_or(way::forward) != way::forward;
      return (votes += goes ? 1 : -2) < -64;
    };
    return !first(is_hopeless) && matters && votes > 0;
  }

  const table& table_;
  std::size_t index_;
  std::string name_;
  std::string plain_;
};

} // namespace apsp::detail
