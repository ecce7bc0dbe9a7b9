// Tables and the nearest, on large road graphs.

#include "instance.hpp"

namespace bench {
namespace {

using roads = instance<std::int64_t>;
using vertex_list = std::vector<std::size_t>;

/// In 64 bits, as the tool would take it if one road were long.
roads wide_roads(std::size_t side) {
  const apsp::graph<int> small = road_graph(side);
  apsp::graph<std::int64_t> g(small.vertices());
  g.reserve(small.edges().size());
  for (const apsp::edge<int>& e : small.edges()) g.add_edge(e.from, e.to, e.weight);
  return roads(std::move(g));
}

vertex_list scattered(const roads& g, std::size_t count, std::uint64_t seed) {
  apsp::detail::random_stream random(seed);
  vertex_list chosen(count);
  for (std::size_t& v : chosen) v = random.below(g.graph.vertices());
  return chosen;
}

enum class part { whole, preparation, table, memory };

/// The first sources are those whose rows are known. Memory is in bytes a vertex.
sample table_of(const roads& g, std::size_t rows, part measured) {
  vertex_list sources = scattered(g, rows, 1);
  const vertex_list targets = scattered(g, 2000, 2);
  for (std::size_t i = 0; i < g.known_rows.size(); ++i) sources[i] = g.known_rows[i].first;
  std::vector<std::int64_t> table;
  double first = 0;
  double again = 0;
  std::string method;
  const double bytes = peak_memory([&] {
    const stopwatch watch;
    apsp::row_solver solver(g.graph);
    table = solver.distances(sources, targets);
    first = watch.seconds();
    method = solver.info().method;
    if (measured != part::preparation && measured != part::table) return;
    table = solver.distances(sources, targets);
    again = watch.seconds() - first;
  });
  for (std::size_t i = 0; i < g.known_rows.size() * targets.size(); ++i) {
    const double expected = g.known_rows[i / targets.size()].second[targets[i % targets.size()]];
    if (std::isinf(expected) ? table[i] != apsp::infinity<std::int64_t>
                             : static_cast<double>(table[i]) != expected)
      throw std::runtime_error("a cell of the table is wrong");
  }
  return {measured == part::table ? again : first - again,
          measured == part::memory ? bytes / g.vertices() : 0, method};
}

/// For every vertex, among so many `targets`, or else all.
sample nearest_of(const roads& g, std::size_t k, std::size_t targets) {
  const vertex_list all = apsp::detail::list_of({0, g.graph.vertices()});
  const vertex_list chosen = targets > 0 ? scattered(g, targets, 2) : all;
  const stopwatch watch;
  const apsp::graph<std::int64_t> near = apsp::row_solver(g.graph).nearest(k, all, chosen);
  const double seconds = watch.seconds();
  for (const auto& [source, row] : g.known_rows) {
    std::vector<std::uint8_t> is_listed(row.size());
    std::vector<double> expected, found;
    for (const std::size_t v : chosen) {
      if (v != source && !std::isinf(row[v]) && std::exchange(is_listed[v], 1) == 0)
        expected.push_back(row[v]);
    }
    std::sort(expected.begin(), expected.end());
    expected.resize(std::min(k, expected.size()));
    for (const auto& e : near.edges()) {
      if (e.from == source) found.push_back(static_cast<double>(e.weight));
    }
    if (found != expected) throw std::runtime_error("the nearest are wrong");
  }
  return {seconds};
}

} // namespace

void add_tables(const settings& /*given*/) {
  for (const std::size_t side : {708U, 1000U}) {
    const lazy<roads> g([=] { return wide_roads(side); });
    const std::string row = message(side, " x ", side, "/");
    add("tables/" + row + "64 sources", [=] { return table_of(*g, 64, part::whole); });
    add("tables/" + row + "4000 sources", [=] { return table_of(*g, 4000, part::whole); });
    add("tables/" + row + "preparation", [=] { return table_of(*g, 4000, part::preparation); });
    add("tables/" + row + "table", [=] { return table_of(*g, 4000, part::table); });
    add(
        "tables/" + row + "bytes a vertex", [=] { return table_of(*g, 4000, part::memory); }, true);
    for (const std::size_t targets : {0U, 200U}) {
      for (const std::size_t k : {1U, 10U}) {
        add(message("nearest/", row, k, " of ", targets > 0 ? message(targets) : "all"),
            [=] { return nearest_of(*g, k, targets); });
      }
    }
  }
}

} // namespace bench
