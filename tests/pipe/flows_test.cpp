#include "../support/best_paths.hpp"
#include "../support/solving.hpp"

#include <numeric>

namespace {

using list = std::vector<std::size_t>;
using reals = std::vector<double>;

bool are_close(const reals& a, const reals& b) {
  return std::ranges::equal(
      a, b, [](double x, double y) { return std::abs(x - y) <= 1e-10 * std::max(x, y); });
}

/// A plain Brandes, for one source at a time, on Bellman-Ford's distances.
template <class T>
class brandes {
public:
  brandes(const apsp::graph<T>& g, apsp::options settings, double unit = 1)
      : vertices(g.vertices()), edges(g.edges().size()), directed_(g.vertices()),
        settings_(std::move(settings)), unit_(unit) {
    for (std::size_t i = 0; i < g.edges().size(); ++i) {
      const auto [u, v, w] = g.edges()[i];
      if (u == v) continue;
      add(u, v, w, i);
      if (settings_.undirected) add(v, u, w, i);
    }
    settings_.undirected = false;
    const test::best_paths<T> plain(directed_, settings_, unit);
    std::vector<std::vector<test::best_path>> rows;
    for (std::size_t v = 0; v < g.vertices(); ++v) rows.push_back(plain(v));
    for (const auto [u, v, w] : directed_.edges())
      on_zero_cycle_.push_back(
          !is_zone(u) && !is_zone(v) && units(w) + rows[v][u].distance == 0 ? 1 : 0);
    settings_.along = {on_zero_cycle_};
  }

  reals vertices, edges;
  double unserved = 0;

  void send(std::size_t source, reals flows) {
    const std::vector<test::best_path> best =
        test::best_paths<T>(directed_, settings_, unit_)(source);
    list tight, waiting(flows.size()), order;
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      const auto [u, v, w] = directed_.edges()[i];
      const test::best_path by_edge{best[u].distance + units(w), best[u].sum + on_zero_cycle_[i]};
      if (best[u].distance == test::none || v == source || (u != source && is_zone(u)) ||
          by_edge != best[v])
        continue;
      tight.push_back(i);
      ++waiting[v];
    }
    std::vector<long double> paths(flows.size());
    paths[source] = 1;
    for (list ready{source}; !ready.empty();) {
      const std::size_t u = ready.back();
      ready.pop_back();
      for (const std::size_t i : tight) {
        const apsp::edge<T> e = directed_.edges()[i];
        if (e.from != u) continue;
        order.push_back(i);
        paths[e.to] += paths[u];
        if (--waiting[e.to] == 0) ready.push_back(e.to);
      }
    }
    for (std::size_t v = 0; v < flows.size(); ++v) unserved += paths[v] == 0 ? flows[v] : 0;
    std::ranges::reverse(order);
    for (const std::size_t i : order) {
      const apsp::edge<T> e = directed_.edges()[i];
      const auto flow = static_cast<double>(flows[e.to] * paths[e.from] / paths[e.to]);
      flows[e.from] += flow;
      edges[numbers_[i]] += flow;
      vertices[e.from] += e.from != source ? flow : 0;
    }
  }

private:
  void add(std::size_t u, std::size_t v, T w, std::size_t number) {
    directed_.add_edge(u, v, w);
    numbers_.push_back(number);
  }
  [[nodiscard]] bool is_zone(std::size_t v) const {
    return std::ranges::count(settings_.zones, v) > 0;
  }
  [[nodiscard]] double units(T w) const { return std::round(static_cast<double>(w) / unit_); }

  apsp::graph<T> directed_;
  list numbers_;
  reals on_zero_cycle_;
  apsp::options settings_;
  double unit_;
};

/// Few different weights, zeros among them, on a random part from which trees hang.
template <class T>
apsp::graph<T> tied_graph(test::random_stream& random, std::size_t n, bool negative, double unit) {
  apsp::graph<T> g(n);
  const std::size_t inner = 1 + random.below(n);
  const int least = test::draw(random, 0, 1);
  const auto add = [&](std::size_t u, std::size_t v) {
    const int rise = negative ? static_cast<int>(u * 7 % 5) - static_cast<int>(v * 7 % 5) : 0;
    g.add_edge(u, v, static_cast<T>((test::draw(random, least, 3) + rise) * unit));
  };
  for (std::size_t e = inner * (1 + random.below(4)); e > 0; --e) {
    const std::size_t u = random.below(inner);
    add(u, random.below(inner));
  }
  for (std::size_t v = inner; v < n; ++v) {
    const std::size_t parent = random.below(v);
    for (std::size_t e = random.below(5); e > 0; --e)
      random.below(2) == 0 ? add(v, parent) : add(parent, v);
  }
  return g;
}

reals vertices_of(const apsp::graph<double>& g, bool undirected = false) {
  reals searched =
      apsp::row_solver(g, apsp::johnson{}, {.undirected = undirected}).betweenness().vertices;
  CHECK(are_close(
      apsp::row_solver(g, apsp::elimination{}, {.undirected = undirected}).betweenness().vertices,
      searched));
  return searched;
}

