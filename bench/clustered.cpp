// The experiments of the 2025 paper, and bridge closure beside them.

#include "instance.hpp"

namespace bench {
namespace {

void add_with_planted(const std::string& name, const lazy<instance<int>>& g,
                      const std::string& method, int threads = 0, bool slow = false) {
  add(
      name,
      [=] {
        return g->solve({method, {.clusters = apsp::clustering(g->graph, g->planted)}},
                        {.threads = threads});
      },
      slow);
}

void add_table_1_graph(std::size_t number, bool full) {
  const auto g = clustered_graph(table_1[number - 1]);
  for (const int threads : {1, 0}) {
    if (threads == 1 && !full) continue;
    const std::string row =
        message("bridges/graph ", number, threads == 1 ? ", one thread/" : ", all threads/");
    for (const char* method : {"homogeneous", "blocked", "clustered-homogeneous",
                               "clustered-heterogeneous", "bridge-closure"}) {
      add_with_planted(row + method, g, method, threads, full);
    }
  }
}

} // namespace

void add_clustered(const settings& given) {
  for (std::size_t number = 1; number <= (given.full ? 4U : 2U); ++number)
    add_table_1_graph(number, given.full);
  for (const std::size_t percent : {1U, 3U, 10U, 30U, 60U, 100U}) {
    apsp::generate::cluster_counts counts = table_1[0];
    counts.bridge_vertices = counts.vertices * percent / 100;
    counts.bridge_edges = counts.bridge_vertices * 11 / 10;
    const auto g = clustered_graph(counts);
    for (const char* method : {"blocked", "clustered-homogeneous", "clustered-heterogeneous",
                               "bridge-closure", "multi-source", "auto"}) {
      const bool cubic = !apsp::named_method(method).works_by_rows();
      add_with_planted(message("share/", percent, "%/", method), g, method, 0, cubic);
    }
  }
}

} // namespace bench
