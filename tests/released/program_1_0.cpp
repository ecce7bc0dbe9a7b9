// Everything that the manual of release 1.0.0 names, used as it says. Never edit this file.

#include <apsp/apsp.hpp>
#include <apsp/io/clusters.hpp>
#include <apsp/io/read.hpp>

#include <cstdint>
#include <cstdio>
#include <string>
#include <thread>
#include <vector>

namespace {

int failures = 0;

void expect(bool holds, int line) {
  if (!holds) std::printf("failed at line %d\n", line);
  failures += holds ? 0 : 1;
}
#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), __LINE__)

template <class Error, class Action>
bool throws(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const Error&) {
    return true;
  }
  return false;
}

using route = std::vector<std::size_t>;
constexpr int x = apsp::infinity<int>;

apsp::graph<int> diamond() {
  apsp::graph<int> g(5);
  g.reserve(5);
  g.add_edge(0, 1, 4);
  g.add_edge(0, 2, 1);
  g.add_edge(1, 3, -1);
  g.add_undirected_edge(2, 3, 5);
  return g;
}

void graphs_and_views() {
  apsp::graph<int> g = diamond();
  g.set_edge(0, 1, 2);
  g.set_edge(3, 2, x);
  const apsp::edge<int> first = g.edges()[0];
  EXPECT(g.vertices() == 5 && g.edges().size() == 4);
  EXPECT(first.from == 0 && first.to == 1 && first.weight == 2);

  const int weights[] = {0, 4, x, x, 0, 5, x, x, 0};
  const apsp::matrix_view<const int> view(weights, 3, 3);
  EXPECT(view.rows() == 3 && view.cols() == 3 && view(0, 1) == 4 && view.row(1)[2] == 5);
  EXPECT(view.slice(apsp::index_range{1, 3}, {1, 3})(0, 1) == 5);
  EXPECT(view.slice_rows({1, 2}).rows() == 1 && view.slice_cols({1, 3}).cols() == 2);
  EXPECT(apsp::solve(view).distance(0, 2) == 9);
  EXPECT(apsp::solve(apsp::matrix_view<const int>(weights, 3, 3, 1, 3)).distance(2, 0) == 9);
  EXPECT(apsp::solve(view.transposed(), apsp::blocked{apsp::partition{2, 1}}).distance(2, 0) == 9);

  EXPECT(apsp::generate::complete<std::int16_t>(4).edges().size() == 12);
  EXPECT(apsp::generate::random<double>(9, 20, {.low = 2, .high = 3, .seed = 7}).vertices() == 9);
  EXPECT(apsp::generate::grid<std::int64_t>(2, 3).edges().size() == 14);
}

void results() {
  apsp::graph<int> g = diamond();
  double done = 0;
  apsp::options settings{.paths = true,
                         .threads = 1,
                         .isa = apsp::isa::scalar,
                         .progress = [&](double now) { return (done = now) <= 1; },
                         .memory_budget = 0};
  apsp::result<int> solved = apsp::solve(g, settings);
  apsp::result<int> r = std::move(solved);
  EXPECT(done == 1 && apsp::supported(apsp::isa::baseline));
  EXPECT(r.vertices() == 5 && r.distance(0, 3) == 3 && !r.reachable(0, 4) && r.has_paths());
  EXPECT(r.path(0, 3) == route{0, 1, 3} && r.path(0, 4).empty());
  EXPECT(r.predecessor(0, 3) == 1 && r.predecessor(0, 0) == apsp::no_predecessor);
  EXPECT(r.info().method == "blocked" && r.info().isa == apsp::isa::scalar);
  EXPECT(r.info().threads == 1);

  std::vector<int> cells(25);
  std::vector<std::int32_t> before(25);
  r.copy_to({cells.data(), 5, 5});
  r.copy_predecessors_to(apsp::matrix_view<std::int32_t>(before.data(), 5, 5).transposed());
  EXPECT(cells[3] == 3 && cells[4] == x && before[15] == 1);
  std::size_t rows = 0;
  r.for_each_row([&](const apsp::row<int>& row) {
    EXPECT(row.distances[3] == cells[5 * row.source + 3] && row.predecessors.size() == 5);
    ++rows;
  });
  EXPECT(rows == 5 && apsp::tied_paths(g, r, 0, 3).edges().size() == 2);

  apsp::update_edge(g, r, 1, 3, x);
  EXPECT(r.path(0, 3) == route{0, 2, 3} && apsp::validate(g, r));
  apsp::update_edge(g, r, 3, 4, 1);
  EXPECT(r.distance(0, 4) == 7);
  const apsp::validation verdict = apsp::validate(diamond(), r);
  EXPECT(!verdict && !verdict.fault.empty() && verdict.from < 5 && verdict.to < 5);

  const int a[] = {1, 7}, b[] = {5, -3};
  int c = 9;
  apsp::min_plus(apsp::matrix_view<int>(&c, 1, 1), {a, 1, 2}, {b, 2, 1});
  EXPECT(c == 4);
}

