// What spares the dense solver work: one triangle, 16-bit lanes, final cells, and sparsifying.

#include "../support/solving.hpp"

#include <apsp/graph/generators.hpp>

namespace {

using apsp::detail::team;

/// A square matrix with a zero diagonal.
template <class T>
struct square {
  template <class Weigh>
  square(std::size_t side, const Weigh& weigh) : n(side), cells(n * n) {
    for (std::size_t i = 0; i < n * n; ++i)
      cells[i] = i / n == i % n ? 0 : static_cast<T>(weigh(i / n, i % n));
  }

  apsp::matrix_view<T> view() { return {cells.data(), n, n}; }

  /// By the textbook's loop, which shares nothing with the speed-ups.
  std::vector<T> closed() {
    const auto r = test::solve(view(), {"floyd-warshall"}, {});
    return {r.distances().data(), r.distances().data() + n * n};
  }

  /// Whole weights give the same sums in any order.
  void check(const test::method_choice& choice, const apsp::options& settings) {
    const auto r = test::solve(view(), choice, settings);
    const std::vector<T> expected = closed();
    CHECK(std::equal(expected.begin(), expected.end(), r.distances().data()));
    if (settings.paths) CHECK(apsp::validate(view(), r).fault.empty());
  }

  std::size_t n;
  std::vector<T> cells;
};

/// With zero cycles, missing edges and a vertex out of reach.
template <class T>
square<T> symmetric_matrix(test::random_stream& random, std::size_t n) {
  square<T> m(n, [&](std::size_t, std::size_t) {
    return random.below(300) == 0 ? 0 : test::draw(random, 400, 1000);
  });
  for (std::size_t u = 0; u < n; ++u) {
    for (std::size_t v = 0; v < u; ++v) {
      if (u == n / 2 || v == n / 2 || random.below(5) == 0) m.view()(u, v) = apsp::infinity<T>;
      m.view()(v, u) = m.view()(u, v);
    }
  }
  return m;
}

/// Each vertex has just as many edges in each tier as a round keeps, and only the last tier joins
/// them all. So the certificate fails once for each tier after the first.
template <class T>
square<T> tiered_matrix(test::random_stream& random, std::size_t tiers) {
  constexpr std::size_t group = apsp::detail::kept_per_round + 1;
  constexpr std::size_t n = 32 * group;
  square<T> m(n, [&](std::size_t, std::size_t) { return test::draw(random, 5000, 30'000); });
  std::size_t reach = group;
  for (std::size_t tier = 0; tier < tiers; ++tier, reach *= 4) {
    if (tier + 1 == tiers) reach = n;
    for (std::size_t u = 0; u < n; ++u) {
      for (std::size_t added = 1; added < group;) {
        T& w = m.view()(u, u / reach * reach + random.below(reach));
        if (w < 5000) continue;
        w = static_cast<T>(1ULL << (4 * tier));
        ++added;
      }
    }
  }
  return m;
}

struct attempt {
  bool won;
  std::size_t failures;
};

/// Checks that it ends with the `expected` distances, or else with the weights.
template <class T>
attempt sparsify(square<T> m, const std::vector<T>& expected, double dense_time, double budget) {
  const std::vector<T> weights = m.cells;
  const auto reload = [&] { std::copy(weights.begin(), weights.end(), m.cells.begin()); };
  team threads({.threads = 2, .isa = apsp::isa::baseline});
  apsp::detail::sparsifier<T> method(threads, m.view(), reload,
                                     apsp::detail::chooser<T>::prepare_sparse, dense_time, budget);
  const bool won = method.run();
  CHECK((m.cells == (won ? expected : weights)));
  return {won, method.failures};
}

} // namespace

TEMPLATE_TEST_CASE("a symmetric matrix, and one that is but for one cell", "[methods]",
                   ALL_WEIGHT_TYPES) {
  test::random_stream random(sizeof(TestType));
  team threads({});
  for (const apsp::isa set : test::available_sets()) {
    auto m = symmetric_matrix<TestType>(random, 192 + random.below(300));
    const apsp::options settings{.paths = true, .threads = test::draw(random, 1, 5), .isa = set};
    CAPTURE(m.n, settings.threads, to_string(set));
    CHECK(apsp::detail::is_symmetric<TestType>(threads, m.view()));
    m.check({}, settings);

    const std::size_t u = 1 + random.below(m.n - 2);
    m.view()(u, u + 1 + random.below(m.n - u - 1)) = 1;
    CHECK(!apsp::detail::is_symmetric<TestType>(threads, m.view()));
    m.check({}, settings);
  }
}

TEMPLATE_TEST_CASE("a nearly closed matrix takes a few passes, and any other is left alone",
                   "[methods]", ALL_WEIGHT_TYPES) {
  using T = TestType;
  test::random_stream random(sizeof(T));
  for (const apsp::isa set : test::available_sets()) {
    team threads({.threads = test::draw(random, 1, 5), .isa = set});
    square<T> m(250 + random.below(100),
                [&](auto, auto) { return test::draw(random, 1000, 2000); });
    CAPTURE(m.n, threads.size(), to_string(set));
    const auto closes = [&](double time) {
      square<T> copy = m;
      const bool closed = apsp::detail::nearly_closed<T>::close(threads, copy.view(), time);
      CHECK((copy.cells == (closed ? m.closed() : m.cells)));
      return closed;
    };
    CHECK(closes(1));
    const auto any = [&] { return random.below(m.n); };
    for (int i = 0; i < 200; ++i) m.view()(any(), any()) = i % 2 == 0 ? apsp::infinity<T> : 9000;
    // A path of many light edges, whose inner vertices are all doubtful; and a vertex out of reach.
    for (std::size_t i = 0; i < 6; ++i) m.view()(100 - 9 * i, 91 - 9 * i) = static_cast<T>(i);
    for (std::size_t u = 0; u < m.n; ++u) m.view()(u, 7) = apsp::infinity<T>;
    apsp::detail::fill_diagonal(m.view(), 0);
    CHECK(!closes(1));
    CHECK(closes(1e9));
    m.check({}, {.paths = true, .isa = set});
  }
}

TEST_CASE("auto makes no round of Floyd-Warshall on a closed matrix", "[methods]") {
  test::random_stream random(1);
  const auto reports_progress = [&](int heaviest) {
    square<float> m(700, [&](auto, auto) { return test::draw(random, 1000, heaviest); });
    std::atomic<bool> is_partly_done = false;
    const auto watch = [&](double done) {
      return is_partly_done = is_partly_done || (done > 0 && done < 1), true;
    };
    m.check({}, {.progress = watch});
    return is_partly_done.load();
  };
  CHECK(!reports_progress(2000));
  CHECK(reports_progress(2400));
}

TEMPLATE_TEST_CASE("in a metric every path is one edge, unless one cell breaks it", "[methods]",
                   ALL_WEIGHT_TYPES) {
  square<TestType> m(200, [](std::size_t u, std::size_t v) {
    const std::size_t gap = std::max(u, v) - std::min(u, v);
    return u % 2 == v % 2 ? static_cast<TestType>(gap) : apsp::infinity<TestType>;
  });
  const auto r = test::solve(m.view(), {"blocked"});
  CHECK(r.path(3, 151) == std::vector<std::size_t>{3, 151});
  CHECK(apsp::validate(m.view(), r).fault.empty());
  ++m.view()(199, 1);
  m.check({"blocked"}, {.paths = true});
}

TEMPLATE_TEST_CASE("sparsifying takes negative edges and zero cycles, and gives paths", "[methods]",
                   ALL_WEIGHT_TYPES) {
  test::random_stream random(3);
  constexpr std::size_t n = 700;
  std::vector<int> potential(n);
  for (int& p : potential) p = test::draw(random, 0, 3);
  square<TestType> m(n, [&](std::size_t u, std::size_t v) {
    const int slack = u / 3 == v / 3 && u < 90 ? 0 : test::draw(random, 1, 30'000);
    return slack + potential[u] - potential[v];
  });
  // Plain arithmetic makes the dense solver slow enough at this size.
  const apsp::options settings{.paths = true, .threads = 2, .isa = apsp::isa::scalar};
  const auto r = test::solve(m.view(), {}, settings);
  CHECK(r.info().method == "sparsify");
  const std::vector<TestType> expected = m.closed();
  CHECK(std::equal(expected.begin(), expected.end(), r.distances().data()));
  CHECK(apsp::validate(m.view(), r).fault.empty());
}

TEMPLATE_TEST_CASE("the certificate fails never, once and twice", "[methods]", ALL_WEIGHT_TYPES) {
  test::random_stream random(4);
  for (const std::size_t failures : {0U, 1U, 2U}) {
    auto m = tiered_matrix<TestType>(random, failures + 1);
    const attempt made = sparsify(m, m.closed(), 1e15, 1e15);
    CHECK(made.won);
    CHECK(made.failures == failures);
  }
}

TEST_CASE("a certificate that always fails ends in a repair or in the weights", "[methods]") {
  test::random_stream random(5);
  // No edge within a clique can be dropped, and its vertices have several rounds' worth.
  square<float> m(800, [&](std::size_t u, std::size_t v) {
    return u / 100 == v / 100 && u % 400 < 100 ? test::draw(random, 10, 19)
                                               : test::draw(random, 5000, 30'000);
  });
  const std::vector<float> expected = m.closed();
  int repaired = 0;
  int given_up = 0;
  for (const double dense_time : {2e7, 1e10}) {
    for (const double budget : {3e6, 1e7, 2e7, 4e7}) {
      const attempt made = sparsify(m, expected, dense_time, budget);
      (made.won ? repaired : given_up) += made.failures > 0 ? 1 : 0;
    }
  }
  CHECK(repaired > 0);
  CHECK(given_up > 0);
  m.check({"sparsify"}, {.paths = true});
}

TEST_CASE("sparsified reals are within the bound on rounding", "[methods]") {
  test::random_stream random(6);
  square<float> m(700, [&](std::size_t, std::size_t) { return test::draw(random, 1, 1e9) / 7e3; });
  square<double> exact(m.n, [&](std::size_t u, std::size_t v) { return m.view()(u, v); });
  const auto r = test::solve(m.view(), {}, {.threads = 1, .isa = apsp::isa::scalar});
  CHECK(r.info().method == "sparsify");
  const std::vector<double> expected = exact.closed();
  double worst = 0;
  for (std::size_t i = 0; i < expected.size(); ++i)
    worst = std::max(worst, std::abs(r.distances().data()[i] - expected[i]) / (expected[i] + 1e-9));
  CHECK(worst < 8 * std::numeric_limits<float>::epsilon());
}

TEMPLATE_TEST_CASE("a closure is repaired after cells of some rows were lowered", "[methods]",
                   ALL_WEIGHT_TYPES) {
  test::random_stream random(7);
  team threads({.threads = 3});
  for (const std::size_t every : {97U, 5U, 1U}) { // the last has more rows than one band
    auto m = symmetric_matrix<TestType>(random, 300);
    m.cells = m.closed();
    std::vector<std::size_t> changed;
    for (std::size_t u = 0; u < m.n; u += every) {
      changed.push_back(u);
      TestType& cell = m.view()(u, random.below(m.n));
      cell = std::min(cell, static_cast<TestType>(test::draw(random, 0, 20)));
    }
    const std::vector<TestType> expected = m.closed();
    apsp::detail::repair_closure(threads, m.view(), changed);
    CHECK((m.cells == expected));
  }
}

TEST_CASE("16-bit lanes are used when the distances fit, and only then", "[methods]") {
  test::random_stream random(8);
  constexpr std::size_t n = 520;
  const auto between = [&](int low, int high) {
    return square<int>(n, [&](std::size_t, std::size_t) { return test::draw(random, low, high); });
  };
  square<int> m = between(1, 200'000);
  bool looks_to_fit = true;
  SECTION("although the weights do not") {}
  SECTION("not with heavy weights everywhere") {
    m = between(20'000, 90'000);
    looks_to_fit = false;
  }
  SECTION("not in the end, with one far vertex that the probe cannot see") {
    std::fill_n(m.view().row(n - 1), n - 1, 40'000);
  }
  SECTION("with a vertex that is truly out of reach") {
    m = between(1, 1000);
    for (std::size_t v = 0; v + 1 < n; ++v) m.view()(v, n - 1) = apsp::infinity<int>;
  }
  int heaviest = 0;
  for (const int w : m.cells)
    heaviest = w == apsp::infinity<int> ? heaviest : std::max(heaviest, w);
  team threads({.isa = apsp::isa::baseline});
  CHECK(apsp::detail::dense_closure<int>(threads, m.view(), heaviest).speedups.int16_lanes ==
        looks_to_fit);
  for (const apsp::isa set : test::available_sets()) m.check({}, {.paths = true, .isa = set});
}

TEST_CASE("a part whose distances outgrow 16 bits is finished in its own type", "[methods]") {
  // From the first vertex all is near, so the probe sees nothing of the long way back.
  square<int> m(250, [](std::size_t u, std::size_t v) {
    return u == 0 || u == v + 1 ? 1000 : apsp::infinity<int>;
  });
  team threads({});
  apsp::detail::close_part(threads, m.view(), 1);
  for (std::size_t v = 0; v < m.n; ++v) CHECK(m.view()(v, 0) == 1000 * static_cast<int>(v));
}
