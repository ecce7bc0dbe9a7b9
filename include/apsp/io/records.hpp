#pragma once

// Delimited text as RFC 4180 has it, and as people type it: blanks around fields, empty rows and
// comment lines do not count.

#include <apsp/io/column_names.hpp>

#include <deque>
#include <vector>

namespace apsp::detail {

/// A matrix of that side would take over 100 GB as text.
inline constexpr std::size_t most_columns = std::size_t{1} << 18;

/// NetworkX's dict at the end of a line is one field, whatever blanks it has.
inline std::vector<std::string_view> fields_between_blanks(std::string_view line,
                                                           std::size_t most) {
  const std::size_t dict = trim(line).ends_with('}') ? line.find(" {") : std::string_view::npos;
  std::vector<std::string_view> fields = words_of(line.substr(0, dict), most);
  if (dict != std::string_view::npos) fields.push_back(line.substr(dict + 1));
  return fields;
}

struct dialect {
  /// ' ' stands for any run of blanks.
  char delimiter = ' ';
  /// Of the table, once that is known. The rest need it.
  std::size_t width = 0;
  /// Between blanks, a row may start with "#word".
  bool hash_labels = false;
  /// A row of empty fields counts.
  bool empty_rows = false;
};

class record_reader {
public:
  record_reader(const io::source& file, dialect form)
      : at_{&file}, text_(file.content()), form_(form), delimiter_(form.delimiter) {}

  [[nodiscard]] const place& at() const noexcept { return at_; }
  [[nodiscard]] char delimiter() const noexcept { return delimiter_; }
  /// Of the comments that were passed, the lines that would do for rows.
  [[nodiscard]] const std::vector<std::size_t>& doubtful_comments() const noexcept {
    return doubtful_;
  }
  /// Whether the last record was too wide, which no other delimiter excuses.
  [[nodiscard]] bool is_over_limit() const noexcept { return fields_.size() > most_columns; }
  [[nodiscard]] bool starts_with_quote() const noexcept { return text_[start_] == '"'; }

  /// They last until the next record is read.
  [[nodiscard]] const std::vector<std::string_view>& fields() const noexcept { return fields_; }

  /// The last comment line that was passed.
  [[nodiscard]] std::string_view comment() const noexcept { return comment_; }

  bool next() {
    while (next_ < text_.size()) {
      at_.line = ++lines_;
      fields_.clear();
      unescaped_.clear();
      skip_blanks();
      start_ = next_;
      line_end_ = 0;
      if (at_comment() && !at_hash_label()) {
        comment_ = line();
        next_ += comment_.size() + 1;
      } else if (read_fields() || (form_.empty_rows && fields_.size() == form_.width)) {
        if (delimiter_ == '\t' && fields_.size() < form_.width) split_numbers_at_blanks();
        return true;
      }
    }
    return false;
  }

  /// The quick way through the commonest record: two ids without leading zeros and, if `weighted`,
  /// a plain number, with one delimiter between. For any other, it reads nothing and returns false.
  bool next_plain(vertex& u, vertex& v, std::string_view& w, bool weighted) noexcept {
    if (next_ >= text_.size()) return false;
    const char* p = &text_[next_]; // a source's text ends in a NUL, which stops every loop
    if (!plain_id(p, u) || !parts_numbers(*p) || !plain_id(++p, v)) return false;
    if (weighted) {
      if (!parts_numbers(*p)) return false;
      const char* first = ++p;
      while (is_digit(*p) || *p == '.' || *p == '-') ++p;
      if (p == first) return false;
      w = {first, p};
    }
    if (*p != '\n') return false;
    next_ = static_cast<std::size_t>(p - text_.data()) + 1;
    at_.line = ++lines_;
    return true;
  }

private:
  static bool plain_id(const char*& p, vertex& id) noexcept {
    const char* first = p;
    for (id = 0; is_digit(*p); ++p) id = 10 * id + static_cast<vertex>(*p - '0');
    return p - first == 1 || (p - first > 1 && p - first <= 9 && *first != '0');
  }

  [[nodiscard]] bool parts_numbers(char c) const noexcept {
    return c == delimiter_ || (is_blank(c) && is_blank(delimiter_));
  }

  /// From the start of the record to the end of the line that it has come to.
  std::string_view line() {
    if (line_end_ < next_ || line_end_ == 0)
      line_end_ = std::min(text_.find('\n', next_), text_.size());
    return text_.substr(start_, line_end_ - start_);
  }

