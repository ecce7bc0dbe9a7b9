// In place of boost::johnson_all_pairs_shortest_paths.

#include <apsp/apsp.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <iostream>

struct road {
  int minutes;
};

int main() {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, road> roads(
      3);
  add_edge(0, 1, {4}, roads);
  add_edge(1, 2, {-1}, roads);

  apsp::graph<int> g(num_vertices(roads));
  for (const auto u : boost::make_iterator_range(vertices(roads))) {
    for (const auto e : boost::make_iterator_range(out_edges(u, roads)))
      g.add_edge(u, target(e, roads), roads[e].minutes);
  }

  const auto r = apsp::solve(g);
  std::cout << "from 0 to 2: " << r.distance(0, 2) << '\n';
  return r.distance(0, 2) == 3 && !r.reachable(2, 0) ? 0 : 1;
}
