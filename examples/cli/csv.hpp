#pragma once

#include "text.hpp"

#include <apsp/core/options.hpp>
#include <apsp/core/weight.hpp>

#include <array>
#include <charconv>
#include <cmath>
#include <string>

namespace apsp::cli {

template <weight_type T>
bool is_mark(T distance, on_negative_cycle cycles) {
  return distance == minus_infinity<T> && cycles == on_negative_cycle::mark;
}

/// The shortest text that reads back as the same value; "inf" for no path, and "-inf" for a mark.
template <weight_type T>
void append_number(std::string& text, T value, on_negative_cycle cycles = {}) {
  std::array<char, 32> digits{};
  if (value == infinity<T>) {
    text += "inf";
  } else if (is_mark(value, cycles)) {
    text += "-inf";
  } else {
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
  }
}

template <weight_type T>
std::string number_text(T value, on_negative_cycle cycles = {}) {
  std::string text;
  append_number(text, value, cycles);
  return text;
}

/// Whether a spreadsheet would run it as a formula, but for any apostrophes before it.
inline bool is_formula(std::string_view label) {
  const std::size_t sign = label.find_first_not_of('\'');
  if (sign == std::string_view::npos || label.find_first_of("=+-@\t\r") != sign) return false;
  const std::optional<io::number> value =
      label.starts_with('-') ? io::parse_number(label) : std::nullopt;
  return !value || !std::isfinite(value->real);
}

/// A label as a CSV field. A formula gets an apostrophe.
inline std::string csv_field(std::string label) {
  if (is_formula(label)) label.insert(0, "'");
  if (label.find_first_of(",;|\"\t\r\n") == std::string::npos && label.find_first_of("#%") != 0)
    return label;
  std::string quoted = "\"";
  for (const char c : label) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

} // namespace apsp::cli
