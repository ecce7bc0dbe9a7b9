#pragma once

#include <apsp/graph/graph.hpp>
#include <apsp/graph/sampling.hpp>
#include <apsp/matrix/partition.hpp>
#include <apsp/simd/dispatch.hpp>

#include <vector>

namespace test {

using random_stream = apsp::detail::random_stream;

template <class T>
apsp::graph<T> make_graph(std::size_t n, const std::vector<apsp::edge<T>>& edges) {
  apsp::graph<T> g(n);
  for (const auto& e : edges) g.add_edge(e.from, e.to, e.weight);
  return g;
}

/// The diagonal holds weights too, which must not count.
template <class T>
std::vector<T> as_matrix(const apsp::graph<T>& g) {
  const std::size_t n = g.vertices();
  std::vector<T> cells(n * n, apsp::infinity<T>);
  for (std::size_t v = 0; v < n; v += 2) cells[v * n + v] = 9;
  for (const auto& e : g.edges())
    cells[e.from * n + e.to] = std::min(cells[e.from * n + e.to], e.weight);
  return cells;
}

inline std::vector<apsp::isa> available_sets() {
  std::vector<apsp::isa> sets = {apsp::isa::scalar, apsp::isa::baseline, apsp::isa::avx2,
                                 apsp::isa::avx512};
  std::erase_if(sets, [](apsp::isa set) { return !apsp::supported(set); });
  return sets;
}

inline int draw(random_stream& random, int low, int high) {
  return low + static_cast<int>(random.below(static_cast<std::uint64_t>(high - low) + 1));
}

/// A graph with whatever makes trouble: zero weights and zero cycles, parallel edges, self-loops,
/// parts that cannot be reached and, if asked, negative edges on no negative cycle. Real weights
/// are multiples of `unit`.
template <class T>
apsp::graph<T> awkward_graph(random_stream& random, std::size_t n, bool negative, double unit = 1) {
  std::vector<int> potential(n);
  for (int& p : potential) p = negative ? draw(random, 0, 30) : 0;
  const std::size_t degrees[] = {1, 2, 4, 12, n};
  const std::size_t edges = n * degrees[random.below(5)];
  const std::size_t upstream = random.below(n / 3 + 1);
  const int zero_share = draw(random, 0, 40);
  apsp::graph<T> g(n);
  for (std::size_t e = 0; e < edges; ++e) {
    const std::size_t u = random.below(n);
    const std::size_t v = random.below(n);
    if (u >= upstream && v < upstream) continue;
    const int slack = draw(random, 1, 100) <= zero_share ? 0 : draw(random, 1, 50);
    g.add_edge(u, v, static_cast<T>((slack + potential[u] - potential[v]) * unit));
  }
  return g;
}

inline apsp::partition random_partition(random_stream& random, std::size_t n) {
  const std::size_t largest = 1 + random.below(n + 1);
  std::vector<std::size_t> sizes;
  for (std::size_t left = n; left > 0; left -= sizes.back())
    sizes.push_back(1 + random.below(std::min(left, largest)));
  return apsp::partition(sizes);
}

} // namespace test
