#pragma once

// Where a TNTP network has its columns: by its header, and where that does not say, in the usual
// order.

#include <apsp/io/column_names.hpp>

#include <array>
#include <span>

namespace apsp::detail {

class tntp_header {
public:
  /// `lines` is at the end of the metadata, which may have had an `original` header.
  tntp_header(line_reader lines, std::string_view original) {
    std::vector<std::string_view> comments{original.substr(original.find('~') + 1)};
    while (lines.next_content("") && lines.text().starts_with('~'))
      comments.push_back(lines.text().substr(1));
    const std::size_t width = words_of(lines.text().substr(0, lines.text().find(';'))).size();
    for (const std::string_view text : comments) {
      std::vector<std::string> names =
          split(trim(text.substr(0, std::min(text.rfind(';'), longest_word))));
      const std::size_t from = place_of(0, names), to = place_of(1, names);
      const bool names_ends = std::max(from, to) < std::min(names.size(), width);
      if (!names_ends && (names.size() != width || width < 3 || parse_number(names[0]))) continue;
      names_ = std::move(names);
      ends = names_ends ? std::array{from, to} : std::array<std::size_t, 2>{0, 1};
    }
    for (std::size_t c = names_.size(); c < usual.size(); ++c)
      names_.emplace_back(place_of(c, names_) < c ? message("column ", c + 1)
                                                  : std::string(usual[c]));
  }

  std::array<std::size_t, 2> ends = {0, 1};

  /// The usual one, if the file's means that.
  [[nodiscard]] std::string name(std::size_t c) const {
    return kind_of(names_[c]) < usual.size() ? std::string(usual[kind_of(names_[c])]) : names_[c];
  }

  [[nodiscard]] std::size_t find(const place& at, const std::string& wanted, std::string_view flag,
                                 std::vector<std::string>& notes) const {
    std::string offered;
    for (std::size_t c = 0; c < names_.size(); ++c) {
      if (c == ends[0] || c == ends[1]) continue;
      if (plain_name(names_[c]) == plain_name(wanted) || wanted == std::to_string(c + 1)) return c;
      offered += " " + printable(name(c));
    }
    const std::size_t kind = kind_of(wanted);
    const bool is_usual = kind > 1 && kind < usual.size();
    if (is_usual && place_of(kind, names_) < names_.size()) return place_of(kind, names_);
    if (!is_usual || kind_of(names_[kind]) < usual.size())
      at.fail("there is no column ", quote(wanted), "; ", flag, " takes one of:", offered);
    notes.push_back(message("no column is called ", quote(wanted), ", so ", quote(names_[kind]),
                            " is taken, which is in its usual place; for another, say ", flag,
                            " with its name"));
    return kind;
  }

private:
  static constexpr std::array<std::string_view, 10> usual = {
      "init_node", "term_node", "capacity", "length", "free_flow_time",
      "b",         "power",     "speed",    "toll",   "link_type"};

  /// The usual column that a name is in use for, or else their number.
  static std::size_t kind_of(std::string_view name) {
    constexpr std::array<std::string_view, usual.size()> others = {"tailnode init",
                                                                   "headnode term",
                                                                   "cap",
                                                                   "distance",
                                                                   "ftime fftt fft fftime freeflow",
                                                                   "alpha",
                                                                   "beta",
                                                                   "speedlimit",
                                                                   "toll",
                                                                   "type"};
    const std::string plain = plain_name(name);
    std::size_t c = is_one_of(plain, source_names)   ? 0
                    : is_one_of(plain, target_names) ? 1
                                                     : usual.size();
    for (std::size_t own = 0; own < usual.size(); ++own) {
      if (plain == plain_name(usual[own]) || is_one_of(plain, others[own])) c = own;
    }
    return c;
  }

  static std::size_t place_of(std::size_t kind, std::span<const std::string> names) {
    std::size_t c = 0;
    while (c < names.size() && kind_of(names[c]) != kind) ++c;
    return c;
  }

  /// Without tabs, a name has as many words as make a usual one, and any unit in brackets.
  static std::vector<std::string> split(std::string_view text) {
    std::vector<std::string> names;
    for (const bool has_tabs = text.find('\t') != std::string_view::npos; !text.empty();) {
      std::string_view name = text.substr(0, text.find(has_tabs ? '\t' : ' '));
      for (const std::string_view word : words_of(has_tabs ? "" : text, 4)) {
        const std::string_view longer(text.data(), word.data() + word.size());
        const bool is_unit = word.starts_with('(') && word.data() > name.data() &&
                             trim({name.data() + name.size(), word.data()}).empty();
        if (is_unit ||
            (longer.find('(') == std::string_view::npos && kind_of(longer) < usual.size()))
          name = longer;
      }
      names.emplace_back(trim(name));
      text = trim(text.substr(name.size()));
    }
    return names;
  }

  std::vector<std::string> names_;
};

} // namespace apsp::detail
