// `betweenness` and `loads`.

#include "commands.hpp"
#include "input.hpp"
#include "methods.hpp"
#include "output_set.hpp"
#include "progress_bar.hpp"
#include "report.hpp"

#include <numeric>

namespace apsp::cli {
namespace {

struct column {
  std::string name;
  std::vector<double> values;
};

/// What is found, apart from the type of the weights.
struct flows {
  std::vector<std::pair<std::size_t, std::size_t>> ends; // of the edges
  std::vector<column> of_edges;
  std::vector<double> of_vertices;
};

std::string edge_text(const io::vertex_names& names, const flows& found, std::size_t e) {
  return names[found.ends[e].first] + " -> " + names[found.ends[e].second];
}

std::size_t place_of_greatest(const std::vector<double>& values) {
  return static_cast<std::size_t>(std::max_element(values.begin(), values.end()) - values.begin());
}

void write_edges(output_file& file, const io::vertex_names& names, const flows& found) {
  file.append("source,target");
  for (const column& own : found.of_edges) file.append("," + csv_field(own.name));
  for (std::size_t e = 0; e < found.ends.size(); ++e) {
    file.append("\n" + csv_field(names[found.ends[e].first]) + "," +
                csv_field(names[found.ends[e].second]));
    for (const column& own : found.of_edges) file.append("," + number_text(own.values[e]));
  }
  file.append("\n");
}

void write_vertices(output_file& file, const io::vertex_names& names, const flows& found) {
  file.append("vertex,betweenness\n");
  for (std::size_t v = 0; v < names.size(); ++v)
    file.append(csv_field(names[v]) + "," + number_text(found.of_vertices[v]) + "\n");
}

void add_loads(const io::pair_list& demand, std::vector<link_loads> loads, flows& found,
               report& told) {
  for (std::size_t k = 0; k < loads.size(); ++k) {
    told.demand += std::accumulate(demand.amounts[k].begin(), demand.amounts[k].end(), 0.0);
    told.unserved_demand += loads[k].unserved;
    told.unserved_pairs += loads[k].unserved_pairs;
    found.of_edges.push_back({demand.classes[k], std::move(loads[k].edges)});
  }
}

template <weight_type T>
flows find_flows(const request& r, io::dataset& data, const stopwatch& reading, report& told) {
  const selection chosen(r, data);
  const std::vector<io::pair_list> demands = load_demands(r, data);
  // So that a link has one number, whichever way it is taken.
  const bool is_directed = std::exchange(data.directed, true);
  const graph<T> g = data.to_graph<T>();
  data.directed = is_directed;
  told.read_seconds = reading.seconds();

  progress_bar bar("solving");
  row_solver<T> solver(g, choose_method(r.method, choose_parameters(r, g, load_clusters(r, data))),
                       {.threads = r.threads,
                        .isa = r.isa,
                        .progress = bar.callback(),
                        .memory_budget = is_on_opencl(r.method) ? 0 : r.memory,
                        .negative_cycles = r.negative_cycles,
                        .zones = chosen.zones,
                        .undirected = !is_directed});
  flows found;
  if (r.command == command::betweenness) {
    betweenness values = solver.betweenness({r.normalized, chosen.sources, chosen.targets});
    found = {{}, {{"betweenness", std::move(values.edges)}}, std::move(values.vertices)};
  }
  for (const io::pair_list& demand : demands)
    add_loads(demand,
              solver.pair_loads({demand.amounts.begin(), demand.amounts.end()}, demand.sources,
                                demand.targets),
              found, told);
  told.run = solver.info();
  told.solve_seconds = reading.seconds() - told.read_seconds;
  if (r.explain) told.plan = solver.explain();
  for (const edge<T>& e : g.edges()) found.ends.emplace_back(e.from, e.to);
  return found;
}

} // namespace

void run_flows(const request& r, io::dataset& data) {
  output_set files(r);
  report told;
  told.device = device_name(r);
  const stopwatch watch;
  data = load_dataset(r);
  told.type = r.type.empty() ? data.natural_type() : r.type;
  told.parallel_edges = data.parallel_edges();
  const flows found = io::with_weight_type(
      told.type, [&]<class T>(T /*type*/) { return find_flows<T>(r, data, watch, told); });
  told.streamed = choose_method(std::string(told.run.method)).works_by_rows();

  std::vector<double> totals(found.ends.size());
  for (const column& own : found.of_edges)
    std::ranges::transform(totals, own.values, totals.begin(), std::plus());
  if (const std::size_t e = place_of_greatest(totals); e < totals.size())
    told.busiest_edge = text_of(edge_text(data.names, found, e), ", ", rounded_text(totals[e], 7));
  if (const std::size_t v = place_of_greatest(found.of_vertices); v < found.of_vertices.size())
    told.most_central =
        text_of(data.names[v], ", betweenness ", rounded_text(found.of_vertices[v], 7));

  for (output_file& file : files.distances)
    (r.command == command::loads ? write_edges : write_vertices)(file, data.names, found);
  if (files.edges) write_edges(*files.edges, data.names, found);
  files.commit();
  told.write_seconds = watch.seconds() - told.read_seconds - told.solve_seconds;
  print_report(r, data, told);
}

} // namespace apsp::cli
