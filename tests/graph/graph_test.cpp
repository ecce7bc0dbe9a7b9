#include "../support/catch.hpp"

#include <apsp/graph/graph.hpp>

#include <atomic>
#include <cmath>

namespace {

template <class T, class Weight>
T stored(const Weight& w) {
  apsp::graph<T> g(2);
  g.add_edge(0, 1, w);
  return g.edges()[0].weight;
}

} // namespace

TEST_CASE("a weight that the type cannot hold is refused, and changes nothing", "[graph]") {
  apsp::graph<int> g(2);
  g.add_edge(0, 1, 7);
  check_throws<apsp::invalid_input>([&] { g.add_edge(0, 1, 3'000'000'000U); }, "3000000000");
  check_throws<apsp::invalid_input>([&] { g.add_undirected_edge(0, 1, 1LL << 32); }, "i32");
  check_throws<apsp::invalid_input>([&] { g.set_edge(0, 1, -2'147'483'649LL); }, "-2147483649");
  CHECK(std::vector(g.edges().begin(), g.edges().end()) == std::vector<apsp::edge<int>>{{0, 1, 7}});

  CHECK_THROWS_AS(stored<std::int16_t>(32'768), apsp::invalid_input);
  CHECK_THROWS_AS(stored<std::int64_t>(~std::uint64_t{0}), apsp::invalid_input);
  CHECK_THROWS_AS(stored<std::int64_t>(0x1p63), apsp::invalid_input);
  CHECK_THROWS_AS(stored<int>(3e9), apsp::invalid_input);
  CHECK_THROWS_AS(stored<int>(std::nan("")), apsp::invalid_input);
  CHECK_THROWS_AS(stored<int>(std::atomic<unsigned>(3'000'000'000U)), apsp::invalid_input);
  CHECK_THROWS_AS(stored<float>(1e300), apsp::invalid_input);
}

TEST_CASE("whatever converts to the weight type is taken", "[graph]") {
  enum toll { bridge = 12 };
  struct metres {
    operator double() const { return 2.5; }
  };
  CHECK(stored<std::int16_t>(-32'768LL) == -32'768);
  CHECK(stored<int>(std::size_t{2'147'483'646}) == 2'147'483'646);
  CHECK(stored<std::int64_t>(4'000'000'000U) == 4'000'000'000);
  CHECK(stored<int>(bridge) == 12);
  CHECK(stored<int>(true) == 1);
  CHECK(stored<int>(2e9) == 2'000'000'000);
  CHECK(stored<int>(apsp::infinity<double>) == apsp::infinity<int>);
  CHECK(stored<float>(0.1) == 0.1F);
  CHECK(stored<float>(metres{}) == 2.5F);
  CHECK(stored<float>(-apsp::infinity<double>) == -apsp::infinity<float>);

  struct {
    unsigned length : 5;
  } packed{9};
  apsp::graph<int> g(2);
  g.add_edge(0, 1, packed.length);
  g.add_edge(0, 1, {});
  g.add_edge(0, 1, {4});
  CHECK(std::vector(g.edges().begin(), g.edges().end()) ==
        std::vector<apsp::edge<int>>{{0, 1, 9}, {0, 1, 0}, {0, 1, 4}});
}
