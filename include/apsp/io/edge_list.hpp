#pragma once

// Edge lists: SNAP, KONECT, CSV and TSV.

#include <apsp/io/edge_rows.hpp>
#include <apsp/io/list_banner.hpp>

namespace apsp::detail {

/// What a reading has made of a table before its edges are read.
struct list_plan {
  /// The first column only numbers the rows.
  bool after_ids = false;
  /// The vertices that counts declare, if the ids are numbers within them. Some may have no edge.
  std::optional<index_range> ids = {};
};

class edge_list_reader {
public:
  edge_list_reader(const table& t, const io::read_options& options, list_plan plan)
      : table_(t), options_(options), plan_(plan), banner_(t.file()),
        columns_(t, options, plan.after_ids), found_(io::format::edge_list, options),
        rows_(t, columns_, options, found_) {}

  io::dataset read() {
    found_.data.directed = !banner_.undirected;
    found_.edges().reserve(estimate_rows());
    std::optional<io::vertex_names> names = options_.text_labels ? std::nullopt : read_small_ids();
    if (!names) names = read_labels();
    if (banner_.bipartite) names = part_sides(*names);
    note_columns();
    warn_of_weights();
    return found_.finish(table_.file(), std::move(*names));
  }

private:
  template <class... Parts>
  void note(const Parts&... parts) {
    found_.data.notes.push_back(message(parts...));
  }

  /// From the start of the file, where lines tend to be shortest.
  [[nodiscard]] std::size_t estimate_rows() const {
    const std::string_view text = table_.file().content();
    const std::string_view start = text.substr(0, 1 << 16);
    const auto lines = static_cast<std::size_t>(std::count(start.begin(), start.end(), '\n')) + 1;
    return std::min(text.size() / 4, lines * ceil_div(text.size(), start.size()));
  }

  void note_columns() {
    if (const std::vector<std::string> unused = columns_.unused(); !unused.empty())
      note("not used:", listed(unused), found_.data.weight_column.empty() ? " (see --weight)" : "");
    if (columns_.has_names() || plan_.after_ids)
      note("edges run from ", quote(columns_.name(columns_.source)), " to ",
           quote(columns_.name(columns_.target)));
    for (const std::string& own : columns_.notes()) note(own);
    if (found_.edges().size() < banner_.edges)
      note("the comment at the top declares ", banner_.edges, " edges; is the file cut short?");
  }

  /// Of a column that was guessed, and that probably holds no lengths.
  void warn_of_weights() {
    if (!options_.weight.empty() || !columns_.weight || found_.edges().empty()) return;
    const auto all_weights = [&](bool (*are)(double)) {
      return std::all_of(found_.edges().begin(), found_.edges().end(),
                         [&](const edge<std::int64_t>& e) { return are(found_.weight(e)); });
    };
    if (all_weights([](double w) { return w == 1; })) return;
    const std::string name = plain_name(found_.data.weight_column);
    const char* const holds =
        all_weights(could_be_timestamp) && (name == "time" || !is_one_of(name, weight_names))
            ? "timestamps"
        : banner_.konect_weights == "dynamic" ? "additions and removals"
        : is_one_of(banner_.konect_weights, "unweighted positive") ||
                is_one_of(name, multiplicity_names)
            ? "multiplicities"
            : nullptr;
    if (holds != nullptr) {
      note(quote(found_.data.weight_column), " is taken for the weight, but seems to hold ", holds,
           "; if so, say --weight none");
    }
  }

  io::vertex_names part_sides(const io::vertex_names& shared) {
    std::vector<std::string> labels;
    for (const auto& [end, side] :
         {std::pair(&edge<std::int64_t>::from, "L"), std::pair(&edge<std::int64_t>::to, "R")}) {
      std::vector<vertex> position(shared.size());
      for (const edge<std::int64_t>& e : found_.edges()) position[e.*end] = 1;
      for (std::size_t v = 0; v < shared.size(); ++v) {
        if (std::exchange(position[v], static_cast<vertex>(labels.size())) != 0)
          labels.push_back(side + shared[v]);
      }
      for (edge<std::int64_t>& e : found_.edges()) e.*end = position[e.*end];
    }
    note("the graph is bipartite: the first column's ids are prefixed with L, and the second's "
         "with R");
    return io::vertex_names(std::move(labels));
  }

