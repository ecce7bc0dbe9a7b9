// apsp against other libraries, on each kind of graph and on the user's own.

#include "methods.hpp"
#include "peers.hpp"

#include <apsp/io/read.hpp>
#ifdef APSP_HAS_PUGIXML
#include <apsp/io/graphml.hpp>
#endif

#include <filesystem>
#include <fstream>
#include <iostream>

namespace bench {
namespace {

/// Preferential attachment, four links to a newcomer.
apsp::graph<int> social_graph(std::size_t n) {
  apsp::detail::random_stream random(1);
  apsp::graph<int> g(n);
  for (std::size_t link = 4; link < 4 * n; ++link) {
    g.add_undirected_edge(
        link / 4, g.edges().empty() ? 0 : g.edges()[random.below(g.edges().size())].from, 1);
  }
  return g;
}

/// Doubles: the counts, each edge's ends and weight, then each known row after its source.
template <class T>
void export_graph(const instance<T>& g, const std::filesystem::path& path) {
  std::vector<double> values = {g.vertices(), static_cast<double>(g.graph.edges().size())};
  for (const auto& e : g.graph.edges())
    values.insert(values.end(), {static_cast<double>(e.from), static_cast<double>(e.to),
                                 static_cast<double>(e.weight)});
  for (const auto& [source, row] : g.known_rows) {
    values.push_back(static_cast<double>(source));
    values.insert(values.end(), row.begin(), row.end());
  }
  std::ofstream(path, std::ios::binary)
      .write(reinterpret_cast<const char*>(values.data()),
             static_cast<std::streamsize>(values.size() * sizeof(double)));
}

/// The time at the register-only rate if the graph is dense, else the time to write the result.
template <class T>
sample limit_of(const instance<T>& g, bool dense) {
  if (!dense) return {time_to_write(static_cast<std::size_t>(g.result_bytes()))};
  return {std::pow(g.vertices(), 3) / 1e9 / register_limit<T>(apsp::isa::automatic, 0).figure};
}

template <class T>
void add_graph(const settings& given, const std::string& name, const lazy<instance<T>>& g,
               std::size_t n, bool dense = false) {
  const std::string row = "race/" + name + "/";
  const bool cubic = n <= (given.full ? 3400U : 1500U); // beyond that, these take minutes
  const bool serial = given.full || n <= 10'000; // and beyond that, so do the peers on one thread
  if (!serial) std::cerr << name << ": skipping the peers that use one thread; --full runs them\n";
  add(row + "limit", [=] {
    // Only once, since the disk's work would slow the next column.
    const auto file = std::filesystem::path(given.export_directory) / (name + ".graph");
    if (serial && !given.export_directory.empty() && !std::filesystem::exists(file))
      export_graph(*g, file);
    return limit_of(*g, dense);
  });
  add_solve(row + "auto", g, {});
  if (cubic)
    add(
        row + "plain loop", [=] { return plain_floyd_warshall(*g); }, true);
  if constexpr (has_boost) {
    add(
        row + "Boost Dijkstra", [=] { return boost_dijkstra(*g); }, true);
    if (serial)
      add(
          row + "Boost Johnson", [=] { return boost_johnson(*g); }, true);
    if (cubic)
      add(
          row + "Boost Floyd-Warshall", [=] { return boost_floyd_warshall(*g); }, true);
  }
  if constexpr (has_igraph) {
    if (serial)
      add(
          row + "igraph", [=] { return igraph_distances(*g); }, true);
  }
}

template <class T>
void add_dataset(const settings& given, const std::string& name, const apsp::io::dataset& data) {
  apsp::graph<T> g = data.to_graph<T>();
  if (std::any_of(g.edges().begin(), g.edges().end(), [](const auto& e) { return e.weight < 0; }))
    throw apsp::error("the benchmarks need non-negative weights");
  const std::size_t n = g.vertices();
  const lazy<instance<T>> made([=] { return instance<T>(g); });
  add_method_row(given, name, made, n);
  add_graph(given, name, made, n, g.edges().size() > n * n / 4);
  add_pipe_rows(name, made);
}

apsp::io::dataset read_any(const apsp::io::source& file, const apsp::io::read_options& options) {
#ifdef APSP_HAS_PUGIXML
  if (apsp::io::detect_format(file) == apsp::io::format::graphml)
    return apsp::io::read_graphml(file, options);
#endif
  return apsp::io::read(file, options);
}

void add_file(const settings& given, const std::string& path, bool undirected) {
  try {
    const apsp::io::dataset data = read_any(apsp::io::source::from_file(path),
                                            {.undirected = undirected, .through_zones = true});
    const std::string name = std::filesystem::path(path).stem().string();
    data.natural_type() == "i32" ? add_dataset<int>(given, name, data)
                                 : add_dataset<double>(given, name, data);
  } catch (const apsp::error& fault) {
    std::cerr << "skipping " << path << ": " << fault.what() << '\n';
  }
}

void add_generated(const settings& given) {
  using made = lazy<instance<int>>;
  const std::size_t n = given.full ? 2400 : 1200;
  const std::size_t side = given.full ? 100 : 70;
  add_graph(given, "dense", complete_graph<int>(n, wide_weights), n, true);
  add_graph(given, "clustered", clustered_graph(table_1[1]), table_1[1].vertices);
  add_graph(given, "road", made([=] { return instance<int>(road_graph(side)); }), side * side);
  add_graph(given, "mesh",
            made([=] { return instance<int>(apsp::generate::grid<int>(side, side)); }),
            side * side);
  add_graph(given, "social", made([=] { return instance<int>(social_graph(side * side)); }),
            side * side);
}

} // namespace

void add_race(const settings& given) {
  if (given.generated) add_generated(given);
  for (const std::string& path : given.files) add_file(given, path, false);
  for (const std::string& path : given.undirected_files) add_file(given, path, true);
}

} // namespace bench
