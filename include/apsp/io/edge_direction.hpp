#pragma once

// How tables say, row by row, which way an edge goes: GMNS's "directed", OpenStreetMap's "oneway",
// Gephi's "Type", AequilibraE's "direction".

#include <apsp/io/text.hpp>

namespace apsp::detail {

enum class way : std::uint8_t { forward, backward, both };

inline constexpr std::string_view one_way_names = "directed isdirected oneway isoneway";
inline constexpr std::string_view two_way_names =
    "undirected twoway istwoway bidirectional isbidirectional bidir bothways reversible";

inline constexpr std::string_view way_code_names = "direction dir dirflag";

/// What the column for the way back would be called, if this plain name marks the way there, as
/// "time_ab" does.
inline std::vector<std::string> names_for_way_back(const std::string& plain) {
  using marks = std::pair<std::string_view, std::string_view>;
  std::vector<std::string> names;
  for (const auto& [there, back] :
       {marks{"ab", "ba"}, marks{"ft", "tf"}, marks{"fwd", "bwd"}, marks{"forward", "backward"}}) {
    for (std::size_t at = 0; (at = plain.find(there, at)) != std::string::npos; ++at)
      names.push_back(std::string(plain).replace(at, there.size(), back));
  }
  return names;
}

/// A word in lower case that needs no column name to explain it.
inline std::optional<way> direction_word(std::string_view word) {
  if (is_one_of(word, "directed oneway one-way forward ft")) return way::forward;
  if (is_one_of(word, "undirected mutual twoway two-way both bidirectional")) return way::both;
  if (is_one_of(word, "backward reverse tf")) return way::backward;
  return {};
}

/// Reads the values of one such column.
class direction_reader {
public:
  explicit direction_reader(std::string name)
      : name_(std::move(name)),
        yes_(is_one_of(plain_name(name_), two_way_names) ? way::both : way::forward) {}

  way operator()(const place& at, std::string_view field) {
    for (const auto& [text, known] : seen_) {
      if (text == field) return known;
    }
    const std::optional<way> found = parse(lower_case(field));
    if (!found) {
      at.fail("expected a direction in ", quote(name_),
              ", such as yes, no, -1 or undirected, but found ", quote(field),
              "; --direction chooses another column, or none");
    }
    if (seen_.size() < 16) seen_.emplace_back(field, *found);
    return *found;
  }

  /// Of a word in lower case.
  [[nodiscard]] std::optional<way> parse(const std::string& word) const {
    const way no = yes_ == way::both ? way::forward : way::both;
    // A street goes both ways unless it is marked, and any other edge one way.
    if (word.empty()) return plain_name(name_).ends_with("oneway") ? way::both : way::forward;
    const std::optional<number> given = parse_number(word);
    const double value = given.value_or(number{infinity<double>}).real;
    if (value == 1 || is_one_of(word, "yes y true t")) return yes_;
    if (value == 0 || is_one_of(word, "no n false f")) return no;
    if (value == -1 && yes_ == way::forward) return way::backward;
    return direction_word(word);
  }

private:
  std::string name_;
  way yes_;
  std::vector<std::pair<std::string, way>> seen_;
};

} // namespace apsp::detail