  /// A spreadsheet's row of sums would pass for an edge, if its title stands where the ids do.
  static void refuse_totals(const record_reader& records) {
    const std::string_view id = records.fields()[0];
    if (!id.empty() && !is_digit(id[0]) && is_one_of(plain_name(id), "total totals grandtotal sum"))
      records.at().fail("this is a row of totals, and no edge; remove it");
  }

  /// `of_label` finds the vertex of an end, and `of_id`, unless null, takes note of a plain number.
  /// Stops and returns false when either does.
  template <class OfLabel, class OfId>
  bool read_rows(const OfLabel& of_label, const OfId& of_id) {
    record_reader records = table_.rows_from(columns_.has_header ? 1 : 0);
    const bool are_plain = rows_.are_plain(table_.width());
    while (true) {
      vertex u = 0;
      vertex v = 0;
      if constexpr (!std::is_null_pointer_v<OfId>) {
        std::string_view weight = "1";
        if (are_plain && records.next_plain(u, v, weight, columns_.weight.has_value())) {
          if (!of_id(u) || !of_id(v)) return false;
          rows_.add_plain(records.at(), u, v, weight);
          continue;
        }
      }
      if (!records.next()) break;
      table_.check_width(records);
      if (columns_.source > 0 && table_.is_numeric(0)) refuse_totals(records);
      if (!of_label(records.at(), records.fields()[columns_.source], u) ||
          !of_label(records.at(), records.fields()[columns_.target], v))
        return false;
      rows_.add(records.at(), u, v, records.fields());
    }
    rows_.finish();
    if (const std::vector<std::size_t>& lines = records.doubtful_comments(); !lines.empty()) {
      note("line ", lines[0],
           lines.size() > 1 ? message(" and ", lines.size() - 1, " more are") : " is",
           " taken for a comment; if a label starts with #, say --hash-labels");
    }
    return true;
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
    if (plan_.ids) {
      used.resize(plan_.ids->last);
      std::fill(used.begin() + static_cast<std::ptrdiff_t>(plan_.ids->first), used.end(), 1);
    }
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
    found_.restart();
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
        if (!odd_one &&
            !(value && (value->whole() || (value->real > 0x1p53 && fits<double>(value->real)))))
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
    if (plan_.ids && labels.size() < plan_.ids->size()) {
      for (std::size_t id = plan_.ids->first; id < plan_.ids->last; ++id)
        labels.add(std::to_string(id));
    }
    std::vector<vertex> position;
    io::vertex_names names = labels.finish(position, options_.text_labels);
    if (names.size() == labels.size()) note_lookalikes(labels);
    found_.renumber(position);
    return names;
  }

  /// Labels are compared exactly, which a slip of the keyboard turns into one vertex too many.
  void note_lookalikes(const label_index& labels) {
    std::unordered_map<std::string, std::size_t> first_with;
    std::array<std::unordered_map<std::string, std::size_t>, 2> by_outline;
    for (std::size_t v = 0; v < labels.size(); ++v) {
      if (labels[v].size() > longest_word) continue;
      std::string folded = lower_case(labels[v]);
      std::erase_if(folded, [](char c) { return c == ' ' || c == '\xc2' || c == '\xa0'; });
      if (folded.ends_with('.') && !parse_number(folded)) folded.pop_back();
      if (const std::optional<number> value = parse_number(folded); value && value->whole())
        folded = std::to_string(*value->whole());
      if (const std::size_t other = first_with.try_emplace(folded, v).first->second; other != v) {
        return note(quote(labels[other]), " and ", quote(labels[v]),
                    " are taken for different vertices");
      }
      const accent_outline outline(labels[v]);
      if (outline.text == labels[v]) continue;
      by_outline[outline.has_marks ? 1 : 0].emplace(outline.text, v);
      const auto& others = by_outline[outline.has_marks ? 0 : 1];
      if (const auto other = others.find(outline.text); other != others.end()) {
        return note(quote(labels[other->second]), " and ", quote(labels[v]),
                    " are taken for different vertices; are they one name in two Unicode forms?");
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
  list_plan plan_;
  list_banner banner_;
  edge_columns columns_;
  edge_collector found_;
  edge_rows rows_;
};

} // namespace apsp::detail
