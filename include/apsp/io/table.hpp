#pragma once

// The shape of a delimited file: its delimiter, its width, and the titles and counts above its
// rows. The first rows suggest them, and any later row that disagrees is an error. What the rows
// mean is for table_readings.hpp to say.

#include <apsp/core/function_ref.hpp>
#include <apsp/io/records.hpp>
#include <apsp/io/table_numbers.hpp>
#include <apsp/io/vertex_names.hpp>

#include <map>
#include <span>

namespace apsp::detail {

class table {
public:
  struct sample_row {
    std::size_t line;
    std::vector<std::string> fields;
    bool quoted;
  };

  table(const io::source& file, const io::read_options& options) : file_(file) {
    choose_delimiter();
    form_.hash_labels = options.hash_labels || has_hash_targets();
    if (!keep_blank_margins()) {
      take_sample();
      drop_empty_columns();
    }
    find_numeric_columns();
    skip_preamble();
  }

  /// The same table, with its first row taken for counts.
  [[nodiscard]] table below_counts() const {
    table rest = *this;
    rest.take_counts();
    return rest;
  }

  [[nodiscard]] const io::source& file() const noexcept { return file_; }
  [[nodiscard]] std::size_t width() const noexcept { return width_; }
  [[nodiscard]] bool is_numeric(std::size_t column) const { return votes_[column] > 0; }
  [[nodiscard]] bool is_wordy(std::size_t column) const { return votes_[column] < 0; }

  /// The whole numbers on lines of their own above the rows, and the first such line.
  [[nodiscard]] const std::vector<std::size_t>& counts() const noexcept { return counts_; }
  [[nodiscard]] place counts_place() const { return {&file_, counts_line_}; }

  /// The numbers in a row that holds only whole ones, and not too many to be counts.
  static std::vector<std::size_t> counts_in(const sample_row& row) {
    std::vector<std::size_t> numbers;
    for (const std::string& field : row.fields) {
      for (const std::string_view word : words_of(field, 6)) {
        const std::optional<std::size_t> value = parse_all<std::size_t>(word);
        if (!value || numbers.size() == 5) return {};
        numbers.push_back(*value);
      }
    }
    return numbers;
  }

  /// The first rows after the title, `width()` fields wide; the very first may be a header.
  [[nodiscard]] const std::vector<sample_row>& sample() const noexcept { return sample_; }
  [[nodiscard]] const std::vector<std::string>& first_row() const { return sample_.front().fields; }
  [[nodiscard]] place first_place() const { return {&file_, sample_.front().line}; }
  [[nodiscard]] const std::vector<std::string>& notes() const noexcept { return notes_; }

  /// Whether the first row has words above all the columns of numbers, and there are some.
  [[nodiscard]] bool has_evident_header() const {
    return sample_.size() > 1 && is_heading(first_row());
  }

  /// Whether a number stands anywhere in a column, below the first row.
  [[nodiscard]] bool has_numbers(std::size_t column) const {
    return std::any_of(sample_.begin() + 1, sample_.end(), [&](const sample_row& row) {
      return table_numbers::could_be_number(row.fields[column]);
    });
  }

  /// Whether every row from this one in the sample to the end of the file `passes`.
  [[nodiscard]] bool all_rows(std::size_t first,
                              function_ref<bool(std::span<const std::string_view>)> passes) const {
    for (record_reader records = rows_from(first); records.next();) {
      check_width(records);
      if (!passes(records.fields())) return false;
    }
    return true;
  }

  /// Whether the first column has ids that rise all the way from this row, by `most` at a time.
  [[nodiscard]] bool has_rising_ids(std::size_t first,
                                    std::int64_t most = infinity<std::int64_t>) const {
    std::optional<std::int64_t> last;
    return all_rows(first, [&](std::span<const std::string_view> fields) {
      const std::int64_t id = as_id(fields[0]).value_or(-1);
      const std::optional<std::int64_t> before = std::exchange(last, id);
      return id >= 0 && (!before || (id > *before && id - *before <= most));
    });
  }

