#include "../support/solving.hpp"

#include <apsp/result/tied_paths.hpp>

TEMPLATE_TEST_CASE("validate names the one pair whose distance is wrong", "[result]", std::int32_t,
                   float) {
  using T = TestType;
  test::random_stream random(15);
  for (int round = 0; round < 120; ++round) {
    const auto g = test::awkward_graph<T>(random, 1 + random.below(30), round % 2 == 1);
    auto r = test::solve(g, {}, {});
    REQUIRE(apsp::validate(g, r));
    const std::size_t u = random.below(g.vertices());
    const std::size_t v = random.below(g.vertices());
    T& cell = cells_of(r).distances(u, v);
    const T too_small = cell - 1;
    cell = cell == apsp::infinity<T> ? 7
           : round % 3 == 0          ? too_small
           : round % 3 == 1          ? cell + 1
                                     : apsp::infinity<T>;
    const apsp::validation verdict = apsp::validate(g, r);
    REQUIRE(!verdict);
    CHECK(verdict.from == u);
    CHECK(verdict.to == v);
  }
}

TEST_CASE("validate rejects a zero cycle that props up its own distances", "[result]") {
  const auto g = test::make_graph<int>(3, {{0, 1, 5}, {1, 2, 0}, {2, 1, 0}});
  auto r = test::solve(g, {}, {});
  cells_of(r).distances(0, 1) = cells_of(r).distances(0, 2) = 4;
  CHECK(apsp::validate(g, r).fault.find("is 4 but should be 5") != std::string::npos);
}

TEST_CASE("validate rejects wrong predecessors", "[result]") {
  const auto g = test::make_graph<int>(5, {{0, 1, 5}, {1, 2, 0}, {2, 1, 0}, {0, 3, 9}, {2, 3, 1}});
  const auto fault_with = [&](std::size_t v, std::int32_t before) {
    auto r = test::solve(g);
    cells_of(r).predecessors(0, v) = before;
    return apsp::validate(g, r).fault;
  };
  CHECK(fault_with(3, 2).empty());
  CHECK(fault_with(1, 2).find("loop") != std::string::npos);
  for (const std::int32_t before : {0, 1, -1, 99})
    CHECK(fault_with(3, before).find("to vertex 3") != std::string::npos);
  CHECK(fault_with(4, 0).find("should be none") != std::string::npos);
  CHECK(!apsp::validate(apsp::graph<int>(2), test::solve(g)));
}

TEST_CASE("tied paths are exactly the edges on some shortest path", "[result]") {
  const auto g = test::make_graph<double>(
      6, {{0, 1, 0.1}, {1, 3, 0.2}, {0, 2, 0.3}, {2, 3, 0}, {0, 3, 0.31}, {3, 4, 1}, {5, 3, 0}});
  const auto r = test::solve(g);
  const apsp::graph<double> tied = apsp::tied_paths(g, r, 0, 3);
  CHECK(std::equal(tied.edges().begin(), tied.edges().end(), g.edges().begin(),
                   g.edges().begin() + 4));
  CHECK(apsp::tied_paths(g, r, 3, 0).edges().empty());

  apsp::graph<float> chain(1001);
  for (std::size_t v = 0; v < 1000; ++v) chain.add_edge(v, v + 1, 0.1F);
  CHECK(apsp::tied_paths(chain, test::solve(chain), 0, 1000).edges().size() == 1000);
}

TEST_CASE("single rows are validated too", "[result]") {
  const auto g = test::make_graph<int>(3, {{0, 1, 5}, {1, 2, -1}});
  const apsp::row_validator check(g);
  std::vector<int> distances = {0, 5, 4};
  CHECK(check({0, distances, {}}));
  distances[2] = 5;
  CHECK(check({0, distances, {}}).to == 2);
  distances.pop_back();
  check_throws<apsp::invalid_input>([&] { return check({0, distances, {}}); }, "3 vertices");
}
