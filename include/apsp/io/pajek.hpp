#pragma once

// Pajek's networks (Batagelj and Mrvar): "*Vertices N" with optional lines of "ID LABEL", then any
// of the sections "*Arcs" and "*Edges", with "FROM TO [WEIGHT]"; "*Arcslist" and "*Edgeslist", with
// "FROM TO TO ..."; and "*Matrix", where 0 is no edge. What follows on a line is for drawing.

#include <apsp/io/attributes.hpp>
#include <apsp/io/entities.hpp>

namespace apsp::detail {

inline bool looks_like_pajek(const io::source& file) {
  line_reader lines(file);
  return lines.next_content("%") && is_one_of(lower_case(lines.word()), "*vertices *network");
}

class pajek_reader {
public:
  pajek_reader(const io::source& file, const io::read_options& options)
      : file_(file), options_(options), lines_(file), found_(io::format::pajek, options) {}

  io::dataset read() {
    while (lines_.next_content("%")) {
      if (lines_.text().starts_with('*')) {
        start_section();
      } else if (section_ == "*vertices") {
        read_vertex();
      } else if (section_ == "*arcs" || section_ == "*edges") {
        read_edge();
      } else if (section_.ends_with("list")) {
        skip_relation();
        const vertex u = lines_.read_vertex(ids_.size());
        while (!lines_.text().empty()) add(u, lines_.read_vertex(ids_.size()), number::of(1));
      } else if (section_ == "*matrix") {
        while (!lines_.text().empty()) read_cell();
      } else if (!in_vertex_data_) {
        lines_.at().fail("expected '*Vertices N'");
      }
    }
    end_section();
    if (!has_vertices_) lines_.at().fail("expected '*Vertices N'");
    if (!is_one_of(options_.names, "id label") && !options_.names.empty())
      place{&file_}.fail("a Pajek file has only --names label and --names id");
    if (has_relations_) found_.data.notes.emplace_back("all relations are taken together");
    found_.weigh_by({&file_}, weighted_ ? "weight" : "");
    return finish_named(found_, file_, options_, ids_, names_);
  }

private:
  void start_section() {
    end_section();
    section_ = lower_case(lines_.word());
    if (is_one_of(section_, "*partition *vector *permutation *cluster *hierarchy")) {
      found_.data.notes.push_back(
          message("the ", section_.substr(1), " on line ", lines_.at().line, " is ignored"));
      in_vertex_data_ = true;
    } else if (section_ == "*vertices" && in_vertex_data_) {
      section_.clear();
    } else if (section_ == "*vertices" || section_ == "*network") {
      if (has_vertices_)
        lines_.at().fail("a second network starts here; give each a file of its own");
      in_vertex_data_ = false;
      if (section_ == "*vertices") declare_vertices();
    } else if (!has_vertices_ ||
               !is_one_of(section_, "*arcs *edges *arcslist *edgeslist *matrix")) {
      lines_.at().fail("expected ", has_vertices_ ? "a section of arcs or edges" : "'*Vertices N'",
                       ", but found ", quote(section_));
    } else {
      has_relations_ = has_relations_ || lines_.text().starts_with(':');
    }
  }

  void end_section() {
    if (section_ == "*matrix")
      check_declared_count(lines_.at(), "cells", matrix_rows() * matrix_cols(),
                           std::exchange(cells_, 0));
  }

  void declare_vertices() {
    const std::size_t n = lines_.read_count("the number of vertices");
    first_mode_ = lines_.text().empty() ? 0 : lines_.read_count("the size of the first mode");
    lines_.expect_line_end();
    check_declared_size(lines_.at(), n, file_.content().size() / 4);
    if (first_mode_ > n) lines_.at().fail("the first mode has more vertices than the network");
    for (std::size_t id = 1; id <= n; ++id) ids_.add(std::to_string(id));
    names_.resize(n);
    has_vertices_ = true;
  }

  void read_vertex() {
    std::string& name = names_[lines_.read_vertex(ids_.size())];
    const std::string_view rest = lines_.text();
    if (!name.empty())
      lines_.at().fail("this vertex is listed twice; is '*Arcs' or '*Edges' missing?");
    if (rest.starts_with('"') && rest.find('"', 1) == std::string_view::npos)
      lines_.at().fail("a quote is opened and never closed");
    name = without_entities(rest.starts_with('"') ? trim(rest.substr(1, rest.find('"', 1) - 1))
                                                  : lines_.word());
  }

  /// A line may start with the number of its relation, and a colon.
  void skip_relation() {
    const std::string_view text = lines_.text();
    const std::size_t end = text.find_first_not_of("0123456789 \t");
    if (end == 0 || end == std::string_view::npos || text[end] != ':') return;
    lines_.keep(text.substr(end + 1));
    has_relations_ = true;
  }

  void read_edge() {
    skip_relation();
    const vertex u = lines_.read_vertex(ids_.size());
    const vertex v = lines_.read_vertex(ids_.size());
    line_reader ahead = lines_;
    const std::string_view next = ahead.word();
    const bool has_weight = parse_number(next) || next.find_first_of("0123456789+-.,\"") == 0;
    weighted_ = weighted_ || has_weight;
    add(u, v, has_weight ? lines_.read_number("a weight") : number::of(1));
  }

  // That of a two-mode network has a row for each vertex of one mode, and a column for the others.
  [[nodiscard]] std::size_t matrix_rows() const {
    return first_mode_ > 0 ? first_mode_ : ids_.size();
  }
  [[nodiscard]] std::size_t matrix_cols() const { return ids_.size() - first_mode_; }

  void read_cell() {
    const number w = lines_.read_number("a weight");
    const std::size_t cell = cells_++;
    if (w.real == 0 || cell >= matrix_rows() * matrix_cols()) return;
    weighted_ = true;
    add(static_cast<vertex>(cell / matrix_cols()),
        static_cast<vertex>(first_mode_ + cell % matrix_cols()), w);
  }

  void add(vertex u, vertex v, number w) {
    found_.add(lines_.at(), u, v, w,
               section_.starts_with("*edges") || (section_ == "*matrix" && first_mode_ > 0));
  }

  const io::source& file_;
  const io::read_options& options_;
  line_reader lines_;
  edge_collector found_;
  label_index ids_;
  std::vector<std::string> names_;
  std::string section_;
  std::size_t first_mode_ = 0;
  std::size_t cells_ = 0;
  bool has_vertices_ = false;
  bool has_relations_ = false;
  bool in_vertex_data_ = false; // a project's partitions and vectors, each with its own "*Vertices"
  bool weighted_ = false;
};

inline io::dataset read_pajek(const io::source& file, const io::read_options& options) {
  return pajek_reader(file, options).read();
}

} // namespace apsp::detail
