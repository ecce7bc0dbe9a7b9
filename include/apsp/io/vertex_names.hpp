#pragma once

#include <apsp/io/text.hpp>

#include <algorithm>
#include <deque>
#include <numeric>
#include <string>
#include <unordered_map>
#include <vector>

namespace apsp::io {

/// What a file calls its vertices. Numeric ids are in ascending order, others as first seen.
class vertex_names {
public:
  vertex_names() = default;
  /// Consecutive ids from `first`, which take no memory.
  vertex_names(std::size_t count, std::int64_t first) : count_(count), first_(first) {}
  explicit vertex_names(std::vector<std::int64_t> ascending)
      : count_(ascending.size()), ids_(std::move(ascending)) {}
  explicit vertex_names(std::vector<std::string> labels)
      : count_(labels.size()), labels_(std::move(labels)) {}

  [[nodiscard]] std::size_t size() const noexcept { return count_; }

  std::string operator[](std::size_t v) const {
    detail::check_vertex(v, count_);
    if (!labels_.empty()) return labels_[v];
    return std::to_string(ids_.empty() ? first_ + static_cast<std::int64_t>(v) : ids_[v]);
  }

  /// The vertex of each name, where there is one.
  [[nodiscard]] std::vector<std::optional<std::size_t>>
  find(const std::vector<std::string>& names) const {
    std::unordered_map<std::string_view, std::size_t> index;
    for (std::size_t v = 0; v < labels_.size(); ++v) index.emplace(labels_[v], v);
    std::vector<std::optional<std::size_t>> found(names.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      const auto label = index.find(names[i]);
      found[i] = label != index.end() ? label->second : find_id(names[i]);
    }
    return found;
  }

private:
  [[nodiscard]] std::optional<std::size_t> find_id(std::string_view name) const {
    const auto id = detail::parse_all<std::int64_t>(name);
    if (!id || !labels_.empty()) return {};
    if (ids_.empty()) {
      if (*id >= first_ && static_cast<std::size_t>(*id - first_) < count_) return *id - first_;
    } else if (const auto at = std::lower_bound(ids_.begin(), ids_.end(), *id);
               at != ids_.end() && *at == *id) {
      return at - ids_.begin();
    }
    return {};
  }

  std::size_t count_ = 0;
  std::int64_t first_ = 0;
  std::vector<std::int64_t> ids_;
  std::vector<std::string> labels_;
};

} // namespace apsp::io

namespace apsp::detail {

/// A label's value as an id. "7.0" and "1e+05" are numbers, as programs write them. "007", "+47"
/// and "2E1" are codes, and stay text.
inline std::optional<std::int64_t> as_id(std::string_view label) {
  if (label.size() > 1 && (label[0] == '+' || (label[0] == '0' && is_digit(label[1])))) return {};
  const std::optional<number> value = parse_number(label);
  if (!value || (!value->integer && label.find_first_of(".+") == std::string_view::npos)) return {};
  return value->whole();
}

/// A label with one byte for each letter beyond ASCII, whether that is written whole or with
/// combining marks. Two labels that differ only in that way have the same outline.
struct accent_outline {
  explicit accent_outline(std::string_view label) {
    for (std::size_t i = 0; i < label.size(); ++i) {
      const std::string_view rest = label.substr(i, 3);
      const bool is_mark = (rest >= "\xcc\x80" && rest < "\xcd\xb0") || rest == "\xe3\x82\x99" ||
                           rest == "\xe3\x82\x9a"; // U+0300 to U+036F, and kana's two
      if (is_mark && !text.empty()) text.pop_back();
      has_marks = has_marks || is_mark;
      if ((byte_at(label, i) & 0xc0U) != 0x80) text += byte_at(label, i) < 0x80 ? label[i] : '\xff';
    }
  }

  std::string text;
  bool has_marks = false;
};

/// Numbers labels as they are first seen.
class label_index {
public:
  [[nodiscard]] std::size_t size() const noexcept { return labels_.size(); }
  const std::string& operator[](std::size_t number) const { return labels_[number]; }

  [[nodiscard]] std::optional<vertex> find(std::string_view label) const {
    const auto at = numbers_.find(label);
    return at == numbers_.end() ? std::nullopt : std::optional(at->second);
  }

  vertex add(std::string_view label) {
    if (const std::optional<vertex> known = find(label)) return *known;
    const auto number = static_cast<vertex>(labels_.size());
    numbers_.emplace(labels_.emplace_back(label), number);
    return number;
  }

  /// The names in their final order; `position` gets each label's place in it.
  io::vertex_names finish(std::vector<vertex>& position, bool as_text) const {
    position.resize(size());
    std::vector<std::int64_t> ids;
    for (std::size_t i = 0; !as_text && i == ids.size() && i < size(); ++i) {
      if (const auto id = as_id(labels_[i])) ids.push_back(*id);
    }
    if (ids.size() < size()) {
      std::iota(position.begin(), position.end(), 0);
      return io::vertex_names(std::vector<std::string>(labels_.begin(), labels_.end()));
    }
    std::vector<std::int64_t> ascending = ids;
    std::sort(ascending.begin(), ascending.end());
    ascending.erase(std::unique(ascending.begin(), ascending.end()), ascending.end());
    for (std::size_t i = 0; i < size(); ++i) {
      position[i] = static_cast<vertex>(
          std::lower_bound(ascending.begin(), ascending.end(), ids[i]) - ascending.begin());
    }
    return io::vertex_names(std::move(ascending));
  }

private:
  std::deque<std::string> labels_; // a deque never moves them, so the keys stay valid
  std::unordered_map<std::string_view, vertex> numbers_;
};

} // namespace apsp::detail
