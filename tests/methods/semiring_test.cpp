#include "../support/catch.hpp"
#include "../support/graphs.hpp"

#include <apsp/apsp.hpp>

namespace {

/// A user's semiring: weights are chances, and the likeliest path wins.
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

/// One that merges paths instead of choosing among them: each bit is a kind of traffic.
struct any_traffic {
  template <class T>
  static constexpr T none = 0;
  template <class T>
  static constexpr T unit = -1;
  template <class T>
  static T edge(T allowed) {
    return allowed;
  }
  template <class V>
  static void relax(V& best, const V& a, const V& b) {
    best |= a & b;
  }
};

template <class T, class Extend>
std::vector<T> fixed_point(const apsp::graph<T>& g, std::size_t source, T none, T unit,
                           const Extend& extend) {
  std::vector<T> value(g.vertices(), none);
  value[source] = unit;
  for (bool changed = true; std::exchange(changed, false);) {
    for (const auto& e : g.edges()) {
      if (value[e.from] == none || extend(value[e.from], e.weight) <= value[e.to]) continue;
      value[e.to] = extend(value[e.from], e.weight);
      changed = true;
    }
  }
  return value;
}

template <class S, class T, class Method, class Extend>
void check_semiring(const apsp::graph<T>& g, const Method& method, const Extend& extend) {
  for (const apsp::isa set : test::available_sets()) {
    const auto r = apsp::solve<S>(g, method, {.paths = true, .isa = set});
    r.for_each_row([&](const apsp::row<T>& found) {
      const std::vector<T> expected =
          fixed_point(g, found.source, S::template none<T>, S::template unit<T>, extend);
      REQUIRE(std::equal(expected.begin(), expected.end(), found.distances.begin()));
    });
    CHECK(apsp::validate(g, r).fault.empty());
  }
}

} // namespace

TEST_CASE("widest paths and reachability", "[methods]") {
  test::random_stream random(11);
  for (int round = 0; round < 6; ++round) {
    auto g = test::awkward_graph<int>(random, 70, true);
    g.add_edge(3, 3, -5); // no cycle is negative here
    const apsp::partition blocks = test::random_partition(random, 70);
    const auto narrowest = [](int a, int b) { return std::min(a, b); };
    check_semiring<apsp::widest_path>(g, apsp::automatic{}, narrowest);
    check_semiring<apsp::widest_path>(g, apsp::heterogeneous(blocks), narrowest);
    check_semiring<apsp::widest_path>(g, apsp::kleene{blocks}, narrowest);
    check_semiring<apsp::reachability>(g, apsp::blocked(blocks),
                                       [](int /*a*/, int /*b*/) { return 1; });
  }
}

TEST_CASE("a name must stand for a method that takes the semiring", "[methods]") {
  const auto g = test::make_graph<int>(3, {{0, 1, 4}, {1, 2, 7}});
  std::vector<int> cells(9);
  const auto columns = apsp::matrix_view(cells.data(), 3, 3).transposed();
  apsp::solve_into<apsp::widest_path>(columns, g, apsp::named_method("kleene"));
  CHECK(columns(0, 2) == 4);
  check_throws<apsp::invalid_input>(
      [&] { return apsp::solve<apsp::widest_path>(g, apsp::named_method("johnson")); }, "semiring");
}

TEST_CASE("widest paths in 16 bits, of either sign", "[methods]") {
  check_semiring<apsp::widest_path>(
      apsp::generate::random<std::int16_t>(70, 300, {-30'000, 30'000}), apsp::blocked{},
      [](std::int16_t a, std::int16_t b) { return std::min(a, b); });
}

TEST_CASE("a semiring of the user's own", "[methods]") {
  const auto halvings = apsp::generate::random<double>(60, 200, {0, 3});
  apsp::graph<double> g(60);
  for (const auto& e : halvings.edges())
    g.add_edge(e.from, e.to, 1.0 / (1 << static_cast<int>(e.weight)));
  check_semiring<most_reliable>(g, apsp::blocked(apsp::partition{33, 27}), std::multiplies<>());
  STATIC_REQUIRE(!apsp::method<apsp::johnson, double, most_reliable>);
}

TEST_CASE("parallel edges are combined by the semiring", "[methods]") {
  const auto g = test::make_graph<int>(3, {{0, 1, 1}, {0, 1, 2}, {0, 1, 4}, {1, 2, 3}});
  CHECK(apsp::solve<any_traffic>(g, apsp::floyd_warshall{}).distance(0, 2) == 3);
}
