#pragma once

// Which columns of a table are an edge's source, target, weight and direction.

#include <apsp/io/named_column.hpp>

#include <unordered_set>

namespace apsp::detail {

/// Words above numbers are a header. Above labels, the usual names are, if no later row has them.
inline bool has_edge_header(const table& t, const io::read_options& options) {
  // Counts have had the flag's say about the first row.
  if (options.header && (t.counts().empty() || !*options.header)) return *options.header;
  const std::vector<std::string>& first = t.first_row();
  if (t.has_evident_header() || first.front().empty()) return true;
  if (counts_up(first) && t.sample().size() > 1 && !t.has_numbers(0)) return true;
  const auto is_asked_for = [&](const std::string& f) {
    return f == options.source || f == options.target;
  };
  if (std::any_of(first.begin(), first.end(), table_numbers::could_be_number)) return false;
  if (!names_edge_ends(first) && std::none_of(first.begin(), first.end(), is_asked_for))
    return false;
  const std::unordered_set<std::string_view> names(first.begin(), first.end());
  return std::none_of(t.sample().begin() + 1, t.sample().end(), [&](const table::sample_row& row) {
    return std::any_of(row.fields.begin(), row.fields.end(),
                       [&](const std::string& f) { return names.contains(f); });
  });
}

/// Whether a header calls its first column what pandas, R and databases call row numbers.
inline bool names_row_ids(const std::vector<std::string>& header) {
  return header.size() > 2 &&
         (header[0].empty() || is_one_of(plain_name(header[0]), "unnamed0 index id edgeid linkid"));
}

class edge_columns {
public:
  /// Those that choose the two ends, for advice.
  using end_flags = std::array<std::string_view, 2>;

  /// `after_ids` says that the first column only numbers the rows, whatever it is called.
  edge_columns(const table& t, const io::read_options& options, bool after_ids,
               end_flags flags = {"--source", "--target"})
      : has_header(has_edge_header(t, options)), table_(t),
        names_(has_header ? t.first_row() : t.commented_header()),
        first_(after_ids || (has_header && names_row_ids(names_)) ? 1 : 0) {
    choose_ends(options, after_ids, flags);
    if (lower_case(options.direction) != "none")
      direction = options.direction.empty() ? guess_direction() : choose(options.direction);
    const bool asks_for_key =
        ends_in_dicts() && !parse_all<std::size_t>(options.weight) && !has_names();
    if (lower_case(options.weight) != "none" && !options.weight.empty() && !asks_for_key)
      weight = choose(options.weight);
    if (options.direction.empty()) find_costs();
    if (options.weight.empty()) weight = costs ? costs->forward : guess_weight();
    if (ends_in_dicts() && (!weight || weight == t.width() - 1)) {
      weight.reset();
      dict = t.width() - 1;
    }
    for (std::size_t k = 0; !dict && k < options.along.size(); ++k) {
      const std::size_t column = choose(options.along[k]).value_or(0);
      along.push_back({column, column});
      for (std::size_t back = 0; costs && back < names_.size(); ++back) {
        const std::string stem = reversed_stem(back);
        if (!stem.empty() && stem == plain_name(name(column))) along.back().reverse = back;
      }
    }
    if (!costs && lower_case(options.direction) != "none") find_sides();
    may_lack_direction_ = options.direction.empty() && !direction && !costs;
  }

  [[nodiscard]] bool has_names() const noexcept { return !names_.empty(); }

  [[nodiscard]] std::string name(std::size_t column) const {
    return has_names() && !names_[column].empty() ? names_[column] : message("column ", column + 1);
  }

  /// Those that have no part, and are not known to be harmless.
  [[nodiscard]] std::vector<std::size_t> unused_columns() const {
    std::vector<std::size_t> found;
    for (std::size_t c = first_; c < table_.width(); ++c) {
      const auto has_it = [c](cost_pair both) { return both.forward == c || both.reverse == c; };
      if (!is_taken(c) && c != weight && c != weight_back && c != dict &&
          std::none_of(along.begin(), along.end(), has_it) &&
          !is_one_of(plain_name(name(c)), never_weights))
        found.push_back(c);
    }
    return found;
  }

  [[nodiscard]] std::vector<std::string> unused() const {
    std::vector<std::string> names;
    for (const std::size_t c : unused_columns()) names.push_back(name(c));
    return names;
  }

  /// Those that say which way an edge goes, or have its figures for the way back.
  [[nodiscard]] std::vector<std::size_t> way_columns() const {
    std::vector<std::size_t> found;
    if (direction) found.push_back(*direction);
    if (weight_back) found.push_back(*weight_back);
    if (costs) found.insert(found.end(), {costs->forward, costs->reverse});
    for (const cost_pair both : along) {
      if (both.reverse != both.forward) found.push_back(both.reverse);
    }
    return found;
  }

