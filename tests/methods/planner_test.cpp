// The planner is fed features, and no graph.

#include "../support/solving.hpp"

namespace {

using namespace apsp::detail;
using step = analysis_step;

/// What each step of analysis would find.
struct facts {
  double vertices;
  double edges;
  search_profile searches;
  order_profile order;
  bool symmetric = true;
  double neighbourhood = vertices;
  cluster_profile clusters = {unlimited / 4};
  double needed_edges = unlimited;
  bool has_equal_weights = false;
};

struct outcome {
  std::string_view method;
  std::vector<step> steps;
  double analysis = 0;
  decision made;

  [[nodiscard]] bool took(step s) const { return std::ranges::count(steps, s) > 0; }
};

outcome planned(const facts& graph, double sources, double engine_bytes = unlimited,
                estimator ready = nullptr) {
  features known{.cost = {2, apsp::isa::avx2, 4},
                 .vertices = graph.vertices,
                 .edges = graph.edges,
                 .stored = graph.edges,
                 .has_lists = true,
                 .has_equal_weights = graph.has_equal_weights};
  workload work = workload::of(known.cost, sources, graph.vertices);
  work.engine_bytes = work.matrix_bytes = engine_bytes;
  outcome found;
  found.made = decide(known, work, ready, [&](step s, double time) {
    REQUIRE(found.steps.size() < 1000);
    found.steps.push_back(s);
    found.analysis += time;
    known.spent[static_cast<std::size_t>(s)] += time;
    if (s == step::degrees) {
      known.degrees = {0, graph.edges, graph.edges,
                       std::min(1.0, 3 * graph.vertices / graph.edges)};
      known.cost.speedups.symmetric = graph.symmetric;
    }
    if (s == step::reach) known.least_reach = std::min(graph.searches.reach, graph.vertices / 4);
    if (s == step::probe) known.searches = graph.searches;
    if (s == step::locality) known.neighbourhood = graph.neighbourhood;
    if (s == step::clusters) known.clusters = graph.clusters;
    if (s == step::light_edges) known.needed_edges = graph.needed_edges;
    if (s == step::order) known.order = graph.order;
  });
  found.method = found.made.winner->name;
  return found;
}

const facts road_facts{1e5,
                       2.7e5,
                       {1e5, 2.7e5, 800, 1e5},
                       {.links = 5e5, .cells = 3e6, .updates = 1e7, .is_complete = true}};
/// Its order never comes to an end.
const facts expander_facts{
    1e5, 1e6, {1e5, 1e6, 25, 1e5}, {.remaining = 8e4, .degree = 30, .links = 3e5}, false};
const facts complete_facts{
    3000, 9e6, {3000, 9e6, 2, 3000}, {.remaining = 3000, .is_complete = true}, false};

} // namespace

TEST_CASE("one source is searched for, with no analysis", "[planner]") {
  for (const facts& graph : {road_facts, expander_facts, complete_facts}) {
    const outcome plan = planned(graph, 1);
    CHECK(plan.method == "johnson");
    CHECK(plan.analysis < 0.2 * plan.made.of(*plan.made.winner).total());
    CHECK(!plan.took(step::order));
  }
}

TEST_CASE("an order is found where it is likely to pay, even beyond the budget", "[planner]") {
  const outcome plan = planned(road_facts, 64);
  CHECK(plan.method == "elimination");
  CHECK(plan.analysis > cost_model::analysis_share * plan.made.of(candidates[0]).total() / 2);
  CHECK(planned(road_facts, 1e5).method == "elimination");
}

TEST_CASE("an analysis that leads nowhere stops at the budget, and the plan says so", "[planner]") {
  const outcome plan = planned(expander_facts, 5000);
  CHECK(plan.method == "multi-source");
  CHECK(plan.took(step::order));
  CHECK(plan.analysis <= cost_model::analysis_share * plan.made.of(*plan.made.winner).total());
  REQUIRE(plan.made.unexplored != nullptr);
  CHECK(plan.made.unexplored->name == "elimination");
}

TEST_CASE("equal weights go by breadth-first search", "[planner]") {
  facts graph = expander_facts;
  graph.has_equal_weights = true;
  graph.searches.depth = 7;
  CHECK(planned(graph, 500).method == "johnson, breadth first");
}

TEST_CASE("a dense graph is sparsified only if few of its edges are needed", "[planner]") {
  facts graph = complete_facts;
  CHECK(planned(graph, 3000).method == "blocked");
  graph.needed_edges = 30;
  const outcome plan = planned(graph, 3000);
  CHECK(plan.method == "sparsify");
  CHECK(!plan.took(step::order));
}

TEST_CASE("clusters are looked for only where walks stay local", "[planner]") {
  facts graph{5000, 3e5, {5000, 3e5, 25, 5000}, {.remaining = 5000, .degree = 100}, false};
  graph.clusters = {5e6, 1e5, 1e7};
  CHECK(!planned(graph, 5000).took(step::clusters));
  graph.neighbourhood = 250;
  CHECK(planned(graph, 5000).method == "bridge-closure");
}

TEST_CASE("all rows of a graph with dense clusters need no probe and no order", "[planner]") {
  facts graph{9600, 3.3e5, {9600, 3.3e5, 40, 9600}, {.remaining = 9000, .degree = 100}, false, 120};
  graph.clusters = {2e7, 1.5e5, 1e7};
  const outcome plan = planned(graph, 9600);
  CHECK(plan.method == "bridge-closure");
  CHECK(!plan.took(step::probe));
  CHECK(!plan.took(step::order));
}

TEST_CASE("a graph without vertices has a plan", "[planner]") {
  const apsp::graph<int> empty(0);
  CHECK(!apsp::row_solver(empty).explain().method.empty());
}

TEST_CASE("what does not fit the memory is passed over", "[planner]") {
  CHECK(planned(road_facts, 1e5, 1e6).method == "multi-source");
  CHECK(planned(complete_facts, 3000, 1e6).method == "multi-source");
}

TEST_CASE("what is prepared already costs nothing more", "[planner]") {
  CHECK(planned(expander_facts, 6).method == "johnson");
  const outcome plan = planned(expander_facts, 30, unlimited, estimate_multi_source);
  CHECK(plan.method == "multi-source");
  CHECK(plan.made.of(*plan.made.winner).preparing == 0);
}
