#pragma once

// The Graph Modelling Language (Himsolt, 1997): pairs of a key and a value, which is a number, a
// string in quotes or a list of pairs in brackets. The list "graph" holds "directed", which is 0 by
// default, each "node" with its "id", and each "edge" with its "source" and "target". Gephi
// gives an edge a "directed" of its own.

#include <apsp/io/attributes.hpp>
#include <apsp/io/edge_direction.hpp>
#include <apsp/io/entities.hpp>

namespace apsp::detail {

inline bool looks_like_gml(const io::source& file) {
  for (line_reader lines(file); lines.next_content("#");) {
    const std::string_view line = lines.text();
    const std::string key = lower_case(line.substr(0, line.find_first_of(" \t[")));
    if (key == "graph")
      return line.size() > key.size() ? trim(line.substr(key.size())).starts_with('[')
                                      : lines.next_content("#") && lines.text().starts_with('[');
    if (!is_one_of(key, "creator version")) break;
  }
  return false;
}

class gml_reader {
public:
  gml_reader(const io::source& file, const io::read_options& options)
      : file_(file), options_(options), rest_(file.content()), at_{&file, 1},
        found_(io::format::gml, options) {}

  io::dataset read() {
    found_.data.directed = false;
    std::size_t graphs = 0;
    for (pair p; next_pair(p, false);) {
      if (p.value != "[") continue;
      if (lower_case(p.key) != "graph") {
        skip_list();
      } else if (++graphs > 1) {
        at_.fail("a second graph starts here; give each a file of its own");
      } else {
        read_graph();
      }
    }
    if (graphs == 0) at_.fail("expected 'graph ['");
    add_edges();
    const bool prefers_names =
        options_.names.empty() && std::ranges::count(names_, "") < std::ranges::count(labels_, "");
    return finish_named(found_, file_, options_, ids_, prefers_names ? names_ : labels_);
  }

private:
  /// A string keeps its quotes, and a list is its opening bracket.
  struct pair {
    std::string_view key;
    std::string_view value;
  };

  /// The numbers and strings of a node or an edge.
  struct element {
    place at;
    std::vector<pair> pairs;

    [[nodiscard]] std::optional<std::string> find(std::string_view key) const {
      for (const pair& p : pairs) {
        if (p.key == key) return text_of(p.value);
      }
      return {};
    }
    [[nodiscard]] std::string operator[](std::string_view key) const {
      const std::optional<std::string> value = find(key);
      if (!value) at.fail("this node or edge has no ", quote(key));
      return *value;
    }
  };

  /// Without quotes, and with characters for entities.
  static std::string text_of(std::string_view value) {
    if (!value.starts_with('"')) return std::string(value);
    return without_entities(trim(value.substr(1, value.size() - 2)));
  }

  /// Empty at the end of the file.
  std::string_view token() {
    while (!rest_.empty() && (is_blank(rest_[0]) || rest_[0] == '\n' || rest_[0] == '#'))
      take(rest_[0] == '#' ? rest_.find('\n') : 1);
    if (!rest_.starts_with('"')) {
      std::size_t size = 0;
      while (size < rest_.size() && byte_at(rest_, size) > ' ' && rest_[size] != '[' &&
             rest_[size] != ']')
        ++size;
      return take(std::max<std::size_t>(size, 1));
    }
    if (rest_.find('"', 1) == std::string_view::npos)
      at_.fail("a quote is opened and never closed");
    return take(rest_.find('"', 1) + 1);
  }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    at_.line += static_cast<std::size_t>(std::count(taken.begin(), taken.end(), '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// Returns false at the end of the list, or else of the file.
  bool next_pair(pair& p, bool in_list = true) {
    p.key = token();
    if (p.key == (in_list ? "]" : "")) return false;
    if (!p.key.empty() && (is_digit(p.key[0]) || p.key.find_first_of("\"[]+-.") == 0))
      at_.fail("expected a key, but found ", quote(p.key));
    p.value = token();
    if (p.value.empty()) at_.fail("the file is cut short");
    if (p.value == "]") at_.fail("the key ", quote(p.key), " has no value");
    return true;
  }

  void skip_list() {
    pair p;
    for (std::size_t depth = 1; depth > 0;)
      depth = !next_pair(p) ? depth - 1 : p.value == "[" ? depth + 1 : depth;
  }

  element read_element() {
    element found{at_, {}};
    for (pair p; next_pair(p);) p.value == "[" ? skip_list() : found.pairs.push_back(p);
    return found;
  }

  static bool is_directed(const place& at, std::string_view value) {
    if (value != "0" && value != "1") at.fail("'directed' must be 0 or 1, not ", quote(value));
    return value == "1";
  }

  void read_graph() {
    for (pair p; next_pair(p);) {
      if (p.key == "directed") {
        found_.data.directed = is_directed(at_, p.value);
      } else if (p.value == "[" && p.key == "node") {
        add_node(read_element());
      } else if (p.value == "[" && p.key == "edge") {
        edges_.push_back(read_element());
      } else if (p.value == "[") {
        skip_list();
      }
    }
  }

  void add_node(const element& node) {
    if (ids_.add(node["id"]) != names_.size())
      node.at.fail("the id ", quote(node["id"]), " occurs twice");
    labels_.push_back(node.find(options_.names.empty() ? "label" : options_.names).value_or(""));
    names_.push_back(node.find("name").value_or(""));
  }

  void add_edges() {
    edge_attributes attributes;
    std::string_view way_key;
    for (const element& e : edges_) {
      for (const pair& p : e.pairs) {
        if (p.key == "oneway" || (found_.data.directed && lower_case(p.value) == "\"undirected\""))
          way_key = p.key;
        if (!is_one_of(p.key, "source target directed"))
          attributes.see(p.key, parse_number(p.value).has_value());
      }
    }
    if (!way_key.empty())
      found_.data.notes.push_back(message("only 'directed' says which way an edge goes; should ",
                                          quote(way_key), " be rewritten as that?"));
    const std::string& weight = found_.data.weight_column =
        attributes.choose_weight({&file_}, options_, found_.data.notes);
    const std::vector<std::string> along = attributes.find_along({&file_}, options_);
    const bool directed_by_default = found_.data.directed;
    found_.data.directed = directed_by_default || !edges_.empty();
    for (const element& e : edges_) {
      found_.see_values([&](std::size_t k) { return parse_number(e.find(along[k]).value_or("")); });
      const auto end = [&](std::string_view side) {
        const std::optional<vertex> v = ids_.find(e[side]);
        if (!v) e.at.fail("the ", side, " ", quote(e[side]), " is not a node of the graph");
        return *v;
      };
      const std::optional<number> w = weight.empty() ? number::of(1) : parse_number(e[weight]);
      if (!w) e.at.fail("expected a weight, but found ", quote(e[weight]));
      const std::optional<std::string> own = e.find("directed");
      found_.add(e.at, end("source"), end("target"), *w,
                 !(own ? is_directed(e.at, *own) : directed_by_default));
    }
  }

  const io::source& file_;
  const io::read_options& options_;
  std::string_view rest_;
  place at_;
  edge_collector found_;
  label_index ids_;
  std::vector<std::string> labels_;
  std::vector<std::string> names_; // which igraph and Graphviz write instead
  std::vector<element> edges_;     // they may come before their nodes
};

inline io::dataset read_gml(const io::source& file, const io::read_options& options) {
  return gml_reader(file, options).read();
}

} // namespace apsp::detail