struct own_kernels {
  using block = apsp::matrix_view<int>;
  using factor = apsp::matrix_view<const int>;
  using step = apsp::step<int>;
  static constexpr std::string_view name = "own";
  static constexpr std::size_t largest_block = 50;

  void diagonal(const step& s, block d) const { apsp::kernels::tuned().diagonal(s, d); }
  void column(const step& s, block c, factor d) const { s.sweep(c, c, d); }
  void row(const step& s, block c, factor d) const { apsp::kernels::heterogeneous().row(s, c, d); }
  void peripheral(const step& s, block c, factor a, factor b) const {
    if (s.pivot() > 9) throw std::logic_error("too many rounds");
    step::relax(c(0, 0), a(0, 0), b(0, 0));
    s.product(c, a, b);
  }
};
static_assert(apsp::kernel_policy<own_kernels, int>);

void methods() {
  const auto made = apsp::generate::clustered<int>({150, 3, 1500, 12, 12});
  const apsp::graph<int>& g = made.graph;
  const apsp::clustering clusters(g, made.labels);
  EXPECT(clusters.clusters() == 3 && clusters.bridge_vertices() == 12);
  EXPECT(clusters.labels().size() == 150 && apsp::find_clusters(g).clusters() > 0);
  const auto first = clusters[0];
  EXPECT(first.bridges().size() >= first.inputs.size() &&
         first.members.size() > first.outputs.last);

  const auto check = [&](const auto& method, std::string_view name) {
    const auto r = apsp::solve(g, method, {.paths = true});
    EXPECT(apsp::validate(g, r) && (name.empty() || r.info().method == name));
  };
  const apsp::partition blocks{100, 7, 43};
  check(apsp::automatic{clusters}, "");
  check(apsp::blocked{}, "blocked");
  check(apsp::blocked{apsp::partition::uniform(150, 64)}, "blocked");
  check(apsp::blocked{own_kernels{}, blocks}, "own");
  check(apsp::blocked{apsp::kernels::homogeneous{}, blocks}, "homogeneous");
  check(apsp::kleene{blocks}, "kleene");
  check(apsp::multitile{2, blocks}, "multitile");
  check(apsp::heterogeneous{blocks}, "heterogeneous");
  check(apsp::homogeneous{blocks}, "homogeneous");
  check(apsp::graph_extension{}, "graph-extension");
  check(apsp::floyd_warshall{}, "floyd-warshall");
  check(apsp::squaring{blocks}, "squaring");
  check(apsp::clustered_homogeneous{clusters}, "clustered-homogeneous");
  check(apsp::clustered_heterogeneous{}, "clustered-heterogeneous");
  check(apsp::bridge_closure{clusters}, "bridge-closure");
  check(apsp::elimination{}, "elimination");
  check(apsp::multi_source{}, "multi-source");
  check(apsp::johnson{}, "johnson");

  std::vector<int> cells = {1, 2, 3, 4, 5, 6};
  apsp::block_matrix<int> stored(apsp::matrix_view<const int>(cells.data(), 2, 3), {1, 1}, {2, 1});
  EXPECT(stored.block(1, 0)(0, 1) == 5 && stored.panel(1)(0, 0) == 3);
  stored.slice({0, 1}, {0, 2})(0, 0) = 8;
  stored.copy_to({cells.data(), 2, 3});
  EXPECT(cells[0] == 8 && apsp::block_matrix<int>({2}, {3}).panel(0).cols() == 3);
}

