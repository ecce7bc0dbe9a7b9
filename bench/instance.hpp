#pragma once

#include "harness.hpp"

#include <apsp/graph/generators.hpp>

#include <cmath>
#include <queue>

namespace bench {

/// A graph without negative edges, and some of its rows by a textbook Dijkstra, against which
/// every timed result is checked.
template <class T>
class instance {
public:
  /// If `dense`, solvers get a matrix instead of the list.
  explicit instance(apsp::graph<T> g, bool dense = false, std::vector<std::uint32_t> labels = {})
      : graph(std::move(g)), planted(std::move(labels)) {
    const std::size_t n = graph.vertices();
    std::vector<std::vector<apsp::edge<T>>> out(n);
    for (const apsp::edge<T>& e : graph.edges()) out[e.from].push_back(e);
    for (std::size_t s = 0; s < n; s += n / 8 + 1) known_rows.emplace_back(s, dijkstra(out, s));
    if (dense) cells_ = as_matrix();
  }

  apsp::graph<T> graph;
  std::vector<std::uint32_t> planted;
  std::vector<std::pair<std::size_t, std::vector<double>>> known_rows;

  [[nodiscard]] double vertices() const { return static_cast<double>(graph.vertices()); }
  [[nodiscard]] double result_bytes() const { return vertices() * vertices() * sizeof(T); }

  [[nodiscard]] std::vector<T> as_matrix() const {
    const std::size_t n = graph.vertices();
    std::vector<T> cells(n * n, apsp::infinity<T>);
    for (const apsp::edge<T>& e : graph.edges())
      cells[e.from * n + e.to] = std::min(cells[e.from * n + e.to], e.weight);
    for (std::size_t v = 0; v < n; ++v) cells[v * n + v] = 0;
    return cells;
  }

  [[nodiscard]] apsp::detail::edge_source<T> input() const {
    using source = apsp::detail::edge_source<T>;
    return cells_.empty() ? source(graph)
                          : source(apsp::matrix_view<const T>(cells_.data(), graph.vertices(),
                                                              graph.vertices()));
  }

  /// `distance(u, v)` gives anything from a quarter of the largest `T` up for "no path".
  void check(apsp::detail::function_ref<double(std::size_t, std::size_t)> distance,
             std::optional<std::size_t> only = {}) const {
    for (const auto& [u, row] : known_rows) {
      for (std::size_t v = 0; only.value_or(u) == u && v < row.size(); ++v) {
        const double d = distance(u, v);
        const bool right = std::isinf(row[v])
                               ? d >= static_cast<double>(std::numeric_limits<T>::max()) / 4
                               : std::abs(d - row[v]) <= 1e3 * apsp::detail::epsilon<T> * row[v];
        if (!right)
          throw std::runtime_error(
              message("d(", u, ", ", v, ") came out as ", d, ", not ", row[v]));
      }
    }
  }

  void check_eccentricities(const std::vector<T>& found) const {
    for (const auto& [u, row] : known_rows) {
      double farthest = 0;
      for (const double d : row) farthest = std::isinf(d) ? farthest : std::max(farthest, d);
      if (std::abs(found[u] - farthest) > 1e-9 * farthest)
        throw std::runtime_error("an eccentricity is wrong");
    }
  }

  /// Small graphs are solved many times over, since one solve is too quick to time.
  [[nodiscard]] std::size_t repeats() const {
    return static_cast<std::size_t>(std::clamp(1e8 / std::pow(vertices(), 3), 1.0, 2e4));
  }

  /// The time from the graph in memory to the row-major matrix.
  template <std::invocable Solve>
  [[nodiscard]] sample time(const Solve& run) const {
    const std::size_t count = repeats();
    const stopwatch watch;
    for (std::size_t i = 1; i < count; ++i) static_cast<void>(run());
    const apsp::result<T> r = run();
    const double seconds = watch.seconds() / static_cast<double>(count);
    check([&](std::size_t u, std::size_t v) { return static_cast<double>(r.distance(u, v)); });
    return {seconds, 0, std::string(r.info().method)};
  }

  [[nodiscard]] sample solve(const method_choice& choice, const apsp::options& options = {}) const {
    const apsp::named_method method(choice.name, choice.parameters);
    return time([&] { return apsp::solve(input(), method, options); });
  }

