#pragma once

// Edge lists: SNAP, KONECT, CSV and TSV.

#include <apsp/io/edge_collector.hpp>
#include <apsp/io/edge_columns.hpp>

namespace apsp::detail {

class edge_list_reader {
public:
  edge_list_reader(const table& t, const io::read_options& options)
      : table_(t), options_(options), columns_(t, options), found_(io::format::edge_list, options) {
  }

  io::dataset read() {
    found_.data.notes = table_.notes();
    found_.data.directed = !says_undirected();
    if (columns_.weight) found_.data.weight_column = columns_.name(*columns_.weight);
    note_unused_columns();
    note_if_square();
    if (columns_.has_names())
      found_.data.notes.push_back(message("edges run from ", quote(columns_.name(columns_.source)),
                                          " to ", quote(columns_.name(columns_.target))));
    found_.edges().reserve(estimate_rows());
    std::optional<io::vertex_names> names = options_.text_labels ? std::nullopt : read_small_ids();
    return found_.finish(table_.file(), names ? std::move(*names) : read_labels());
  }

private:
  /// From the start of the file, where lines tend to be shortest.
  [[nodiscard]] std::size_t estimate_rows() const {
    const std::string_view text = table_.file().content();
    const std::string_view start = text.substr(0, 1 << 16);
    const auto lines = static_cast<std::size_t>(std::count(start.begin(), start.end(), '\n')) + 1;
    return std::min(text.size() / 4, lines * ceil_div(text.size(), start.size()));
  }

  void note_unused_columns() {
    if (table_.file().content().starts_with("% bip"))
      found_.data.notes.emplace_back("the two sides of this bipartite graph share their ids");
    for (std::size_t c = 0; !columns_.weight && options_.weight.empty() && c < table_.width();
         ++c) {
      if (c == columns_.source || c == columns_.target || table_.first_row()[c].empty()) continue;
      found_.data.notes.push_back(message(quote(columns_.name(c)), " is not taken for the weight"));
    }
  }

  void note_if_square() {
    const std::size_t side = table_.width();
    if (options_.format == io::format::automatic && !columns_.has_names() && table_.is_numeric(0) &&
        table_.count_rows(side + 1) == side) {
      found_.data.notes.emplace_back(
          "this table is square; if it is a matrix, say --format matrix");
    }
  }

  /// The weight in a dict as NetworkX writes it, where an edge without attributes weighs 1.
  static std::optional<number> weight_in_dict(std::string_view dict) {
    constexpr std::string_view key = "'weight':";
    if (dict == "{}") return number::of(1);
    if (!dict.starts_with('{') || dict.find(key) == std::string_view::npos) return {};
    dict.remove_prefix(dict.find(key) + key.size());
    return parse_number(trim(dict.substr(0, dict.find_first_of(",}"))));
  }

  /// SNAP and KONECT say so in their first line, and Gephi in a column.
  [[nodiscard]] bool says_undirected() const {
    for (std::size_t c = 0; columns_.has_header && c < table_.width() && table_.sample().size() > 1;
         ++c) {
      const auto says_so = [c](const table::sample_row& row) {
        return lower_case(row.fields[c]) == "undirected";
      };
      if (std::all_of(table_.sample().begin() + 1, table_.sample().end(), says_so)) return true;
    }
    const std::string start = lower_case(table_.file().content().substr(0, 20));
    return start.starts_with("# undirected graph") || start.starts_with("% sym");
  }

  /// `of_label` finds the vertex of an end, and `of_id`, unless null, takes note of a plain number.
  /// Stops and returns false when either does.
  template <class OfLabel, class OfId>
  bool read_rows(const OfLabel& of_label, const OfId& of_id) {
    record_reader records = table_.rows_from(columns_.has_header ? 1 : 0);
    table_numbers numbers(records.delimiter(), options_);
    const bool weighted = columns_.weight.has_value();
    const bool plain_layout = columns_.source == 0 && columns_.target == 1 &&
                              columns_.weight.value_or(2) == 2 &&
                              table_.width() == (weighted ? 3 : 2);
    while (true) {
      vertex u = 0;
      vertex v = 0;
      std::string_view field = "1";
      if (!std::is_null_pointer_v<OfId> && plain_layout &&
          records.next_plain(u, v, field, weighted)) {
        if constexpr (!std::is_null_pointer_v<OfId>) {
          if (!of_id(u) || !of_id(v)) return false;
        }
      } else if (records.next()) {
        table_.check_width(records);
        if (!of_label(records.at(), records.fields()[columns_.source], u) ||
            !of_label(records.at(), records.fields()[columns_.target], v))
          return false;
        if (columns_.weight) field = records.fields()[*columns_.weight];
      } else {
        numbers.check();
        return true;
      }
      std::optional<number> w = numbers.parse(records.at(), field);
      if (!w) w = weight_in_dict(field);
      if (!w)
        records.at().fail("expected a weight in ", quote(found_.data.weight_column), ", but ",
                          field.empty() ? "it is empty" : "found " + quote(field),
                          "; --weight chooses another column, or none");
      found_.add(records.at(), u, v, *w);
    }
  }