  [[nodiscard]] char peek() const noexcept { return next_ < text_.size() ? text_[next_] : '\n'; }
  [[nodiscard]] bool ends_field(char c) const noexcept {
    return c == '\n' || (delimiter_ == ' ' ? is_blank(c) : c == delimiter_);
  }

  void skip_blanks() noexcept {
    while (is_blank(peek()) && (delimiter_ == ' ' || peek() != delimiter_)) ++next_;
  }

  /// "#tag,other" is a record: a label may start with the mark, and so may a header. A row of
  /// numbers after the mark has been commented out.
  bool at_comment() {
    if (peek() != '#' && peek() != '%') return false;
    const std::string_view line = this->line();
    return delimiter_ == ' ' || line.find(delimiter_) == std::string_view::npos ||
           is_blank(line[1]) || line[1] == line[0] ||
           line.find_first_not_of("0123456789.,;|-eE \t", 1) == std::string_view::npos;
  }

  /// Between blanks, only its width tells such a row from a comment.
  bool at_hash_label() {
    if (delimiter_ != ' ' || peek() != '#' || form_.width == 0) return false;
    const std::vector<std::string_view> words = fields_between_blanks(line(), form_.width + 1);
    if (words.size() != form_.width || words[0].size() < 2 || words[0][1] == '#' ||
        names_edge_ends(words))
      return false;
    if (!form_.hash_labels && !is_digit(words[0][1])) doubtful_.push_back(at_.line);
    return form_.hash_labels;
  }

  /// KONECT mixes tabs and spaces.
  void split_numbers_at_blanks() {
    const std::string_view row = text_.substr(start_, next_ - 1 - start_);
    if (row.find_first_not_of("0123456789.-+eE \t") != std::string_view::npos) return;
    if (auto words = words_of(row); words.size() == form_.width) fields_ = std::move(words);
  }

  /// Returns whether any field has something in it.
  bool read_fields() {
    bool filled = false;
    while (true) {
      fields_.push_back(peek() == '"' ? quoted_field() : plain_field());
      if (is_over_limit())
        at_.fail("this row has more than ", most_columns, " columns, which is the limit");
      filled = filled || !fields_.back().empty();
      if (delimiter_ == ' ') skip_blanks();
      if (peek() == '\n') break;
      if (delimiter_ != ' ') ++next_;
      skip_blanks();
    }
    ++next_;
    return filled;
  }

  /// NetworkX ends a line with a Python dict, and writes some labels as tuples, delimiters and all.
  /// Returns where such a field ends, and else where it starts.
  std::size_t end_of_python() {
    const std::string_view rest = trim(line().substr(next_ - start_));
    if (peek() == '{')
      return delimiter_ == ' ' || (rest.starts_with("{'") && rest.ends_with('}')) ? line_end_
                                                                                  : next_;
    constexpr std::size_t longest_tuple = 1 << 10;
    std::size_t depth = 0;
    for (std::size_t i = 0; i < std::min(rest.size(), longest_tuple) && rest[i] != '\t'; ++i) {
      depth += rest[i] == '(' ? 1U : 0U;
      if (rest[i] == ')' && --depth == 0) return next_ + i;
    }
    return next_;
  }

  std::string_view plain_field() {
    const std::size_t first = next_;
    std::size_t last = peek() == '{' || peek() == '(' ? end_of_python() : first;
    while (last < text_.size() && !ends_field(text_[last])) ++last;
    next_ = last;
    return trim({text_.data() + first, last - first});
  }

  std::string_view quoted_field() {
    std::string& field = unescaped_.emplace_back();
    do {
      const std::size_t close = text_.find('"', ++next_);
      if (close == std::string_view::npos) at_.fail("a quote is opened and never closed");
      field.append(text_.substr(next_, close + 1 - next_));
      next_ = close + 1;
    } while (peek() == '"');
    field.pop_back();
    lines_ += static_cast<std::size_t>(std::count(field.begin(), field.end(), '\n'));
    if (const std::string_view rest = plain_field(); !rest.empty())
      at_.fail("unexpected ", quote(rest), " after a closing quote");
    return trim(field);
  }

  place at_;
  std::string_view text_;
  std::string_view comment_;
  std::size_t next_ = 0;
  std::size_t start_ = 0;    // of the record
  std::size_t line_end_ = 0; // found when it is first needed
  std::size_t lines_ = 0;
  dialect form_;
  char delimiter_;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;
  std::vector<std::size_t> doubtful_;
};

} // namespace apsp::detail