  /// Whether the first column numbers the rows below the first, from 0 or from 1.
  [[nodiscard]] bool has_row_numbers() const {
    return sample_.size() == 1 || (is_one_of(sample_[1].fields[0], "0 1") && has_rising_ids(1, 1));
  }

  /// The columns' names, if a comment above the first row has the usual ones, as NumPy writes it.
  [[nodiscard]] std::vector<std::string> commented_header() const {
    const std::string_view comment = rows_from(1).comment();
    if (comment.size() > most_columns) return {};
    std::string text(comment.substr(std::min(comment.size(), comment.find_first_not_of("#% "))));
    std::erase(text, '"');
    const io::source line(file_.name(), std::move(text));
    record_reader records(line, {form_.delimiter == '\t' ? ' ' : form_.delimiter});
    if (!records.next() || records.fields().size() != width_) return {};
    std::vector<std::string> names(records.fields().begin(), records.fields().end());
    return names_edge_ends(names) ? names : std::vector<std::string>();
  }

  /// A reader whose `next()` gives the row of this number in the sample.
  [[nodiscard]] record_reader rows_from(std::size_t row) const {
    record_reader records(file_, form_);
    for (std::size_t skip = skipped_ + row; skip > 0; --skip) records.next();
    return records;
  }

  /// How many rows there are, the first included, counting no further than `most`.
  [[nodiscard]] std::size_t count_rows(std::size_t most) const {
    std::size_t rows = 0;
    for (record_reader records = rows_from(0); rows < most && records.next();) ++rows;
    return rows;
  }

  void check_width(const record_reader& records) const {
    const std::vector<std::string_view>& fields = records.fields();
    std::size_t found = fields.size();
    while (found > width_ && fields[found - 1].empty()) --found;
    if (found != width_) refuse_width(records.at(), found);
  }

  template <class... More>
  [[noreturn]] void refuse_width(const place& at, std::size_t found, const More&... more) const {
    at.fail("this row has ", found, found == 1 ? " field" : " fields", ", but others have ", width_,
            more...);
  }

private:
  void take_sample() {
    constexpr std::size_t most_rows = 64;
    constexpr std::size_t most_fields = 4 * most_columns;
    sample_.clear();
    record_reader records(file_, form_);
    try {
      for (std::size_t fields = 0;
           sample_.size() < most_rows && fields < most_fields && records.next();
           fields += records.fields().size()) {
        sample_.push_back({records.at().line,
                           {records.fields().begin(), records.fields().end()},
                           records.starts_with_quote()});
      }
    } catch (const io::read_error&) {
      is_over_limit_ = records.is_over_limit();
      throw;
    }
    if (sample_.empty()) place{&file_}.fail("the file has no data");
  }

  /// Whether a field is several numbers or tuples, or ends in a dict, and so shows that blanks are
  /// the real delimiter.
  static bool is_run_of_numbers(std::string_view field) {
    field = field.substr(0, longest_word);
    if (field.find(" {") != std::string_view::npos ||
        (field.starts_with('(') && field.find(") (") != std::string_view::npos))
      return true;
    const std::size_t blank = field.find_first_of(" \t");
    return blank != std::string_view::npos &&
           field.find_first_not_of("0123456789 \t.-") == std::string_view::npos &&
           is_digit(field[blank - (blank > 0 ? 1 : 0)]) && !table_numbers::could_be_number(field);
  }

