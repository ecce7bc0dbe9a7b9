#pragma once

// Reals from text and back, in any locale.

#include <apsp/core/weight.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

namespace apsp::detail {

/// What `from_chars` does, for a library whose own takes no reals, as libc++'s did before 20. The
/// point is moved into the exponent, since it is all that `strtod` takes from the locale.
inline std::optional<double> parse_real_by_strtod(std::string_view text) {
  const auto take = [&](std::string_view characters, std::size_t most = std::string_view::npos) {
    const std::string_view run = text.substr(0, std::min(text.find_first_not_of(characters), most));
    text.remove_prefix(run.size());
    return std::string(run);
  };
  constexpr std::string_view digits = "0123456789";
  const std::string sign = take("-", 1);
  if (text.find_first_of("iInN") == 0) {
    const std::string word = sign + std::string(text);
    char* end = nullptr;
    const double value = std::strtod(word.c_str(), &end);
    return end == word.c_str() + word.size() ? std::optional(value) : std::nullopt;
  }
  const std::string whole = take(digits);
  const std::string fraction = take(".", 1).empty() ? "" : take(digits);
  long long exponent = 0;
  if (!take("eE", 1).empty()) {
    const bool is_negative = take("+-", 1) == "-";
    const std::string size = take(digits);
    if (size.empty()) return {};
    exponent =
        std::min(std::strtoll(size.c_str(), nullptr, 10), 1LL << 60) * (is_negative ? -1 : 1);
  }
  const std::string mantissa = whole + fraction;
  if (!text.empty() || mantissa.empty()) return {};
  exponent -= static_cast<long long>(fraction.size());
  const double value =
      std::strtod((sign + mantissa + "e" + std::to_string(exponent)).c_str(), nullptr);
  const bool is_lost = value == 0 && mantissa.find_first_not_of('0') != std::string::npos;
  return fits<double>(value) && !is_lost ? std::optional(value) : std::nullopt;
}

/// The shortest that reads back as the same value.
inline std::string exact_text(double value) {
  std::array<char, 32> digits{};
  char* const last = digits.data() + digits.size();
  return {digits.data(),
          magnitude(value) >= 1 && magnitude(value) < 1e15
              ? std::to_chars(digits.data(), last, value, std::chars_format::fixed).ptr
              : std::to_chars(digits.data(), last, value).ptr};
}

} // namespace apsp::detail
