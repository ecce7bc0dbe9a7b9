#pragma once

// The words and numbers of the tool's own messages.

#include <apsp/io/text.hpp>

#include <algorithm>
#include <charconv>
#include <concepts>
#include <cstdint>
#include <iomanip>
#include <iterator>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>

namespace apsp::cli {

/// Joins text and numbers. Reals keep the digits that their type is sure of.
template <class... Parts>
std::string text_of(const Parts&... parts) {
  std::ostringstream text;
  ((text << std::setprecision(std::same_as<Parts, float> ? 7 : 15) << parts), ...);
  return text.str();
}

/// To so many significant `digits`.
inline std::string rounded_text(long double value, int digits) {
  std::ostringstream text;
  text << std::setprecision(digits) << value;
  return text.str();
}

using io::printable;

/// What the user typed or a file held.
inline std::string in_quotes(std::string_view given) { return "'" + printable(given) + "'"; }

inline std::string in_lower_case(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(),
                 [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return text;
}

template <std::integral Integer>
std::optional<Integer> to_integer(std::string_view digits) {
  Integer value = 0;
  const std::from_chars_result read =
      std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (read.ec != std::errc() || read.ptr != digits.data() + digits.size()) return {};
  return value;
}

/// Whether `word` is in a list with blanks between.
inline bool is_listed(const std::string& word, std::string_view list) {
  std::istringstream words{std::string(list)};
  return std::count(std::istream_iterator<std::string>(words), {}, word) > 0;
}

inline std::string size_text(double bytes) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(0) << bytes << " bytes";
  if (bytes >= 1e8) text << " (" << std::setprecision(1) << bytes / 1e9 << " GB)";
  return text.str();
}

} // namespace apsp::cli
