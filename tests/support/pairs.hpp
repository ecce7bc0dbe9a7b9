#pragma once

#include "best_paths.hpp"
#include "solving.hpp"

namespace test {

/// That path `i` runs between its ends by the edges that it names, through no zone, and returns its
/// weight.
template <class T>
double weight_of_path(const apsp::graph<T>& g, const apsp::options& settings,
                      const apsp::pair_table<T>& found, std::size_t i, std::size_t from,
                      std::size_t to) {
  const std::size_t first = found.vertex_offsets[i], count = found.vertex_offsets[i + 1] - first;
  if (count == 0) return none;
  bool is_sound = found.vertices[first] == from && found.vertices[first + count - 1] == to &&
                  found.edge_offsets[i + 1] - found.edge_offsets[i] == count - 1;
  double weight = 0;
  for (std::size_t k = 1; is_sound && k < count; ++k) {
    const auto [u, v, w] = g.edges()[found.edges[found.edge_offsets[i] + k - 1]];
    const std::pair step(found.vertices[first + k - 1], found.vertices[first + k]);
    is_sound = (step == std::pair(u, v) || (settings.undirected && step == std::pair(v, u))) &&
               (k == 1 || std::ranges::count(settings.zones, step.first) == 0);
    weight += as_real(w);
  }
  if (!is_sound) FAIL("the path from " << from << " to " << to << " is none");
  return weight;
}

/// Asks for `count` pairs from a few sources, and checks all that the options ask for.
template <class T>
void check_pairs(random_stream& random, apsp::row_solver<T>& solver, const apsp::graph<T>& g,
                 const apsp::options& settings, std::size_t source_count, std::size_t count,
                 double unit = 1) {
  const auto starts = some_vertices(random, source_count, g.vertices());
  std::vector<std::size_t> sources = some_vertices(random, count, source_count);
  for (std::size_t& s : sources) s = starts[s];
  std::vector<std::size_t> targets = some_vertices(random, count, g.vertices());
  targets.back() = sources.back();
  const apsp::pair_table<T> found = solver.pairs(sources, targets);
  REQUIRE(found.distances.size() == count);

  const best_paths<T> search(g, settings, unit);
  std::map<std::size_t, std::vector<best_path>> rows;
  for (std::size_t i = 0; i < count; ++i) {
    if (!rows.contains(sources[i])) rows[sources[i]] = search(sources[i]);
    const best_path expected = rows[sources[i]][targets[i]];
    const auto in_units = [&](double weight) { return std::round(weight / unit); };
    const best_path given{in_units(as_real(found.distances[i])),
                          settings.along.empty() ? expected.sum : found.sums[0][i]};
    if (given != expected ||
        (settings.paths && in_units(weight_of_path(g, settings, found, i, sources[i],
                                                   targets[i])) != expected.distance)) {
      FAIL("from " << sources[i] << " to " << targets[i] << ": " << given.distance << " and "
                   << given.sum << ", not " << expected.distance << " and " << expected.sum);
    }
  }
}

} // namespace test
