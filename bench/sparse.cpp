// How well `auto` chooses on generated graphs, and the stream on grids.

#include "instance.hpp"

namespace bench {
namespace {

/// Methods that are `far` behind run only once.
void add_choice(const std::string& row, const lazy<instance<int>>& g,
                std::initializer_list<const char*> close, std::initializer_list<const char*> far) {
  add_solve("choice/" + row + "/auto", g, {});
  for (const char* method : close) add_solve(message("choice/", row, "/", method), g, {method});
  for (const char* method : far)
    add_solve(message("choice/", row, "/", method), g, {method}, {}, true);
}

/// Nanoseconds a pair, or else peak memory in megabytes.
sample stream_diameter(const instance<int>& g, bool memory) {
  apsp::statistics<int> found;
  const stopwatch watch;
  const double bytes = peak_memory([&] { found = apsp::row_solver(g.graph).statistics(); });
  const double seconds = watch.seconds();
  g.check_eccentricities(found.eccentricity);
  return {seconds, memory ? bytes / 1e6 : seconds * 1e9 / g.vertices() / g.vertices()};
}

} // namespace

void add_sparse(const settings& given) {
  const std::size_t n = given.full ? 4800 : 2400;
  for (const std::size_t size : {10UL, 100UL, 300UL, 1000UL, n}) {
    add_choice(message("complete ", size), complete_graph<int>(size), {"blocked", "multi-source"},
               {"kleene"});
  }
  for (const std::size_t degree : {4U, 8U, 16U, 50U, 200U}) {
    const lazy<instance<int>> g(
        [=] { return instance<int>(apsp::generate::random<int>(n, n * degree)); });
    add_choice(message("random, degree ", degree), g, {"multi-source"}, {"blocked", "elimination"});
  }
  for (std::size_t i = 0; i < (given.full ? 4U : 2U); ++i) {
    add_choice(message("graph ", i + 1), clustered_graph(table_1[i]), {"bridge-closure"},
               {"multi-source"});
  }
  for (const std::size_t rows : {100U, given.full ? 317U : 200U}) {
    const lazy<instance<int>> g(
        [=] { return instance<int>(apsp::generate::grid<int>(rows, rows)); });
    add(
        message("stream/", rows, " x ", rows, "/ns a pair"),
        [=] { return stream_diameter(*g, false); }, rows > 100);
    add(
        message("stream/", rows, " x ", rows, "/peak MB"),
        [=] { return stream_diameter(*g, true); }, true);
  }
}

} // namespace bench
