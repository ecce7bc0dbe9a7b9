#include "commands.hpp"
#include "output_set.hpp"
#include "report.hpp"

#include <apsp/core/function_ref.hpp>
#include <apsp/graph/out_edges.hpp>
#include <apsp/io/npy.hpp>

namespace apsp::cli {
namespace {

using weight = std::int64_t;
using writer = detail::function_ref<void(std::string_view)>;

generate::clustered_graph<weight> make_graph(const generate_request& g) {
  if (g.kind == "complete") return {generate::complete<weight>(g.counts.vertices, g.weights), {}};
  if (g.kind == "random")
    return {generate::random<weight>(g.counts.vertices, g.counts.edges, g.weights), {}};
  if (g.kind == "grid") return {generate::grid<weight>(g.rows, g.cols, g.weights), {}};
  return generate::clustered<weight>(g.counts, g.weights);
}

void write_dimacs(const graph<weight>& g, writer write) {
  std::string text = detail::message("p sp ", g.vertices(), " ", g.edges().size(), "\n");
  for (const edge<weight>& e : g.edges()) {
    append_number(text += "a ", weight{e.from} + 1);
    append_number(text += ' ', weight{e.to} + 1);
    append_number(text += ' ', e.weight);
    if ((text += '\n').size() > 1 << 16) write(std::exchange(text, {}));
  }
  write(text);
}

/// The diagonal is zero and a missing edge is the largest value.
template <weight_type T>
void write_npy(const graph<weight>& g, output_file& file) {
  const std::size_t n = g.vertices();
  file.require_space(detail::result_bytes<T>(n, false));
  file.append(detail::npy_header<T>(n, n));
  const detail::out_edges<weight> edges{detail::edge_source<weight>(g)};
  for (detail::vertex u = 0; u < n; ++u) {
    std::vector<T> row(n, infinity<T>);
    row[u] = 0;
    edges.for_each(u, [&](std::size_t v, weight w) { row[v] = static_cast<T>(w); });
    file.append({reinterpret_cast<const char*>(row.data()), n * sizeof(T)});
  }
}

} // namespace

void run_generator(const request& r) {
  output_set files(r);
  const auto [g, labels] = make_graph(r.generation);
  const generate::weights& range = r.generation.weights;
  const detail::int128 longest =
      std::max(-detail::int128{range.low}, detail::int128{range.high}) * g.vertices();
  if (files.distances.empty()) write_dimacs(g, [](std::string_view text) { print(text); });
  for (output_file& file : files.distances) {
    if (extension_of(file.path()) != ".npy") {
      write_dimacs(g, [&](std::string_view text) { file.append(text); });
    } else {
      longest < infinity<std::int32_t> ? write_npy<std::int32_t>(g, file)
                                       : write_npy<std::int64_t>(g, file);
    }
  }
  for (std::size_t v = 0; files.labels && v < labels.size(); ++v)
    files.labels->append(detail::message(labels[v], "\n"));
  files.commit();
}

} // namespace apsp::cli