  /// Returns whether most rows of the sample have the same width, of two or more.
  bool try_delimiter(char delimiter) {
    form_ = {delimiter};
    take_sample();
    std::map<std::size_t, std::size_t> rows_of_width;
    for (std::size_t r = 0; r < sample_.size(); ++r) {
      const bool is_count = r < 2 && r + 1 < sample_.size() && sample_[r].fields.size() == 1 &&
                            counts_in(sample_[r]).size() == 1;
      if (!is_count) ++rows_of_width[sample_[r].fields.size()];
    }
    width_ = 0;
    std::size_t most = 0;
    for (const auto& [width, rows] : rows_of_width) {
      const bool wins_tie = rows == most && (width == sample_.back().fields.size() || width_ < 2);
      if (rows > most || wins_tie) std::tie(width_, most) = std::pair(width, rows);
    }
    form_.width = width_;
    const auto hides_blanks = [&](const sample_row& row) {
      return row.fields.size() == width_ &&
             std::any_of(row.fields.begin(), row.fields.end(), is_run_of_numbers) &&
             std::all_of(row.fields.begin(), row.fields.end(), [](const std::string& f) {
               return f.find_first_not_of("0123456789 .-") == std::string::npos;
             });
    };
    if (delimiter == '\t' &&
        2 * static_cast<std::size_t>(std::count_if(sample_.begin(), sample_.end(), hides_blanks)) >
            most)
      return false;
    return width_ >= 2 && (delimiter == ' ' || !is_run_of_numbers(sample_.back().fields.front()));
  }

  void choose_delimiter() {
    std::optional<io::read_error> first_error; // quotes make sense only under the right delimiter
    for (const char delimiter : {'\t', ';', ',', '|', ' '}) {
      const bool present =
          file_.content().substr(0, 1 << 16).find(delimiter) != std::string_view::npos;
      try {
        if ((present || delimiter == ' ') &&
            !(delimiter == ' ' && first_error && first_error_is_final()) &&
            try_delimiter(delimiter))
          return;
      } catch (const io::read_error& fault) {
        if (is_over_limit_) throw;
        if (!first_error) first_error = fault;
      }
    }
    if (first_error) throw io::read_error(*first_error);
    place{&file_, sample_.front().line}.fail(
        "this is no format that can be recognised: a table needs two columns or more");
  }

  /// Blanks are the last resort, and would split a broken CSV file into nonsense.
  [[nodiscard]] bool first_error_is_final() const {
    return file_.content().substr(0, 1 << 16).find("\" ") == std::string_view::npos;
  }

  /// Whether some row has "#word" for its second field, which then is a label.
  [[nodiscard]] bool has_hash_targets() const {
    if (form_.delimiter != ' ') return false;
    const std::string_view text = file_.content();
    for (std::size_t mark = 0; (mark = text.find('#', mark)) != std::string_view::npos;) {
      const std::size_t start = text.rfind('\n', mark) + 1;
      mark = std::min(text.find('\n', mark), text.size());
      const std::vector<std::string_view> words =
          fields_between_blanks(text.substr(start, mark - start), width_ + 1);
      if (words.size() == width_ && words[0] != "#" && words[0][0] != '%' && words[1].size() > 1 &&
          words[1][0] == '#')
        return true;
    }
    return false;
  }

  /// In a matrix with a blank diagonal, a row or the last column may be all blank.
  bool keep_blank_margins() {
    if (width_ < 3 || !sample_.front().fields.front().empty()) return false;
    form_.empty_rows = true;
    std::size_t rows = 0;
    bool is_square = true;
    for (record_reader records(file_, form_); is_square && records.next(); ++rows)
      is_square =
          rows < width_ && records.fields().size() == width_ && records.fields()[rows].empty();
    form_.empty_rows = is_square && rows == width_;
    if (form_.empty_rows) take_sample();
    return form_.empty_rows;
  }

  /// A delimiter at the end of every row makes no column.
  void drop_empty_columns() {
    const auto last_is_empty = [this](const sample_row& row) {
      return row.fields.size() < width_ || row.fields[width_ - 1].empty();
    };
    while (width_ > 2 && std::all_of(sample_.begin(), sample_.end(), last_is_empty)) --width_;
    for (sample_row& row : sample_) {
      while (row.fields.size() > width_ && row.fields.back().empty()) row.fields.pop_back();
    }
  }

  /// By the later half of the sample, which is past any title and header; or further up, for a
  /// column that has only gaps there.
  void find_numeric_columns() {
    votes_.resize(width_);
    for (std::size_t r = sample_.size(); r-- > std::min<std::size_t>(sample_.size() / 2, 1);) {
      for (std::size_t c = 0; c < width_ && sample_[r].fields.size() == width_; ++c) {
        const std::string& field = sample_[r].fields[c];
        if (!is_gap(field) && (r >= sample_.size() / 2 || votes_[c] == 0))
          votes_[c] += table_numbers::could_be_number(field) ? 2 : -1;
      }
    }
  }

