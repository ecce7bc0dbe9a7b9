#pragma once

// The one place where bytes become text. Every reader past it sees UTF-8 with LF line ends.

#include <apsp/core/error.hpp>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

namespace apsp::io {

/// A file that cannot be read, is broken or is ambiguous. The message names file, line and cause.
class [[gnu::visibility("default")]] read_error : public invalid_input {
public:
  read_error(std::string_view file, std::size_t line, std::string_view cause)
      : invalid_input(line == 0 ? detail::message(file, ": ", cause)
                                : detail::message(file, ":", line, ": ", cause)),
        line_(line) {}

  /// Counts from 1; 0 if the fault is not on any one line.
  [[nodiscard]] std::size_t line() const noexcept { return line_; }

private:
  std::size_t line_;
};

} // namespace apsp::io

namespace apsp::detail {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

inline char32_t byte_at(std::string_view text, std::size_t i) {
  return static_cast<unsigned char>(text[i]);
}

inline void append_utf8(std::string& text, char32_t code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(more == 0 ? code : (0xff80U >> more) | (code >> (6 * more)));
  for (int i = more - 1; i >= 0; --i)
    text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3fU));
}

inline bool is_utf8(std::string_view text) {
  for (std::size_t i = 0; i < text.size();) {
    std::uint64_t word = 0x80;
    if (i + sizeof word <= text.size()) std::memcpy(&word, &text[i], sizeof word);
    if ((word & 0x8080808080808080) == 0) {
      i += sizeof word;
      continue;
    }
    const char32_t lead = byte_at(text, i++);
    if (lead < 0x80) continue;
    if (lead < 0xc2 || lead > 0xf4) return false;
    for (int more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3; more > 0; --more) {
      if (i == text.size() || (byte_at(text, i++) & 0xc0U) != 0x80) return false;
    }
  }
  return true;
}

inline std::string from_windows_1252(std::string_view bytes) {
  // From 0xa0 up it agrees with Unicode.
  constexpr std::u16string_view from_0x80 = u"\u20ac\ufffd\u201a\u0192\u201e\u2026\u2020\u2021"
                                            u"\u02c6\u2030\u0160\u2039\u0152\ufffd\u017d\ufffd"
                                            u"\ufffd\u2018\u2019\u201c\u201d\u2022\u2013\u2014"
                                            u"\u02dc\u2122\u0161\u203a\u0153\ufffd\u017e\u0178";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const char32_t code = byte_at(bytes, i);
    append_utf8(text, code >= 0x80 && code < 0xa0 ? char32_t{from_0x80[code - 0x80]} : code);
  }
  return text;
}

inline std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t i) -> char32_t {
    return byte_at(bytes, big_endian ? i : i + 1) << 8U | byte_at(bytes, big_endian ? i + 1 : i);
  };
  std::string text;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    char32_t code = unit(i);
    if (code >> 10U == 0x36 && i + 3 < bytes.size() && unit(i + 2) >> 10U == 0x37) {
      i += 2;
      code = 0x10000 + ((code & 0x3ffU) << 10U | (unit(i) & 0x3ffU));
    }
    append_utf8(text, code >> 11U == 0x1b ? 0xfffd : code);
  }
  return text;
}

/// CR, CRLF, and the CR CR LF of a file that was converted twice, each become LF.
inline void unify_line_ends(std::string& text) {
  std::size_t size = std::min(text.find('\r'), text.size());
  for (std::size_t i = size; i < text.size(); ++i) {
    const std::string_view rest = std::string_view(text).substr(i);
    if (text[i] != '\r') {
      text[size++] = text[i];
    } else if (!rest.starts_with("\r\n") && !rest.starts_with("\r\r\n")) {
      text[size++] = '\n';
    }
  }
  text.resize(size);
}

struct file_closer {
  void operator()(std::FILE* file) const noexcept { static_cast<void>(std::fclose(file)); }
};

[[noreturn]] inline void throw_system_error(std::string_view name) {
  throw io::read_error(name, 0, std::generic_category().message(errno));
}

} // namespace apsp::detail

namespace apsp::io {

/// The rest of an open file as it is, for those who unpack it before they make a `source`.
/// `size_hint` saves growing the string where the size is known.
inline std::string read_bytes(std::FILE* file, std::string_view name, std::size_t size_hint = 0) {
  std::string bytes;
  std::array<char, 1 << 16> chunk{};
  while (const std::size_t got = std::fread(chunk.data(), 1, chunk.size(), file)) {
    if (bytes.empty()) bytes.reserve(size_hint);
    bytes.append(chunk.data(), got);
  }
  if (std::ferror(file) != 0) detail::throw_system_error(name);
  return bytes;
}

inline std::string read_bytes(const std::string& path) {
  const std::unique_ptr<std::FILE, detail::file_closer> file(std::fopen(path.c_str(), "rb"));
  if (!file) detail::throw_system_error(path);
  const long size = std::fseek(file.get(), 0, SEEK_END) == 0 ? std::ftell(file.get()) : 0;
  std::rewind(file.get());
  return read_bytes(file.get(), path, static_cast<std::size_t>(std::max(size, 0L)));
}

/// The contents of a file, and the name by which errors call it.
class source {
public:
  /// Text may be UTF-8, UTF-16 or Windows-1252, with any line ends.
  source(std::string name, std::string bytes) : name_(std::move(name)), content_(std::move(bytes)) {
    if (!content_.starts_with(detail::npy_magic)) decode();
  }

  static source from_file(const std::string& path) { return {path, read_bytes(path)}; }

  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  [[nodiscard]] std::string_view content() const noexcept { return content_; }

private:
  void decode() {
    if (content_.starts_with("\x1f\x8b"))
      throw read_error(name_, 0, "this is gzipped; unpack it first");
    const std::string_view start = std::string_view(content_).substr(0, 4);
    // Without a byte-order mark, UTF-16 shows in the zeros of its first two characters.
    const auto zeros_at = [&](std::size_t i) {
      return start.size() == 4 && start[i] == 0 && start[i + 2] == 0 && start[1 - i] != 0;
    };
    const bool big_endian = start.starts_with("\xfe\xff") || zeros_at(0);
    if (big_endian || start.starts_with("\xff\xfe") || zeros_at(1)) {
      if (content_.size() % 2 != 0) throw read_error(name_, 0, "this UTF-16 text is cut short");
      content_ = detail::from_utf16(content_, big_endian);
    }
    while (content_.starts_with("\xef\xbb\xbf")) content_.erase(0, 3);
    if (content_.ends_with('\x1a')) content_.pop_back(); // the end-of-file mark of DOS
    if (content_.find('\0') != std::string::npos) {
      throw read_error(name_, 0,
                       "this is neither text (UTF-8, UTF-16, Windows-1252) nor a .npy file");
    }
    if (!detail::is_utf8(content_)) content_ = detail::from_windows_1252(content_);
    detail::unify_line_ends(content_);
  }

  std::string name_;
  std::string content_;
};

} // namespace apsp::io
