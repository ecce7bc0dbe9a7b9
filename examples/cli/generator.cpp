#include "commands.hpp"
#include "output_set.hpp"
#include "report.hpp"

#include <apsp/graph/generators.hpp>
#include <apsp/io/npy.hpp>

#include <algorithm>
#include <functional>

namespace apsp::cli {
namespace {

using whole_weight = std::int64_t;
using writer = std::function<void(std::string_view)>;

generate::clustered_graph<whole_weight> make_graph(const generate_request& g) {
  if (g.kind == "complete")
    return {generate::complete<whole_weight>(g.counts.vertices, g.weights), {}};
  if (g.kind == "random")
    return {generate::random<whole_weight>(g.counts.vertices, g.counts.edges, g.weights), {}};
  if (g.kind == "grid") return {generate::grid<whole_weight>(g.rows, g.cols, g.weights), {}};
  return generate::clustered<whole_weight>(g.counts, g.weights);
}

void write_dimacs(const graph<whole_weight>& g, const writer& write) {
  std::string text = text_of("p sp ", g.vertices(), " ", g.edges().size(), "\n");
  for (const edge<whole_weight>& e : g.edges()) {
    append_number(text += "a ", whole_weight{e.from} + 1);
    append_number(text += ' ', whole_weight{e.to} + 1);
    append_number(text += ' ', e.weight);
    if ((text += '\n').size() > 1 << 16) write(std::exchange(text, {}));
  }
  write(text);
}

/// The diagonal is zero and a missing edge is the largest value.
template <weight_type T>
void write_npy(const graph<whole_weight>& g, output_file& file) {
  const std::size_t n = g.vertices();
  file.require_space(static_cast<double>(n) * static_cast<double>(n) * sizeof(T));
  file.append(io::npy_header<T>(n, n));
  std::span<const edge<whole_weight>> rest = g.edges();
  std::vector<edge<whole_weight>> sorted;
  if (!std::ranges::is_sorted(rest, {}, &edge<whole_weight>::from)) {
    sorted.assign(rest.begin(), rest.end());
    std::ranges::sort(sorted, {}, &edge<whole_weight>::from);
    rest = sorted;
  }
  for (std::size_t u = 0; u < n; ++u) {
    std::vector<T> row(n, infinity<T>);
    row[u] = 0;
    for (; !rest.empty() && rest[0].from == u; rest = rest.subspan(1))
      row[rest[0].to] = static_cast<T>(rest[0].weight);
    file.append({reinterpret_cast<const char*>(row.data()), n * sizeof(T)});
  }
}

} // namespace

void run_generator(const request& r) {
  output_set files(r);
  const auto [g, labels] = make_graph(r.generation);
  const generate::weights& range = r.generation.weights;
  const double longest =
      std::max(-static_cast<double>(range.low), static_cast<double>(range.high)) *
      static_cast<double>(g.vertices());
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
    files.labels->append(std::to_string(labels[v]) + "\n");
  files.commit();
}

} // namespace apsp::cli