apsp::graph<double> diamonds(std::size_t count) {
  apsp::graph<double> g(3 * count + 1);
  for (std::size_t v = 0; v < 3 * count; v += 3) {
    for (const std::size_t side : {v + 1, v + 2})
      g.add_edge(v, side, 1), g.add_edge(side, v + 3, 1);
  }
  return g;
}

} // namespace

TEST_CASE("betweenness keeps its rules", "[flows]") {
  using test::make_graph;
  const auto path = make_graph<double>(3, {{0, 1, 1}, {1, 2, 1}, {1, 1, 0}});
  apsp::row_solver both_ways(path, {.undirected = true});
  CHECK(both_ways.betweenness().vertices == reals{0, 1, 0});
  CHECK(both_ways.betweenness().edges == reals{2, 2, 0});
  CHECK(both_ways.betweenness({.normalized = true}).vertices == reals{0, 1, 0});
  CHECK(are_close(both_ways.betweenness({.normalized = true}).edges, {2.0 / 3, 2.0 / 3, 0}));

  CHECK(vertices_of(make_graph<double>(
            4, {{0, 1, 0.1}, {1, 3, 0.2}, {0, 2, 0.15}, {2, 3, 0.15}})) == reals{0, 0.5, 0.5, 0});
  CHECK(are_close(
      vertices_of(make_graph<double>(4, {{0, 1, 1}, {0, 1, 1}, {1, 3, 1}, {0, 2, 1}, {2, 3, 1}})),
      {0, 2.0 / 3, 1.0 / 3, 0}));
  CHECK(vertices_of(make_graph<double>(4, {{0, 1, 1}, {0, 2, 1}, {2, 1, 0}, {1, 3, 1}})) ==
        reals{0, 2, 1, 0});
  CHECK(vertices_of(make_graph<double>(3, {{0, 1, 0}, {1, 2, 1}}), true) == reals{0, 1, 0});
  CHECK(vertices_of(make_graph<double>(3, {{0, 1, 0}, {1, 2, 1}, {0, 2, 1}}), true) ==
        reals{0, 0, 0});
  CHECK(vertices_of(apsp::graph<double>(0)).empty());
  CHECK(vertices_of(apsp::graph<double>(1)) == reals{0});
}