  [[nodiscard]] bool is_heading(const std::vector<std::string>& fields) const {
    bool words = false;
    for (std::size_t c = 0; c < std::min(width_, fields.size()); ++c) {
      if (!is_numeric(c) || is_gap(fields[c])) continue;
      if (table_numbers::could_be_number(fields[c])) return false;
      words = true;
    }
    return words;
  }

  /// R leaves the corner out of a header above row names, and quotes the rest.
  [[nodiscard]] bool is_short_header(const sample_row& row) const {
    if (row.fields.size() + 1 != width_ || width_ < 3 || sample_.size() < 2) return false;
    if (row.quoted && sample_[1].quoted && sample_[1].fields.size() == width_) return true;
    if (table_numbers::could_be_number(row.fields.front()) ||
        table_numbers::could_be_number(row.fields.back()) || is_heading(sample_[1].fields))
      return false;
    if (names_edge_ends(row.fields)) return has_rising_ids(1);
    return width_ > 3 &&
           (form_.delimiter != ' ' || width_ > 4 || (sample_.size() > 3 && has_row_numbers()));
  }

  /// Narrower than the rows, or one number that a spreadsheet has padded.
  [[nodiscard]] bool is_counts(const sample_row& row) const {
    const std::vector<std::size_t> numbers = counts_in(row);
    if (numbers.empty() || counts_.size() + numbers.size() > 5) return false;
    return row.fields.size() != width_ ||
           (numbers.size() == 1 && numbers[0] > 1 && !row.fields[0].empty());
  }

  /// A row of data must never pass for a title, so a title is a lone cell of text, or words that
  /// stand above a header or above numbers.
  [[nodiscard]] bool is_title(const std::vector<std::string>& fields,
                              const std::vector<std::string>& next) const {
    if (table_numbers::could_be_number(fields.front()) || form_.empty_rows) return false;
    if (std::all_of(fields.begin() + 1, fields.end(),
                    [](const std::string& f) { return f.empty(); }))
      return true;
    if (names_edge_ends(fields)) return false;
    // Two rows of words may as well be a header above a broken row.
    if (fields.size() == width_) return is_heading(fields) && names_edge_ends(next);
    // Nor is it a title if it only lacks a number at its end.
    if (fields.size() + 1 == width_ && form_.delimiter != ' ' && !is_heading(next)) return false;
    return is_heading(next) || next.size() != width_ || is_numeric(0);
  }

  void skip_row() {
    sample_.erase(sample_.begin());
    ++skipped_;
  }

  void take_counts() {
    if (counts_.empty()) counts_line_ = sample_.front().line;
    for (const std::size_t count : counts_in(sample_.front())) counts_.push_back(count);
    skip_row();
  }

  void skip_preamble() {
    while (sample_.size() > 1) {
      if (is_short_header(sample_[0])) {
        sample_[0].fields.insert(sample_[0].fields.begin(), "");
        break;
      }
      if (is_counts(sample_[0])) {
        take_counts();
      } else if (is_title(sample_[0].fields, sample_[1].fields)) {
        notes_.push_back(message("line ", sample_.front().line, " is taken for a title"));
        skip_row();
      } else {
        break;
      }
    }
    for (const sample_row& row : sample_) {
      if (row.fields.size() != width_) refuse_width({&file_, row.line}, row.fields.size());
    }
  }

  const io::source& file_;
  dialect form_;
  std::size_t width_ = 0;
  std::size_t skipped_ = 0;
  std::size_t counts_line_ = 0;
  bool is_over_limit_ = false;
  std::vector<std::size_t> counts_;
  std::vector<sample_row> sample_;
  std::vector<int> votes_; // for numbers, and against words
  std::vector<std::string> notes_;
};

} // namespace apsp::detail
