#pragma once

// Lines, words and numbers. Nothing here depends on the process's locale.

#include <apsp/io/reals.hpp>
#include <apsp/io/source.hpp>

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace apsp::detail {

/// A field is asked many times whether it is a number or a usual name, and a longer one is neither.
/// No double has more digits.
inline constexpr std::size_t longest_word = 2048;

constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Takes off blanks and no-break spaces.
constexpr std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break = "\xc2\xa0";
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break)))
    text.remove_prefix(is_blank(text.front()) ? 1 : 2);
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break)))
    text.remove_suffix(is_blank(text.back()) ? 1 : 2);
  return text;
}

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

/// A column's name without case, punctuation or a unit in brackets: "Free Flow Time (min)" and
/// "free_flow_time" are the same.
inline std::string plain_name(std::string_view name) {
  name = name.substr(0, longest_word);
  std::string plain;
  for (const char c : lower_case(name.substr(0, name.find_first_of("([")))) {
    if (is_digit(c) || (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80) plain += c;
  }
  return plain;
}

/// Whether `word` is among `words`, which are separated by spaces.
inline bool is_one_of(std::string_view word, std::string_view words) {
  for (std::size_t start = 0; start <= words.size();) {
    std::size_t end = start;
    while (end < words.size() && words[end] != ' ') ++end;
    if (words.substr(start, end - start) == word) return true;
    start = end + 1;
  }
  return false;
}

/// On one line, and with no control character that a terminal would obey.
inline std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool is_c1 = text.substr(i, 2) >= "\xc2\x80" && text.substr(i, 2) < "\xc2\xa0";
    shown += is_c1 || byte_at(text, i) < ' ' || text[i] == '\x7f' ? ' ' : text[i];
    i += is_c1 ? 1 : 0;
  }
  return shown;
}

/// Text from a file as a message may show it.
inline std::string quote(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 48);
  while (shown < text.size() && (byte_at(text, shown) & 0xc0U) == 0x80) ++shown;
  return message("'", printable(text.substr(0, shown)), shown < text.size() ? "...'" : "'");
}

/// The first few names, each after a blank, with commas between.
inline std::string listed(const std::vector<std::string>& names) {
  constexpr std::size_t most = 12;
  std::string text = names.empty() ? " none" : "";
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i)
    text += message(i == 0 ? " " : ", ", quote(names[i]));
  return names.size() > most ? text + ", ..." : text;
}

template <class Number>
std::optional<Number> parse_all(std::string_view text) {
  Number value{};
  const char* const last = text.data() + text.size();
  if constexpr (requires { std::from_chars(last, last, value); }) {
    const auto [end, status] = std::from_chars(text.data(), last, value);
    return status == std::errc() && end == last ? std::optional(value) : std::nullopt;
  } else {
    return parse_real_by_strtod(text);
  }
}

/// A number as it was spelled. An integer keeps all its 64 bits.
struct number {
  double real = 0;
  std::optional<std::int64_t> integer = {};

  static number of(std::int64_t value) { return {static_cast<double>(value), value}; }

  /// Its value if that is whole, however spelled.
  [[nodiscard]] std::optional<std::int64_t> whole() const {
    if (integer || !(magnitude(real) <= 0x1p53)) return integer;
    const auto value = static_cast<std::int64_t>(real);
    return static_cast<double>(value) == real ? std::optional(value) : std::nullopt;
  }
};

/// The spellings that `from_chars` refuses: a plus sign, a typographic minus, Fortran's D, and ∞.
inline std::optional<number> parse_unusual_number(std::string_view text) {
  constexpr std::string_view minus = "\xe2\x88\x92";
  if (text == "\xe2\x88\x9e") return number{infinity<double>};
  std::string plain(text);
  if (plain.starts_with(minus)) plain.replace(0, minus.size(), "-");
  if (plain.starts_with('+') && !plain.starts_with("+-")) plain.erase(0, 1);
  if (const std::size_t d = plain.find_first_of("dD");
      d < plain.find_first_of("+-", 1) && plain.find('.') < d)
    plain[d] = 'e';
  if (const auto integer = parse_all<std::int64_t>(plain)) return number::of(*integer);
  if (const auto real = parse_all<double>(plain)) return number{*real};
  return {};
}