void streaming() {
  const apsp::graph<int> g = diamond();
  apsp::row_solver rows(g, {.memory_budget = 100'000'000});
  EXPECT(rows.distances({0, 1}, {3, 4}) == std::vector<int>{3, x, -1, x});
  EXPECT(rows.within(1).edges().size() == 2);
  const apsp::statistics<int> figures = rows.statistics();
  EXPECT(figures.diameter == 5 && figures.reachable_pairs == 7 && figures.mean_distance == 3);
  EXPECT(figures.eccentricity[0] == 4 && figures.closeness[0] == 3.0 / 8 * 3 / 4);

  route seen;
  const auto note = [&, caller = std::this_thread::get_id()](const apsp::row<int>& r) {
    EXPECT(std::this_thread::get_id() == caller);
    seen.push_back(r.source);
  };
  apsp::row_solver(g, apsp::elimination{}, {.paths = true}).for_each_row({3, 0, 3}, note);
  apsp::row_solver(g, apsp::johnson{}).for_each_row(note);
  EXPECT(seen == route{3, 0, 3, 0, 1, 2, 3, 4});
}

struct most_reliable {
  template <class T>
  static constexpr T none = 0;
  template <class T>
  static constexpr T unit = 1;
  template <class T>
  static T edge(T chance) {
    return chance;
  }
  template <class V>
  static void relax(V& best, const V& a, const V& b) {
    const V both = a * b;
    best = best > both ? best : both;
  }
};

void semirings() {
  const apsp::graph<int> g = diamond();
  const auto widest = apsp::solve<apsp::widest_path>(g, {.paths = true});
  EXPECT(widest.distance(0, 3) == 1 && widest.path(0, 3) == route{0, 2, 3});
  const auto reached = apsp::solve<apsp::reachability>(g, apsp::clustered_homogeneous{});
  EXPECT(reached.distance(0, 3) == 1 && reached.distance(3, 0) == 0);

  apsp::graph<double> chances(3);
  chances.add_edge(0, 1, 0.5);
  chances.add_edge(1, 2, 0.5);
  EXPECT(apsp::solve<most_reliable>(chances).distance(0, 2) == 0.25);
}

void errors() {
  apsp::graph<int> g = diamond();
  EXPECT(throws<apsp::invalid_input>([&] { g.add_edge(0, 5, 1); }));
  EXPECT(throws<apsp::cancelled>(
      [&] { return apsp::solve(g, {.progress = [](double) { return false; }}); }));
  EXPECT(throws<apsp::out_of_memory>([] { return apsp::solve(apsp::graph<int>(5'000'000)); }));
  g.add_edge(3, 4, x - 1);
  EXPECT(throws<apsp::overflow>([&] { return apsp::solve(g); }));
  EXPECT(throws<apsp::error>([&] { return apsp::solve(g); }));
  g.add_edge(3, 1, -1);
  try {
    static_cast<void>(apsp::solve(g));
    EXPECT(false);
  } catch (const apsp::negative_cycle& found) {
    const std::runtime_error& base = found;
    EXPECT(found.cycle() == route{1, 3} && found.weight() == -2 && *base.what() != '\0');
  }
}

void files() {
  namespace io = apsp::io;
  const io::source file("roads.csv", "a;b;km\nOslo;Moss;1,5\nMoss;Ski;2\n");
  io::read_options options{.format = io::format::edge_list, .undirected = true};
  options.source = "a";
  options.target = "b";
  options.weight = "km";
  options.no_edge = -1;
  options.header = true;
  options.decimal = ',';
  options.text_labels = true;
  options.through_zones = false;
  const io::dataset data = io::read(file, options);
  EXPECT(io::detect_format(file) != io::format::graphml && data.format == io::format::edge_list);
  EXPECT(data.vertices() == 3 && data.edges == 2 && !data.directed && data.zones == 0);
  EXPECT(data.names[2] == "Ski" && data.weight_column == "km");
  const std::vector<std::string>& notes = data.notes;
  EXPECT(notes == io::read(file, options).notes);
  EXPECT(data.names.find(std::vector<std::string>{"Moss"})[0] == 1U);
  EXPECT(data.parallel_edges() == 0 && data.natural_type() == "f64" && !data.as_matrix<double>());
  EXPECT(apsp::solve(data.to_graph<double>()).distance(2, data.arrival(0)) == 3.5);
  EXPECT(io::read_clusters(io::source("c", "x\ny\nx\n"), data.names)[2] == "x");
  EXPECT(throws<apsp::invalid_input>([] { return io::read_file("no such file"); }));
  try {
    static_cast<void>(io::read(io::source("g.gr", "p sp 2 1\na 1 3 1\n")));
    EXPECT(false);
  } catch (const io::read_error& fault) {
    EXPECT(fault.line() == 2);
  }
}

} // namespace

int main() {
  for (const auto part : {graphs_and_views, results, methods, streaming, semirings, errors, files})
    part();
  return failures;
}
