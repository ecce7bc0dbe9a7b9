// From the graph in memory to the user's matrix, beside merely writing a fresh matrix; and the cost
// of bringing that matrix up to date.

#include "instance.hpp"

#include <ctime>

namespace bench {
namespace {

/// A matrix of the caller's own, whose pages are in place before the clock starts.
template <class T>
sample solve_into_own(const instance<T>& g, bool by_columns, const apsp::options& options = {},
                      double* busy_seconds = nullptr) {
  const std::size_t n = g.graph.vertices();
  const apsp::detail::buffer<T> cells(n * n);
  apsp::detail::fill(cells.data(), n * n, 0);
  const apsp::matrix_view<T> rows(cells.data(), n, n);
  const apsp::matrix_view<T> out = by_columns ? rows.transposed() : rows;
  const std::clock_t start = std::clock();
  const stopwatch watch;
  apsp::solve_into(out, g.input(), options);
  const double seconds = watch.seconds();
  if (busy_seconds != nullptr)
    *busy_seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  g.check([&](std::size_t u, std::size_t v) { return static_cast<double>(out(u, v)); });
  return {seconds};
}

/// The milliseconds for which one of two threads has nothing to do. That needs idle threads to
/// sleep (OMP_WAIT_POLICY=passive), and pages in place, or touching them would fill the gaps.
template <class T>
sample serial_time(const instance<T>& g) {
  double busy = 0;
  const double seconds = solve_into_own(g, false, {.threads = 2}, &busy).seconds;
  return {seconds, 1e3 * std::max(2 * seconds - busy, 1e-6)};
}

template <class T>
sample statistics_time(const instance<T>& g) {
  const stopwatch watch;
  const apsp::statistics<T> found = apsp::row_solver(g.graph).statistics();
  const double seconds = watch.seconds();
  g.check_eccentricities(found.eccentricity);
  return {seconds};
}

/// The values are random. An untimed run, with the weights as the values, is what is checked.
template <class T>
sample sum_time(const instance<T>& g) {
  std::vector<double> values;
  for (const apsp::edge<T>& e : g.graph.edges()) values.push_back(e.weight);
  const apsp::options summing{.along = {values}};
  g.check(
      [r = apsp::solve(g.graph, summing)](std::size_t u, std::size_t v) { return r.sums()(u, v); });
  apsp::detail::random_stream random(1);
  for (double& value : values) value = static_cast<double>(random.below(1000));
  sample taken = g.time([&] { return apsp::solve(g.graph, summing); });
  taken.label = apsp::detail::type_name<T>;
  return taken;
}

/// The `quantile` of the times of many updates, over that of a fresh solve just before each.
sample update_cost(const apsp::graph<int>& start, bool paths, double quantile) {
  constexpr std::size_t updates = 40;
  apsp::detail::random_stream random(1);
  apsp::graph<int> g = start;
  std::vector<double> ratios;
  const stopwatch whole;
  apsp::result<int> r = apsp::solve(g, {.paths = paths});
  for (std::size_t i = 0; i < updates; ++i) {
    const stopwatch solving;
    const apsp::result<int> fresh = apsp::solve(g, {.paths = paths});
    const double fresh_seconds = solving.seconds();
    for (std::size_t u = 0; u < g.vertices(); u += 97) {
      if (!std::equal(r.distances().row(u), r.distances().row(u + 1), fresh.distances().row(u)))
        throw std::runtime_error("an update left a wrong distance");
    }
    const apsp::edge<int> e = g.edges()[random.below(g.edges().size())];
    const stopwatch updating;
    apsp::update_edge(g, r, e.from, e.to, i % 2 == 0 ? apsp::infinity<int> : 2 * e.weight + 1);
    ratios.push_back(updating.seconds() / fresh_seconds);
  }
  std::sort(ratios.begin(), ratios.end());
  return {whole.seconds(), ratios[static_cast<std::size_t>(quantile * (updates - 1))]};
}

apsp::graph<int> ring(std::size_t n) {
  apsp::graph<int> g(n);
  for (std::size_t v = 0; v < n; ++v) g.add_undirected_edge(v, (v + 1) % n, 1 + v % 7);
  return g;
}

} // namespace

template <class T>
void add_pipe_rows(const std::string& name, const lazy<instance<T>>& g) {
  add("write/" + name + "/write",
      [=] { return sample{time_to_write(static_cast<std::size_t>(g->result_bytes()))}; });
  add_solve("write/" + name + "/auto", g, {});
  add_solve("write/" + name + "/with paths", g, {}, {.paths = true});
  add("write/" + name + "/mapped", [=] { return solve_into_own(*g, false); });

  add(
      "write/" + name + "/peak", [=] { return g->memory({}); }, true);
  add("sinks/" + name + "/into rows", [=] { return solve_into_own(*g, false); });
  add("sinks/" + name + "/into columns", [=] { return solve_into_own(*g, true); });
  add_solve("sinks/" + name + "/solve", g, {});
  add("sinks/" + name + "/statistics", [=] { return statistics_time(*g); });
  add_solve("sums/" + name + "/solve", g, {});
  add("sums/" + name + "/with a sum", [=] { return sum_time(*g); });
  add_solve("serial/" + name + "/one thread", g, {}, {.threads = 1});
  add("serial/" + name + "/serial", [=] { return serial_time(*g); });
}

template void add_pipe_rows(const std::string&, const lazy<instance<int>>&);
template void add_pipe_rows(const std::string&, const lazy<instance<double>>&);

void add_pipe(const settings& given) {
  for (std::size_t i = 0; given.generated && i < std::size(table_1); ++i)
    add_pipe_rows(message("graph ", i + 1), clustered_graph(table_1[i]));

  const std::pair<const char*, std::function<apsp::graph<int>()>> shapes[] = {
      {"70 x 70 grid", [] { return apsp::generate::grid<int>(70, 70); }},
      {"the same, equal weights",
       [] {
         return apsp::generate::grid<int>(70, 70, {1, 1});
       }},
      {"ring of 4,900", [] { return ring(4900); }}};
  for (const auto& shape : shapes) {
    const lazy<apsp::graph<int>> g(shape.second);
    for (const bool paths : {false, true}) {
      const std::string row = message("update/", shape.first, paths ? "/with paths, " : "/");
      add(
          row + "median", [=] { return update_cost(*g, paths, 0.5); }, true);
      add(
          row + "worst", [=] { return update_cost(*g, paths, 1); }, true);
    }
  }
}

} // namespace bench