  /// What the columns are taken for, and a warning of each unused one that could change the graph.
  [[nodiscard]] std::vector<std::string> notes() const {
    std::vector<std::string> found;
    if (direction) found.push_back(quote(name(*direction)) + " says which way each edge goes");
    if (direction && has_header) named_column(table_, *direction).warn_of_letters(found);
    if (costs)
      found.push_back(quote(name(costs->reverse)) +
                      " is for the way back, and a negative cost closes a way, as in pgRouting");
    if (weight_back != weight && weight_back)
      found.push_back(quote(name(*weight_back)) + " is for the way back");
    for (std::size_t c = first_; has_header && c < table_.width(); ++c) {
      if (is_taken(c) || c == weight) continue;
      if (may_lack_direction_) named_column(table_, c).warn_of_ways(found);
      named_column(table_, c).warn_of_closures(found);
    }
    return found;
  }

  /// pgRouting's pair of columns. A negative cost closes that direction.
  struct cost_pair {
    std::size_t forward;
    std::size_t reverse;
  };

  bool has_header = false;
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;
  std::optional<std::size_t> direction;
  /// If the weight or a value has a column for each way, as with "time_ab" and "time_ba".
  bool has_sides = false;
  std::optional<std::size_t> weight_back;
  std::optional<cost_pair> costs;
  /// NetworkX's attributes.
  std::optional<std::size_t> dict;
  /// For `read_options::along`, unless those are keys of the dict.
  std::vector<cost_pair> along;

private:
  void choose_ends(const io::read_options& options, bool after_ids, end_flags flags) {
    const std::optional<std::size_t> from =
        options.source.empty() ? find_end(source_names, flags[0]) : choose(options.source);
    const std::optional<std::size_t> to =
        options.target.empty() ? find_end(target_names, flags[1]) : choose(options.target);
    source = from.value_or(to == first_ ? first_ + 1 : first_);
    target = to.value_or(source == first_ + 1 ? first_ : first_ + 1);
    if (source == target || std::max(source, target) >= table_.width() ||
        (from.has_value() != to.has_value() && std::max(source, target) > first_ + 1) ||
        (!from && !to && has_header && !after_ids && !are_likely_ends())) {
      table_.first_place().fail("cannot tell which of the columns", list(),
                                " are the ends of an edge; say which with ", flags[0], " and ",
                                flags[1]);
    }
  }

  [[nodiscard]] bool is_taken(std::size_t c) const {
    return c == source || c == target || c == direction ||
           (costs && (c == costs->forward || c == costs->reverse));
  }

  [[nodiscard]] bool ends_in_dicts() const {
    const std::string& last = table_.sample().back().fields.back();
    return table_.width() > 2 && (last == "{}" || last.starts_with("{'"));
  }

  [[nodiscard]] std::optional<std::size_t> guess_direction() const {
    for (std::size_t c = 0; has_header && c < table_.width(); ++c) {
      if (!is_taken(c) && named_column(table_, c).gives_ways(plain_name(name(source)) == "anode"))
        return c;
    }
    return {};
  }

  /// The column itself, if it serves both ways.
  [[nodiscard]] std::size_t other_side(std::size_t column) const {
    for (const std::string& wanted : names_for_way_back(plain_name(name(column)))) {
      for (std::size_t c = 0; c < names_.size(); ++c) {
        if (!is_taken(c) && plain_name(names_[c]) == wanted) return c;
      }
    }
    return column;
  }

  void find_sides() {
    has_sides = weight && other_side(*weight) != *weight;
    for (cost_pair& both : along) {
      if (has_sides || direction) both.reverse = other_side(both.forward);
      has_sides = has_sides || both.reverse != both.forward;
    }
    if (has_sides && weight) weight_back = other_side(*weight);
  }

  /// The plain name of the column whose way back this one is; empty if it is none.
  [[nodiscard]] std::string reversed_stem(std::size_t column) const {
    const std::string plain = plain_name(names_[column]);
    return plain == "rcost" || plain == "revcost" ? "cost"
           : plain.starts_with("reverse")         ? plain.substr(7)
           : plain.ends_with("reverse")           ? plain.substr(0, plain.size() - 7)
                                                  : "";
  }

  /// The weight's own pair if it has one, and else the first. A reverse cost may itself be asked
  /// for.
  void find_costs() {
    for (std::size_t back = 0; back < names_.size(); ++back) {
      const std::string stem = reversed_stem(back);
      if (stem.empty()) continue;
      if (back == weight) return costs.reset();
      const auto forth = std::find_if(names_.begin(), names_.end(),
                                      [&](const std::string& n) { return plain_name(n) == stem; });
      const auto column = static_cast<std::size_t>(forth - names_.begin());
      if (forth != names_.end() && table_.has_numbers(column) && (!costs || column == weight))
        costs = {column, back};
    }
    if (costs) direction.reset();
  }

