// What the manual of release ae00b85 names beyond that of 1.0.0, used as it says. Never edit this
// file.

#include <apsp/apsp.hpp>
#include <apsp/io/clusters.hpp>
#include <apsp/io/read.hpp>
#include <apsp/symbolic.hpp>

#include <atomic>
#include <cmath>
#include <cstdio>
#include <thread>

namespace {

int failures = 0;

void expect(bool holds, int line) {
  if (!holds) std::printf("failed at line %d\n", line);
  failures += holds ? 0 : 1;
}
#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), __LINE__)

template <class Error, class Action, class Check>
bool throws(const Action& action, const Check& check) {
  try {
    static_cast<void>(action());
  } catch (const Error& e) {
    return check(e);
  }
  return false;
}

template <class Action>
bool is_refused(const Action& action) {
  return throws<apsp::invalid_input>(action, [](const apsp::error& e) { return *e.what() != 0; });
}

using route = std::vector<std::size_t>;
using edges = std::vector<apsp::edge<int>>;
constexpr int x = apsp::infinity<int>;

edges edges_of(const apsp::graph<int>& g) { return {g.edges().begin(), g.edges().end()}; }

apsp::graph<int> diamond() {
  apsp::graph<int> g(5);
  g.add_edge(0, 1, 4);
  g.add_edge(0, 2, 1);
  g.add_edge(1, 3, -1);
  g.add_undirected_edge(2, 3, 5);
  return g;
}

void views_and_results() {
  const std::int64_t starts[] = {0, 2, 3, 3};
  const std::int32_t targets[] = {2, 1, 2};
  const float weights[] = {9, 0, 6};
  const apsp::csr_view rows(3, starts, targets, weights);
  const auto r = apsp::solve(rows, {.paths = true});
  const apsp::matrix_view<const float> d = r.distances();
  EXPECT(d.data()[2] == 6 && d.row_stride() == 3 && d.col_stride() == 1);
  EXPECT(r.predecessors()(0, 2) == 1 && !r.has_marks());
  EXPECT(is_refused([] { apsp::graph<int>(2).add_edge(0, 1, 3'000'000'000U); }));

  const apsp::graph<int> g = diamond();
  std::vector<int> cells(25);
  const auto by_columns = apsp::matrix_view(cells.data(), 5, 5).transposed();
  const auto info = apsp::solve_into(by_columns, g, apsp::named_method("elimination"));
  EXPECT(info.method == "elimination" && info.threads > 0 && cells[15] == 3);
  apsp::solve_into(by_columns.transposed(), g, {.threads = 1});
  EXPECT(cells[3] == 3 && is_refused([&] { apsp::solve_into(by_columns, g, {.paths = true}); }));
}

void methods_by_name() {
  const auto g = apsp::generate::grid<int>(3, 4);
  const int expected = apsp::solve(g, apsp::sparsify{}).distance(0, 11);
  for (const std::string_view name : apsp::named_method::names()) {
    const apsp::named_method chosen(name, {.blocks = {5, 7}, .clusters = {}, .kappa = 3});
    EXPECT(chosen.name() == name && apsp::solve(g, chosen).distance(0, 11) == expected);
    EXPECT(apsp::row_solver(g, chosen).distances({0}, {11}) == std::vector{expected});
  }
  EXPECT(apsp::named_method("kleene").takes_blocks());
  EXPECT(apsp::named_method("bridge-closure").takes_clusters());
  EXPECT(apsp::named_method("johnson").works_by_rows());
  EXPECT(is_refused([] { return apsp::named_method("best"); }));

  using diagrams = apsp::symbolic::diagrams;
  const auto optional =
      apsp::named_method::among<diagrams>("symbolic", {.device = "", .memory = 1 << 30});
  EXPECT(apsp::named_method::names_with<diagrams>().back() == "symbolic");
  EXPECT(apsp::solve(g, optional).distance(0, 11) == expected);
}

void sums_and_marks() {
  apsp::graph<int> minutes(4);
  minutes.add_edge(0, 1, 2);
  minutes.add_edge(1, 2, 2);
  minutes.add_edge(0, 2, 4);
  const std::vector<double> km = {1.5, 3, 9}, tolls = {0, 4, 1};
  const auto r = apsp::solve(minutes, {.along = {km, tolls}});
  EXPECT(r.sums(0)(0, 2) == 4.5 && r.sums(1)(0, 2) == 1 && std::isinf(r.sums(0)(0, 3)));
  apsp::row_solver(minutes, {.along = {km}}).for_each_row({0}, {2}, [](const apsp::row<int>& row) {
    EXPECT(row.distances[0] == 4 && row.sums(0, 0) == 4.5);
  });

  apsp::graph<int> g = diamond();
  g.add_edge(3, 2, -6);
  constexpr auto mark = apsp::on_negative_cycle::mark;
  const auto marked = apsp::solve(g, {.paths = true, .negative_cycles = mark});
  EXPECT(marked.has_marks() && marked.distance(0, 3) == apsp::minus_infinity<int>);
  EXPECT(marked.path(0, 3).empty() && marked.distance(0, 1) == 4 && apsp::validate(g, marked));
  const apsp::row_validator check(g, mark);
  marked.for_each_row([&](const apsp::row<int>& row) {
    EXPECT(check(row));
    if (row.source == 0)
      EXPECT(apsp::totals<int>::of(row.distances, 0, apsp::isa::automatic, mark).marked == 2);
  });
  EXPECT(throws<apsp::negative_cycle>(
      [&] { return apsp::solve(g, {.negative_cycles = apsp::on_negative_cycle::raise}); },
      [](const apsp::negative_cycle& e) { return e.weight() == -1; }));
}

void parts_of_the_matrix() {
  const apsp::graph<int> g = diamond();
  apsp::row_solver rows(g, apsp::automatic{}, {.paths = true, .memory_budget = 100'000'000});
  EXPECT(rows.path(0, 3) == route{0, 1, 3} && rows.path(0, 4).empty() && rows.vertices() == 5);
  EXPECT(edges_of(rows.within(3, {1, 0})) == edges{{1, 3, -1}, {0, 2, 1}, {0, 3, 3}});
  EXPECT(rows.nearest(1).edges().size() == 4);
  EXPECT(edges_of(rows.nearest(2, {0})) == edges{{0, 2, 1}, {0, 3, 3}});
  EXPECT(edges_of(rows.nearest(2, {0, 2}, {1, 3})) == edges{{0, 3, 3}, {0, 1, 4}, {2, 3, 5}});
  EXPECT(edges_of(rows.nearest(2, {0, 2}, {1, 3}, 3)) == edges{{0, 3, 3}});

  std::atomic<int> sum = 0;
  route order;
  const auto add = [&](const apsp::row<int>& r) { sum += r.distances[1]; };
  const auto note = [&, caller = std::this_thread::get_id()](const apsp::row<int>& r) {
    EXPECT(std::this_thread::get_id() == caller);
    order.push_back(r.source);
  };
  rows.parallel_for_each_row({0, 1}, add);
  rows.parallel_for_each_row({1, 0}, add, note);
  rows.parallel_for_each_row({0, 1}, {4, 3}, add);
  rows.parallel_for_each_row({2, 0}, {4, 3}, add, note);
  rows.for_each_row({3}, {2}, note);
  EXPECT(sum == 18 && order == route{1, 0, 2, 0, 3});

  const auto grid = apsp::generate::grid<int>(60, 60);
  apsp::row_solver large(grid, apsp::elimination{});
  EXPECT(large.nearest(1, {7}).edges().size() == 1 && large.info().method == "johnson");
}

void statistics() {
  const apsp::graph<int> g = diamond();
  const apsp::statistics<int> all =
      apsp::row_solver(g).statistics({.harmonic = true, .toward = true, .histogram = true});
  EXPECT(all.radius == 0 && all.harmonic[2] == 0.2 && all.global_efficiency > 0);
  EXPECT(all.closeness_toward[1] == 1.0 / 16 && all.harmonic_toward[1] == 0.25);
  EXPECT(all.histogram[0].from == -1 && all.histogram[0].below == 0 && all.histogram[0].pairs == 1);

  std::vector<apsp::totals<int>> rows(5);
  apsp::totals<int> together;
  apsp::statistics_collector<int> collector(5, {.harmonic = true}, apsp::options{});
  apsp::solve(g).for_each_row([&](const apsp::row<int>& r) {
    together.merge(rows[r.source] = apsp::totals<int>::of(r.distances, r.source));
    collector.add(r.source, r.distances);
  });
  EXPECT(together.pairs == 7 && together.sum == 21 && together.greatest == 5);
  EXPECT(together.mean() == 3 && apsp::statistics<int>::of(rows).diameter == 5);
  EXPECT(collector.figures().harmonic == all.harmonic);
}

void errors() {
  using cause = apsp::out_of_memory::cause;
  apsp::graph<int> g = diamond();
  g.add_edge(3, 4, x - 1);
  EXPECT(throws<apsp::overflow>([&] { return apsp::row_solver(g).distances({0}, {4}); },
                                [](const apsp::overflow& e) {
                                  return e.pair() == route{0, 4} && !e.remedy().empty();
                                }));
  EXPECT(apsp::row_solver(g).distances({0}, {3}) == std::vector{3});
  const apsp::graph<int> wide(5'000'000);
  EXPECT(throws<apsp::out_of_memory>(
      [&] { return apsp::solve(wide); },
      [](const apsp::out_of_memory& e) { return e.why() == cause::matrix; }));
  EXPECT(throws<apsp::out_of_memory>(
      [&] { return apsp::row_solver(wide, {.memory_budget = 1000}).statistics(); },
      [](const apsp::out_of_memory& e) { return e.why() == cause::budget; }));
  EXPECT(apsp::available_memory() > 0 && cause::system != cause::budget);
}

void files() {
  namespace io = apsp::io;
  const io::source network("net.tntp", "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 3\n"
                                       "<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 3\n"
                                       "<END OF METADATA>\n"
                                       "1 2 0 7 1 ;\n2 3 0 8 1 ;\n1 3 0 9 5 ;\n");
  io::read_options options;
  options.along = {"length"};
  options.direction = options.names = "";
  options.hash_labels = options.keep_largest = options.strengths = false;
  const io::dataset data = io::read(network, options);
  const apsp::graph<double> g = data.to_graph<double>();
  const std::vector<double> lengths = data.along(0);
  const auto r = apsp::solve(g, {.along = {lengths}});
  EXPECT(data.zones == 2 && data.declared_zones == 2 && g.vertices() == 5);
  EXPECT(r.distance(0, data.arrival(1)) == 1 && r.distance(0, data.arrival(2)) == 5);
  EXPECT(r.sums(0)(0, 2) == 9);

  EXPECT(io::with_weight_type(data.natural_type(), [](auto w) { return sizeof w; }) == 8);
  const std::optional<io::number> seven = io::parse_number("7");
  EXPECT(seven && seven->real == 7 && seven->integer == 7 && !io::parse_number("seven"));
  EXPECT(io::npy_header<float>(2, 3).find("(2, 3)") != std::string::npos);
  EXPECT(io::read_labels(io::source("list", "a,b\n"), ',').size() == 2);
  EXPECT(is_refused([] { return io::read_bytes("no such file"); }));
}

void decision_diagrams() {
  namespace symbolic = apsp::symbolic;
  using graph = symbolic::graph<int>;
  graph g = symbolic::product(graph(apsp::generate::complete<int>(3)), graph::hypercube(80));
  g.set_edge(0, 1, x);
  const auto r = symbolic::solve(g);
  const symbolic::natural corner = (symbolic::natural(1) << 80) - 1;
  EXPECT(r.distance(0, 1) == 3 && r.distance(0, corner) == 80 && r.reachable(1, 0));
  EXPECT(r.tied_paths(0, 1).edges() == 3 * 79 && r.path(0, 1).size() == 4 && r.nodes() > 0);
  EXPECT(corner.bit(79) && corner.bit_width() == 80 && g.has_vertex(corner) && g.bits() == 82);

  graph ring = symbolic::unite(graph::path(8, 2), graph::ring(8, 3));
  ring.set_undirected_edge(0, 4, 1);
  const auto squared = symbolic::solve(ring, symbolic::algorithm::squaring);
  EXPECT(ring.weight(7, 0) == 3 && ring.vertices() == 8 && graph::complete(4).edges() == 12);
  EXPECT(squared.distance(0, 5) == 3 && squared.reachable_pairs() == 56 && squared.diameter() > 5);
}

} // namespace

int main() {
  for (const auto part : {views_and_results, methods_by_name, sums_and_marks, parts_of_the_matrix,
                          statistics, errors, files, decision_diagrams})
    part();
  return failures;
}
