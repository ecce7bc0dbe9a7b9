#pragma once

// XML's "&amp;" and "&#34;", which GML and Pajek have borrowed.

#include <apsp/io/encoding.hpp>

#include <charconv>

namespace apsp::detail {

/// 0 if it is unknown.
inline char32_t entity(std::string_view name) {
  if (!name.starts_with('#'))
    return name == "amp"    ? '&'
           : name == "quot" ? '"'
           : name == "lt"   ? '<'
           : name == "gt"   ? '>'
           : name == "apos" ? '\''
                            : 0;
  const bool hex = name.starts_with("#x");
  std::uint32_t code = 0;
  std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(), code, hex ? 16 : 10);
  return code < 0x110000 ? code : 0;
}

inline std::string without_entities(std::string_view value) {
  std::string text;
  for (; !value.empty(); value.remove_prefix(1)) {
    const std::size_t end =
        value[0] == '&' ? value.substr(0, 10).find(';') : std::string_view::npos;
    const char32_t code = end == std::string_view::npos ? 0 : entity(value.substr(1, end - 1));
    code == 0 ? text.push_back(value[0]) : append_utf8(text, code);
    value.remove_prefix(code == 0 ? 0 : end);
  }
  return text;
}

} // namespace apsp::detail