inline std::optional<number> parse_number(std::string_view text) {
  if (text.size() > longest_word) return {};
  if (const auto integer = parse_all<std::int64_t>(text)) return number::of(*integer);
  if (const auto real = parse_all<double>(text)) return number{*real};
  return parse_unusual_number(text);
}

/// The first, if there are more than `most`.
inline std::vector<std::string_view> words_of(std::string_view line,
                                              std::size_t most = std::string_view::npos) {
  const auto is_gap = [](char c) { return c == ' ' || c == '\t'; };
  std::vector<std::string_view> words;
  for (auto at = line.begin();
       words.size() < most && (at = std::find_if_not(at, line.end(), is_gap)) != line.end();) {
    const auto first = std::exchange(at, std::find_if(at, line.end(), is_gap));
    words.emplace_back(first, at);
  }
  return words;
}

/// A place in a source, for errors.
struct place {
  const io::source* file;
  std::size_t line = 0;

  template <class... Parts>
  [[noreturn]] void fail(const Parts&... parts) const {
    throw io::read_error(file->name(), line, message(parts...));
  }
};

/// Walks a source line by line, and each line word by word.
class line_reader {
public:
  explicit line_reader(const io::source& file) : at_{&file}, rest_(file.content()) {}

  [[nodiscard]] const place& at() const noexcept { return at_; }

  /// What is left of the current line.
  [[nodiscard]] std::string_view text() const noexcept { return trim(line_); }

  bool next_line() {
    if (rest_.empty()) return false;
    line_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), line_.size() + 1));
    line_ = trim(line_);
    ++at_.line;
    return true;
  }

  /// Skips empty lines, and those that start with one of `comment_marks`.
  bool next_content(std::string_view comment_marks) {
    while (next_line()) {
      if (!line_.empty() && comment_marks.find(line_.front()) == std::string_view::npos)
        return true;
    }
    return false;
  }

  /// Goes on with only this part of the line.
  void keep(std::string_view part) noexcept { line_ = part; }

  /// Empty at the end of the line.
  std::string_view word() {
    std::size_t first = 0;
    while (first < line_.size() && is_blank(line_[first])) ++first;
    std::size_t last = first;
    while (last < line_.size() && !is_blank(line_[last])) ++last;
    const std::string_view found = line_.substr(first, last - first);
    line_.remove_prefix(last);
    return found;
  }

  number read_number(std::string_view what) {
    const std::string_view text = word();
    const std::optional<number> value = parse_number(text);
    if (!value) expected(what, text);
    return *value;
  }

  std::size_t read_count(std::string_view what) {
    const std::string_view text = word();
    const std::optional<number> value = parse_number(text);
    if (value && value->real >= 0x1p62) at_.fail(what, " is absurdly large: ", quote(text));
    const std::int64_t count = value ? value->whole().value_or(-1) : -1;
    if (count < 0) expected(what, text);
    return static_cast<std::size_t>(count);
  }

  /// Reads a vertex that counts from 1, and returns it counting from 0.
  vertex read_vertex(std::size_t vertices) {
    const std::size_t id = read_count("a vertex number");
    if (id == 0 || id > vertices)
      at_.fail("vertex ", id, " is out of range: the file declares vertices 1 to ", vertices);
    return static_cast<vertex>(id - 1);
  }

  void expect_line_end() const {
    if (!text().empty()) at_.fail("unexpected ", quote(text()), " at the end of the line");
  }

private:
  [[noreturn]] void expected(std::string_view what, std::string_view found) const {
    at_.fail("expected ", what,
             found.empty() ? ", but the line ends" : ", but found " + quote(found));
  }

  place at_;
  std::string_view rest_;
  std::string_view line_;
};

} // namespace apsp::detail

namespace apsp::io {

/// A number in any spelling that the readers take: its `real` value, and its `integer` if it is
/// one.
using detail::number;
using detail::parse_number;
using detail::printable;

} // namespace apsp::io
