#include "plain_loop.hpp"

#include <benchmark/benchmark.h>

namespace bench {
namespace {

template <class T>
[[gnu::noinline]] std::vector<T> triple_loop(std::vector<T> d, std::size_t n) {
  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t i = 0; i < n; ++i) {
      const T to_k = d[i * n + k];
      for (std::size_t j = 0; j < n; ++j)
        d[i * n + j] = std::min(d[i * n + j], to_k + d[k * n + j]);
    }
  }
  return d;
}

/// So that two of them add.
template <class T>
constexpr T no_edge = apsp::infinity<T> / 2;

template <class T>
std::vector<T> matrix_of(const apsp::graph<T>& g) {
  const std::size_t n = g.vertices();
  std::vector<T> d(n * n, no_edge<T>);
  for (const auto& e : g.edges()) d[e.from * n + e.to] = std::min(d[e.from * n + e.to], e.weight);
  for (std::size_t v = 0; v < n; ++v) d[v * n + v] = 0;
  return d;
}

template <class T, std::invocable Load>
sample time_loop(const instance<T>& g, const Load& load) {
  const std::size_t n = g.graph.vertices();
  const std::size_t repeats = g.repeats();
  const stopwatch watch;
  for (std::size_t i = 1; i < repeats; ++i) benchmark::DoNotOptimize(triple_loop(load(), n));
  const std::vector<T> d = triple_loop(load(), n);
  const double seconds = watch.seconds() / static_cast<double>(repeats);
  g.check([&](std::size_t u, std::size_t v) { return static_cast<double>(d[u * n + v]); });
  return {seconds};
}

} // namespace

template <class T>
sample plain_floyd_warshall(const instance<T>& g) {
  return time_loop(g, [weights = matrix_of(g.graph)] { return weights; });
}

sample plain_floyd_warshall_from_list(const instance<float>& g) {
  return time_loop(g, [&g] { return matrix_of(g.graph); });
}

template sample plain_floyd_warshall(const instance<int>&);
template sample plain_floyd_warshall(const instance<float>&);
template sample plain_floyd_warshall(const instance<double>&);

} // namespace bench