TEST_CASE("counts of paths never overflow", "[flows]") {
  const reals chain = vertices_of(diamonds(1030));
  CHECK(are_close({chain[3], chain[1]}, {9261, 1544}));
  const apsp::graph<int> grid = apsp::generate::grid<int>(50, 50, {1, 1});
  CHECK(std::abs(std::ranges::max(apsp::row_solver(grid).betweenness().vertices) / 2 -
                 90'107.698637) < 1e-6);

  // Far beyond a long double too, and beside a single path.
  apsp::graph<double> g = diamonds(20'000);
  g.add_edge(0, 60'000, 40'000);
  const reals amounts = {8, 2};
  const reals loads = apsp::row_solver(g, apsp::elimination{})
                          .pair_loads({amounts}, {0, 3}, {60'000, 60'000})[0]
                          .edges;
  CHECK(are_close({loads[0], loads[50'000], loads.back()}, {4, 5, 0}));
}

TEST_CASE("weights that are lost in rounding close no cycle", "[flows]") {
  const auto g = test::make_graph<float>(
      5, {{3, 2, 1e8F}, {2, 0, 1e8F}, {0, 1, 1.5F}, {1, 0, 1.5F}, {1, 4, 1e8F}});
  const reals amounts = {1, 1};
  for (const char* name : {"johnson", "blocked"})
    CHECK(apsp::row_solver(g, apsp::named_method(name), {.threads = 1})
              .pair_loads({amounts}, {3, 2}, {4, 4})[0]
              .edges == reals{1, 2, 2, 0, 2});
}

TEMPLATE_TEST_CASE("flows agree with a plain Brandes on graphs thick with ties", "[flows]",
                   ALL_WEIGHT_TYPES) {
  using T = TestType;
  test::random_stream random(100 + sizeof(T));
  const std::vector<apsp::isa> sets = test::available_sets();
  for (std::size_t round = 0; round < 24; ++round) {
    const std::size_t n = 1 + random.below(round % 5 == 0 ? 170 : 50);
    const double unit = std::floating_point<T> ? (round % 4 < 2 ? 0.1 : 1)
                        : round % 7 == 6 ? std::floor(static_cast<double>(apsp::infinity<T>) / 16)
                                         : 1;
    if (unit > 0x1p40) continue; // beyond what the oracle adds up exactly
    const auto g = tied_graph<T>(random, n, round % 3 == 1, unit);
    const apsp::options settings{.threads = static_cast<int>(1 + round % 3),
                                 .isa = sets[round % sets.size()],
                                 .zones = test::some_vertices(random, round % 8 == 3 ? 4 : 0, n),
                                 .undirected = round % 3 == 2};
    const list all = apsp::detail::list_of({0, n});
    const list sources = round % 2 == 0 ? all : test::some_vertices(random, n, n),
               targets = round % 2 == 0 ? all : test::some_vertices(random, n / 2, n);
    const reals demand = test::random_values(random, sources.size() * targets.size());

    brandes<T> central(g, settings, unit), loaded(g, settings, unit);
    reals needs(n);
    for (const std::size_t v : targets) needs[v] = settings.undirected ? 0.5 : 1;
    list pair_sources, pair_targets;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (std::ranges::find(sources, sources[i]) - sources.begin() ==
          static_cast<std::ptrdiff_t>(i))
        central.send(sources[i], needs);
      reals amounts(n);
      for (std::size_t j = 0; j < targets.size(); ++j)
        amounts[targets[j]] += demand[i * targets.size() + j];
      loaded.send(sources[i], amounts);
      pair_sources.insert(pair_sources.end(), targets.size(), sources[i]);
      pair_targets.insert(pair_targets.end(), targets.begin(), targets.end());
    }
    for (const char* name : {"auto", "johnson", "elimination", "multi-source", "blocked"}) {
      CAPTURE(round, name);
      apsp::row_solver solver(g, apsp::named_method(name), settings);
      const apsp::betweenness found = solver.betweenness({false, sources, targets});
      CHECK(are_close(found.vertices, central.vertices));
      CHECK(are_close(found.edges, central.edges));
      const reals nothing(demand.size());
      const auto by_matrix = solver.loads({{nothing.data(), sources.size(), targets.size()},
                                           {demand.data(), sources.size(), targets.size()}},
                                          sources, targets);
      CHECK((by_matrix[0].edges == reals(g.edges().size()) && by_matrix[0].unserved_pairs == 0));
      for (const apsp::link_loads& loads :
           {by_matrix[1], solver.pair_loads({demand}, pair_sources, pair_targets)[0]}) {
        CHECK(are_close(loads.edges, loaded.edges));
        CHECK(loads.unserved == loaded.unserved);
      }
    }
  }
}

TEST_CASE("loads conserve flow, and cost what the demand costs on its shortest paths", "[flows]") {
  test::random_stream random(101);
  const auto g = apsp::generate::grid<int>(60, 60, {0, 4});
  const list zones = test::some_vertices(random, 150, g.vertices());
  const reals demand = test::random_values(random, zones.size() * zones.size());
  std::vector<int> weights(g.edges().size());
  apsp::row_solver solver(g, {.threads = 3});
  for (int round = 0; round < 3; ++round) {
    for (int& w : weights) w = test::draw(random, 0, 4);
    solver.reweight(weights);
    const reals loads =
        solver.loads({{demand.data(), zones.size(), zones.size()}}, zones, zones)[0].edges;
    const std::vector<int> distances = solver.distances(zones, zones);
    CHECK(are_close({std::inner_product(loads.begin(), loads.end(), weights.begin(), 0.0)},
                    {std::inner_product(demand.begin(), demand.end(), distances.begin(), 0.0)}));
    reals in(g.vertices()), out(g.vertices());
    for (std::size_t e = 0; e < loads.size(); ++e)
      in[g.edges()[e].to] += loads[e], out[g.edges()[e].from] += loads[e];
    for (std::size_t i = 0; i < demand.size(); ++i)
      in[zones[i / zones.size()]] += demand[i], out[zones[i % zones.size()]] += demand[i];
    CHECK(are_close(in, out));
  }
  CHECK(solver.info().method == "elimination");
}

TEST_CASE("demand behind a marked cycle is unserved, and bad demand is refused with its cell",
          "[flows]") {
  const auto g =
      test::make_graph<int>(5, {{0, 1, 2}, {1, 2, 3}, {2, 1, -7}, {2, 3, 1}, {0, 4, 6}, {0, 3, 1}});
  for (const char* name : {"johnson", "blocked"}) {
    apsp::row_solver solver(g, apsp::named_method(name),
                            {.negative_cycles = apsp::on_negative_cycle::mark});
    const reals amounts = {1, 2, 4, 8};
    const apsp::link_loads found = solver.pair_loads({amounts}, {0, 0, 1, 4}, {3, 4, 3, 0})[0];
    CHECK((found.edges == reals{0, 0, 0, 0, 2, 0} && found.unserved == 13 &&
           found.unserved_pairs == 3));
    CHECK(solver.betweenness().edges == reals{0, 0, 0, 0, 1, 0});

    const reals bad = {1, 2, -1, std::nan("")};
    check_throws<apsp::invalid_input>(
        [&] {
          return solver.loads({{bad.data(), 2, 2}}, {0, 1}, {3, 4});
        },
        "in row 1, column 0 (counting from 0) is -1");
    check_throws<apsp::invalid_input>(
        [&] {
          return solver.pair_loads({{amounts.data(), 1}, {&bad[3], 1}}, {0}, {3});
        },
        "of class 1 of pair 0");
    check_throws<apsp::invalid_input>(
        [&] {
          return solver.loads({{amounts.data(), 2, 2}}, {0}, {3, 4});
        },
        "is 2 x 2, but");
    check_throws<apsp::invalid_input>(
        [&] {
          return solver.loads({{amounts.data(), 1, 1}}, {5}, {3});
        },
        "out of range");
  }
}