  /// The fast way, for plain ids that are small enough to index a table.
  std::optional<io::vertex_names> read_small_ids() {
    const std::size_t bound =
        std::min(max_vertices, table_.file().content().size() / 2 + (1 << 20));
    std::vector<std::uint8_t> used;
    const auto of_id = [&](vertex id) {
      if (id >= used.size()) {
        if (id >= bound) return false;
        used.resize(std::min(bound, 2 * std::size_t{id} + 1));
      }
      used[id] = 1;
      return true;
    };
    const auto of_label = [&](const place& /*at*/, std::string_view field, vertex& v) {
      v = parse_all<vertex>(field).value_or(max_vertices);
      return (field.size() == 1 || !field.starts_with('0')) && of_id(v);
    };
    const bool all_small = read_rows(of_label, of_id);
    if (!all_small) return {};
    std::vector<std::int64_t> ids;
    for (std::size_t id = 0; id < used.size(); ++id) {
      if (used[id] != 0) ids.push_back(static_cast<std::int64_t>(id));
    }
    if (!ids.empty() && static_cast<std::size_t>(ids.back()) >= ids.size()) {
      std::vector<vertex> position(used.size());
      for (vertex v = 0; v < ids.size(); ++v) position[static_cast<std::size_t>(ids[v])] = v;
      found_.renumber(position);
    }
    return io::vertex_names(std::move(ids));
  }

  io::vertex_names read_labels() {
    found_.edges().clear();
    label_index labels;
    std::size_t numeric = 0;
    std::optional<std::pair<place, std::string>> odd_one;
    const auto of_label = [&](const place& at, std::string_view field, vertex& v) {
      if (field.empty()) at.fail("an end of this edge is empty");
      const std::size_t known = labels.size();
      v = labels.add(field);
      if (v == known) {
        const std::optional<number> value = parse_number(field);
        numeric += value ? 1U : 0U;
        if (!odd_one && !(value && (value->whole() || value->real > 0x1p53)))
          odd_one = {at, std::string(field)};
      }
      return true;
    };
    read_rows(of_label, nullptr);
    if (odd_one && 2 * numeric > labels.size() && !options_.text_labels) {
      odd_one->first.fail("expected a vertex number, but found ", quote(odd_one->second),
                          "; if it is a label, say --text-labels");
    }
    if (!options_.header) check_header(labels);
    note_lookalikes(labels);
    std::vector<vertex> position;
    io::vertex_names names = labels.finish(position, options_.text_labels);
    found_.renumber(position);
    return names;
  }

  /// Labels are compared exactly, which a slip of the keyboard turns into one vertex too many.
  void note_lookalikes(const label_index& labels) {
    std::unordered_map<std::string, std::size_t> first_with;
    for (std::size_t v = 0; v < labels.size(); ++v) {
      std::string folded = lower_case(labels[v]);
      std::erase_if(folded, [](char c) { return c == ' ' || c == '\xc2' || c == '\xa0'; });
      if (folded.ends_with('.')) folded.pop_back();
      if (const std::size_t other = first_with.try_emplace(folded, v).first->second; other != v) {
        return found_.data.notes.push_back(message(quote(labels[other]), " and ", quote(labels[v]),
                                                   " are taken for different vertices"));
      }
    }
  }

  /// A header names no vertex, and a first edge that touches no other may well be a header.
  void check_header(const label_index& labels) {
    const std::vector<std::string>& first = table_.first_row();
    const std::vector<edge<std::int64_t>>& edges = found_.edges();
    bool doubtful = false;
    if (columns_.has_header) {
      doubtful = !names_edge_ends(first) &&
                 (labels.find(first[columns_.source]) || labels.find(first[columns_.target]));
    } else if (!columns_.weight && !table_.is_numeric(columns_.source) &&
               3 * edges.size() >= 2 * labels.size() - 4 && edges.size() > 2) {
      doubtful = std::none_of(edges.begin() + 1, edges.end(),
                              [](const edge<std::int64_t>& e) { return e.from < 2 || e.to < 2; });
    }
    if (doubtful)
      table_.first_place().fail("ambiguous first row: it may be a header or an edge; say which "
                                "with --header or --no-header");
  }

  const table& table_;
  const io::read_options& options_;
  edge_columns columns_;
  edge_collector found_;
};

inline io::dataset read_edge_list(const table& t, const io::read_options& options) {
  return edge_list_reader(t, options).read();
}

} // namespace apsp::detail
