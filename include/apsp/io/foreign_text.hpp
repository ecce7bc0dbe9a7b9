#pragma once

// Text formats that are not read, and that would pass for a table or give a baffling error as one.

#include <apsp/io/text.hpp>

#include <unordered_set>

namespace apsp::detail {

inline bool looks_like_dot(const io::source& file) {
  line_reader lines(file);
  bool in_comment = false;
  while (lines.next_content("#")) {
    const std::string_view text = lines.text();
    const bool is_comment = in_comment || text.starts_with("/*") || text.starts_with("//");
    in_comment = (in_comment || text.starts_with("/*")) && !text.ends_with("*/");
    if (is_comment) continue;
    const std::size_t brace = text.find('{');
    if (!is_one_of(lower_case(text.substr(0, text.find_first_of(" \t{"))), "graph digraph strict"))
      return false;
    // A list from NetworkX has a dict there.
    if (brace != std::string_view::npos) return text.find_first_of("}'", brace) != brace + 1;
    return lines.next_content("") && lines.text().starts_with('{');
  }
  return false;
}

/// Vertices, a line with only "#", and edges among those vertices.
inline bool looks_like_tgf(const io::source& file) {
  if (file.content().find('#') == std::string_view::npos) return false;
  line_reader lines(file);
  std::unordered_set<std::string_view> ids;
  std::vector<std::string_view> labels;
  while (lines.next_content("") && !lines.text().starts_with('#')) {
    if (!ids.insert(lines.word()).second) return false;
    labels.push_back(lines.word());
  }
  const auto is_id = [&](std::string_view word) { return ids.contains(word); };
  if (lines.text() != "#" || std::all_of(labels.begin(), labels.end(), is_id)) return false;
  std::size_t edges = 0;
  for (; lines.next_content(""); ++edges) {
    if (!is_id(lines.word()) || !is_id(lines.word())) return false;
  }
  return edges > 0;
}

/// "# vertex" above each vertex's neighbours, which have one line each.
inline bool looks_like_lgl(const io::source& file) {
  line_reader lines(file);
  std::size_t groups = 0;
  for (bool was_heading = true; lines.next_content("");) {
    const std::vector<std::string_view> words = words_of(lines.text(), 3);
    const bool is_heading = words.size() == 2 && words[0] == "#";
    if (!is_heading && (groups == 0 || words.size() > 2)) return false;
    groups += is_heading && (groups == 0 || !was_heading) ? 1U : 0U;
    was_heading = is_heading;
  }
  return groups > 2;
}

inline bool looks_like_json(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  return first != std::string_view::npos && text.find_first_of("{[") == first &&
         text.find_first_not_of(" \t\n", first + 1) == text.find_first_of("\"{[", first + 1) &&
         text.find_first_of("\"{[", first + 1) != std::string_view::npos;
}

inline void refuse_foreign_text(const io::source& file, std::string_view extension) {
  const place whole{&file};
  const std::string_view head = file.content().substr(0, 1 << 12);
  const bool is_markup = head.find_first_not_of(" \t\n") == head.find('<');
  if (is_markup && head.find("<gexf") != std::string_view::npos)
    whole.fail(by_networkx("GEXF", "nx.read_gexf(sys.argv[1])"));
  if (head.starts_with("<?xml") || lower_case(head.substr(0, 9)) == "<!doctype")
    whole.fail("this is XML or HTML, but not GraphML");
  if (looks_like_json(head)) {
    whole.fail(by_networkx("JSON", "nx.node_link_graph(d)",
                           "d = json.load(open(sys.argv[1])); "
                           "d['links'] = d['edges'] = d.get('links') or d['edges']; "));
  }
  if (looks_like_dot(file))
    whole.fail(
        "this is Graphviz DOT, which is not read; convert it with\n  gv2gml FILE > graph.gml");
  if (extension == ".lgl" || looks_like_lgl(file)) {
    whole.fail("this is LGL, which is not read. If it is a list of edges after all, say --format "
               "edges; or else convert it with\n"
               "  awk '/^#/ {u = $2; next} NF {print u, $0; print $1, u, $2}' FILE > graph.txt");
  }
  // NetworkX dates its adjacency lists, and no lists of edges.
  if (extension == ".adjlist" ||
      (head.starts_with('#') &&
       head.substr(std::min(head.size(), head.find('\n'))).starts_with("\n# GMT "))) {
    whole.fail("this is an adjacency list, which is not read; convert it with\n"
               "  awk '!/^#/ {for (i = 2; i <= NF; i++) print $1, $i}' FILE > graph.txt");
  }
  if (extension == ".tgf" || looks_like_tgf(file)) {
    whole.fail("this is the Trivial Graph Format (TGF), which is not read; keep its edges with\n"
               "  sed '1,/^#/d' FILE > graph.txt");
  }
}

} // namespace apsp::detail
