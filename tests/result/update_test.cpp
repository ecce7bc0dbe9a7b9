#include "../support/solving.hpp"

TEMPLATE_TEST_CASE("updates keep a result right, paths included", "[result]", int, float) {
  using T = TestType;
  const double unit = std::integral<T> ? 1 : 0.1;
  test::random_stream random(14);
  int refused = 0;
  for (int round = 0; round < 30; ++round) {
    auto g = test::awkward_graph<T>(random, 2 + random.below(30), round % 2 == 1, unit);
    auto r = test::solve(
        g, {std::string(apsp::named_method::names()[static_cast<std::size_t>(round) / 2])},
        {.paths = round % 5 != 0});
    for (int step = 0; step < 25 && !g.edges().empty(); ++step) {
      const apsp::edge<T> some = g.edges()[random.below(g.edges().size())];
      const std::size_t v = step % 3 == 0 ? random.below(g.vertices()) : some.to;
      const T w =
          step % 4 == 1 ? apsp::infinity<T> : static_cast<T>(test::draw(random, -10, 40) * unit);
      const std::vector before(g.edges().begin(), g.edges().end());
      try {
        apsp::update_edge(g, r, some.from, v, w);
      } catch (const apsp::negative_cycle&) {
        ++refused;
        REQUIRE(std::equal(before.begin(), before.end(), g.edges().begin(), g.edges().end()));
      }
      CAPTURE(round, step);
      test::oracle<T>(g, std::integral<T> ? 0 : 1e-3).check(r);
    }
  }
  CHECK(refused > 10);
}

TEST_CASE("an update that would overflow changes nothing", "[result]") {
  constexpr int big = 1'500'000'000;
  auto g = test::make_graph<int>(4, {{0, 1, big}, {1, 2, big}, {0, 2, 5}});
  auto r = test::solve(g);
  CHECK_THROWS_AS(apsp::update_edge(g, r, 0, 2, apsp::infinity<int>), apsp::overflow);
  CHECK_THROWS_AS(apsp::update_edge(g, r, 2, 3, big), apsp::overflow);
  CHECK(g.edges().size() == 3);
  test::oracle<int>(g).check(r);
}

TEMPLATE_TEST_CASE("heavier edges, whether few pairs change or many", "[result]", std::int16_t, int,
                   double) {
  using T = TestType;
  test::random_stream random(17);
  // With equal weights most paths tie, and in a ring every edge is on half of them.
  apsp::graph<T> ring(400);
  for (std::size_t v = 0; v < 400; ++v) ring.add_undirected_edge(v, (v + 1) % 400, 1 + v % 3);
  for (const auto& start :
       {apsp::generate::grid<T>(20, 20, {1, 1}), apsp::generate::grid<T>(20, 20, {0, 99}), ring,
        apsp::generate::complete<T>(150), test::awkward_graph<T>(random, 200, true)}) {
    for (const bool paths : {false, true}) {
      apsp::graph<T> g = start;
      auto r = apsp::solve(g, {.paths = paths});
      const T* const cells = r.distances().data();
      for (int step = 0; step < 12; ++step) {
        const apsp::edge<T> e = g.edges()[random.below(g.edges().size())];
        apsp::update_edge(g, r, e.from, e.to, step % 2 == 0 ? apsp::infinity<T> : e.weight + 5,
                          {.threads = 3});
        REQUIRE(apsp::validate(g, r).fault.empty());
      }
      CHECK(r.distances().data() == cells);
    }
  }
}

TEST_CASE("a cancelled update changes nothing", "[result]") {
  apsp::graph<int> g(600);
  for (std::size_t v = 0; v < 600; ++v) g.add_undirected_edge(v, (v + 1) % 600, 1);
  auto r = apsp::solve(g, {.paths = true});
  for (const double limit : {-1.0, 0.5, 0.999}) {
    const apsp::options stop{.progress = [limit](double done) { return done < limit; }};
    CHECK_THROWS_AS(apsp::update_edge(g, r, 0, 1, 1000, stop), apsp::cancelled);
    CHECK(r.distance(0, 1) == 1);
    CHECK(apsp::validate(g, r).fault.empty());
  }
}

TEST_CASE("an update allows for the rounding of a negative edge that has since gone", "[result]") {
  auto g = test::make_graph<float>(3, {{0, 1, 0.2F}, {2, 1, -100}});
  auto r = apsp::solve(g);
  apsp::update_edge(g, r, 2, 1, apsp::infinity<float>);
  apsp::update_edge(g, r, 0, 1, apsp::infinity<float>);
  CHECK(!r.reachable(0, 1));
}