  [[nodiscard]] std::string list(const std::vector<std::size_t>& columns = {}) const {
    std::vector<std::string> names(columns.empty() ? table_.width() : columns.size());
    for (std::size_t i = 0; i < names.size(); ++i)
      names[i] = name(columns.empty() ? i : columns[i]);
    return listed(names);
  }

  /// Of several usual names, the first in `names` wins if it is the most usual of all.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view names,
                                                std::string_view flag) const {
    std::vector<std::size_t> found;
    for (std::size_t c = 0; has_names() && c < table_.width(); ++c) {
      if (is_one_of(plain_name(name(c)), names)) found.push_back(c);
    }
    const auto is_lesser = [&](std::size_t c) {
      return plain_name(name(c)) != names.substr(0, names.find(' '));
    };
    if (!std::all_of(found.begin(), found.end(), is_lesser)) std::erase_if(found, is_lesser);
    if (found.size() > 1)
      table_.first_place().fail("ambiguous columns: any of", list(found),
                                " could be meant; choose one with ", flag);
    return found.empty() ? std::nullopt : std::optional(found.front());
  }

  /// By a usual name, or else by the only one that starts with it as a word, as "From City" does.
  [[nodiscard]] std::optional<std::size_t> find_end(std::string_view names,
                                                    std::string_view flag) const {
    if (const std::optional<std::size_t> exact = find(names, flag)) return exact;
    std::vector<std::size_t> found;
    for (std::size_t c = 0; c < names_.size(); ++c) {
      const std::string word = lower_case(names_[c].substr(0, names_[c].find_first_of(" _.")));
      if (word.size() > 1 && is_one_of(word, names)) found.push_back(c);
    }
    return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
  }

  /// Whether the first two columns, under unknown names, are the only plausible ends.
  [[nodiscard]] bool are_likely_ends() const {
    const bool numeric = table_.is_numeric(source);
    if (table_.is_numeric(target) != numeric) return table_.width() == first_ + 2;
    if (first_ == 1 && table_.width() == 3 && plain_name(names_[0]) == "id") return false;
    for (std::size_t c = first_ + 2; !numeric && c < table_.width(); ++c) {
      if (!table_.has_numbers(c) && !is_one_of(plain_name(names_[c]), never_weights) &&
          !is_one_of(plain_name(names_[c]), one_way_names) &&
          !is_one_of(plain_name(names_[c]), weight_names))
        return false;
    }
    return true;
  }

  [[nodiscard]] std::optional<std::size_t> choose(const std::string& wanted) const {
    for (const auto simplify : {lower_case, plain_name}) {
      for (std::size_t c = 0; has_names() && c < table_.width(); ++c) {
        if (simplify(name(c)) == simplify(wanted)) return c;
      }
    }
    const std::size_t position = parse_all<std::size_t>(wanted).value_or(0);
    if (position == 0 || position > table_.width())
      table_.first_place().fail("there is no column ", quote(wanted), " among", list());
    return position - 1;
  }

  [[nodiscard]] std::optional<std::size_t> guess_weight() const {
    if (const std::optional<std::size_t> named = find(weight_names, "--weight")) return named;
    std::vector<std::size_t> others;
    for (std::size_t c = first_; c < table_.width(); ++c) {
      // Without names, words after the ends are an error, since they may be broken weights.
      const bool possible =
          has_names() ? table_.has_numbers(c) && !is_one_of(plain_name(name(c)), never_weights)
                      : c > std::max(source, target) || !table_.is_wordy(c);
      if (possible && !is_taken(c)) others.push_back(c);
    }
    constexpr std::size_t widest_list = 256; // each column may take a pass over the file
    for (std::size_t c = first_;
         has_header && others.empty() && table_.width() <= widest_list && c < table_.width(); ++c) {
      if (!is_taken(c) && !is_one_of(plain_name(name(c)), never_weights) &&
          named_column(table_, c).starts_with_number())
        others.push_back(c);
    }
    // Row ids, before ends that were named or asked for.
    const std::size_t top = has_header ? 1 : 0;
    if (!others.empty() && others[0] == 0 &&
        (others.size() > 1 ? table_.has_rising_ids(top)
                           : table_.sample().size() > 4 && table_.has_rising_ids(top, 1)))
      others.erase(others.begin());
    // SNAP and KONECT put a time after the weight.
    if (others.size() > (has_names() ? 1U : 2U)) {
      table_.first_place().fail(
          "ambiguous columns: any of", list(others),
          " could be the weight; choose one with --weight, or say --weight none",
          has_names() ? "" : ". If this is meant to be a matrix, it is not square");
    }
    return others.empty() ? std::nullopt : std::optional(others.front());
  }

  const table& table_;
  std::vector<std::string> names_;
  std::size_t first_; // past any row ids
  bool may_lack_direction_ = false;
};

} // namespace apsp::detail