  /// From the graph in memory to a table of the rows of so many scattered sources.
  [[nodiscard]] sample rows(std::size_t count, const std::string& method,
                            const apsp::options& options) const {
    const std::size_t n = graph.vertices();
    std::vector<std::size_t> sources(count);
    for (std::size_t i = 0; i < count; ++i)
      sources[i] = (known_rows[1].first + i * 2654435761U) % n;
    const apsp::detail::buffer<T> cells(count * n);
    const stopwatch watch;
    apsp::row_solver solver(input(), apsp::named_method(method), options);
    solver.table_into({{cells.data(), count, n}}, sources);
    const double seconds = watch.seconds();
    check([&](std::size_t /*u*/, std::size_t v) { return static_cast<double>(cells[v]); },
          sources[0]);
    return {seconds, 0, std::string(solver.info().method)};
  }

  /// A solve, as billions of updates a second.
  [[nodiscard]] sample rate(const method_choice& choice, const apsp::options& options = {}) const {
    sample taken = solve(choice, options);
    taken.figure = std::pow(vertices(), 3) / taken.seconds / 1e9;
    return taken;
  }

  /// The same, as peak memory in result matrices.
  [[nodiscard]] sample memory(const method_choice& choice) const {
    sample taken{};
    const double bytes = peak_memory([&] { taken = solve(choice); });
    return {taken.seconds, bytes / result_bytes()};
  }

private:
  static std::vector<double> dijkstra(const std::vector<std::vector<apsp::edge<T>>>& out,
                                      std::size_t source) {
    using entry = std::pair<double, std::size_t>;
    std::vector<double> distance(out.size(), apsp::infinity<double>);
    std::priority_queue<entry, std::vector<entry>, std::greater<>> queue;
    for (queue.emplace(distance[source] = 0, source); !queue.empty();) {
      const auto [d, u] = queue.top();
      queue.pop();
      if (d > distance[u]) continue;
      for (const apsp::edge<T>& e : out[u]) {
        if (const double sum = d + static_cast<double>(e.weight); sum < distance[e.to])
          queue.emplace(distance[e.to] = sum, e.to);
      }
    }
    return distance;
  }

  std::vector<T> cells_;
};

/// Distances too large for 16 bits, so that nothing is solved in 16-bit lanes.
inline constexpr std::int64_t wide_weights = 400'000'000;
/// Of the graph on which the dense solver meets the machine's limit.
inline constexpr std::size_t dense_size = 4800;

/// Random sizes from 20 to 700.
inline apsp::partition unequal_blocks(std::size_t n) {
  apsp::detail::random_stream random(1);
  std::vector<std::size_t> sizes;
  for (std::size_t left = n; left > 0; left -= sizes.back())
    sizes.push_back(left <= 700 ? left : std::min<std::size_t>(left - 20, 20 + random.below(681)));
  return apsp::partition(sizes);
}

/// Whole weights from 1 to `heaviest`, as a dense matrix.
template <class T>
lazy<instance<T>> complete_graph(std::size_t n, std::int64_t heaviest = 1000) {
  return lazy<instance<T>>([=] {
    return instance<T>(apsp::generate::complete<T>(n, {1, heaviest}), true);
  });
}

inline lazy<instance<int>> clustered_graph(apsp::generate::cluster_counts counts) {
  return lazy<instance<int>>([=] {
    auto [g, labels] = apsp::generate::clustered<int>(counts);
    return instance<int>(std::move(g), false, std::move(labels));
  });
}

/// A grid with a third of its streets missing.
inline apsp::graph<int> road_graph(std::size_t side) {
  apsp::detail::random_stream random(1);
  const auto grid = apsp::generate::grid<int>(side, side);
  apsp::graph<int> g(grid.vertices());
  for (const auto& e : grid.edges()) {
    if (e.from < e.to && random.below(3) != 0) g.add_undirected_edge(e.from, e.to, e.weight);
  }
  return g;
}

/// Table 1 of Prihozhy and Karasik, 2025.
inline constexpr apsp::generate::cluster_counts table_1[] = {{4800, 20, 288'245, 567, 621},
                                                             {4800, 41, 153'858, 620, 687},
                                                             {9600, 40, 644'198, 3452, 2374},
                                                             {9600, 80, 326'779, 3550, 2505}};

template <class T>
void add_solve(const std::string& name, const lazy<instance<T>>& g, const method_choice& choice,
               const apsp::options& options = {}, bool slow = false) {
  add(
      name, [=] { return g->solve(choice, options); }, slow);
}

/// A row for `g` in each table of pipe.cpp.
template <class T>
void add_pipe_rows(const std::string& name, const lazy<instance<T>>& g);

} // namespace bench
