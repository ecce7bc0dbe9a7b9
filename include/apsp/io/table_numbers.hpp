#pragma once

// Numbers as spreadsheets write them, with a decimal comma or with thousands grouped. "1,234" may
// be either; the rest of the file usually tells, and if it does not, the user is asked.

#include <apsp/io/read_options.hpp>
#include <apsp/io/text.hpp>

namespace apsp::detail {

/// How a matrix shows that there is no edge: by nothing, or by a dash of any length.
inline bool is_gap(std::string_view field) {
  return field.empty() || field == "-" || field == "--" || field == "\xe2\x80\x93" ||
         field == "\xe2\x80\x94";
}

inline constexpr std::string_view missing_words = "na n/a #n/a null none <na>";

inline bool is_missing(std::string_view field) {
  return is_gap(field) || is_one_of(lower_case(field), missing_words);
}

inline bool is_zero_or_gap(std::string_view field) {
  return is_gap(field) || field.find_first_not_of("0.,eE+") == std::string_view::npos;
}

class table_numbers {
public:
  table_numbers(char delimiter, const io::read_options& options)
      : delimiter_(delimiter), given_(options.decimal) {}

  /// Whether `text` is a number under some convention.
  static bool could_be_number(std::string_view text) {
    return parse_number(text) || parse_as(text, ',') || parse_as(text, '.');
  }

  std::optional<number> parse(const place& at, std::string_view text) {
    // A short integer first, which is most fields of most files.
    std::int64_t value = 0;
    std::size_t digits = 0;
    for (; digits < text.size() && digits < 18 && is_digit(text[digits]); ++digits)
      value = 10 * value + (text[digits] - '0');
    return digits > 0 && digits == text.size() ? number::of(value) : parse_marked(at, text);
  }

  /// Call after the last number. A doubtful mark was read as a decimal one.
  void check() const {
    const auto any = [](const evidence& e) { return e.certain ? e.certain : e.doubtful; };
    std::optional<sighting> unclear;
    if (any(point_) && any(comma_)) unclear = point_.certain ? any(comma_) : any(point_);
    if (!unclear && !point_.certain) unclear = point_.doubtful;
    if (!unclear && !comma_.certain && delimiter_ != ';') unclear = comma_.doubtful;
    if (unclear) {
      unclear->at.fail("ambiguous number ", quote(unclear->text),
                       ": the file does not show whether its decimal mark is a point or a comma; "
                       "say which with --decimal . or --decimal ,");
    }
  }

private:
  struct sighting {
    place at;
    std::string text;
  };
  struct evidence {
    std::optional<sighting> certain;
    std::optional<sighting> doubtful;
  };

  std::optional<number> parse_marked(const place& at, std::string_view text) {
    if (given_) return parse_as(text, *given_);
    if (delimiter_ != ';' && text.find(',') == std::string_view::npos) {
      // The usual case, kept quick: outside semicolon files, a lone point is a decimal point.
      if (const std::optional<number> plain = parse_number(text)) {
        if (!point_.certain && text.find('.') != std::string_view::npos)
          point_.certain = sighting{at, std::string(text)};
        return plain;
      }
    }
    const std::optional<number> with_point = parse_as(text, '.');
    const std::optional<number> with_comma = parse_as(text, ',');
    if (with_point && with_comma && text.find_first_of(".,") == std::string_view::npos)
      return with_point;
    const bool comma = with_comma && (!with_point || text.find(',') != std::string_view::npos);
    evidence& mark = comma ? comma_ : point_;
    std::optional<sighting>& slot = with_point && with_comma ? mark.doubtful : mark.certain;
    if (!slot && (with_point || with_comma)) slot = sighting{at, std::string(text)};
    return comma ? with_comma : with_point;
  }

  /// With `decimal` as the decimal mark; the other mark, a space or an apostrophe may group digits.
  static std::optional<number> parse_as(std::string_view text, char decimal) {
    if (text.size() > longest_word) return {};
    std::string plain;
    std::size_t digits = 0; // in the current group
    bool grouped = false;
    std::size_t i = 0;
    for (; i < text.size() && text[i] != decimal; ++i) {
      const std::size_t gap = is_digit(text[i]) ? 0 : group_mark(text.substr(i), decimal);
      if (gap == 0) {
        plain += text[i];
        digits += is_digit(text[i]) ? 1U : 0U;
        continue;
      }
      if (grouped ? digits != 3 : digits == 0 || digits > 3 || plain[plain.size() - digits] == '0')
        return {};
      grouped = true;
      digits = 0;
      i += gap - 1;
    }
    if (grouped && digits != 3) return {};
    if (i < text.size()) plain.append(".").append(text.substr(i + 1));
    return parse_number(plain);
  }

  /// The length of the grouping mark that `text` starts with, or 0.
  static std::size_t group_mark(std::string_view text, char decimal) {
    for (const std::string_view mark :
         {decimal == '.' ? "," : ".", " ", "'", "\xc2\xa0", "\xe2\x80\xaf"}) {
      if (text.starts_with(mark)) return mark.size();
    }
    return 0;
  }

  char delimiter_;
  std::optional<char> given_;
  evidence point_;
  evidence comma_;
};

} // namespace apsp::detail
