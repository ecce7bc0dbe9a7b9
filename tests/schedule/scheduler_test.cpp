#include "../support/solving.hpp"

#include <apsp/apsp.hpp>

#include <atomic>
#include <thread>

namespace {

/// A user's policy: scalar loops on the public interface, which also count their updates.
struct counting_kernels {
  std::atomic<std::size_t>* updates;
  std::size_t fail_in_round = 99;

  template <class Step, class T>
  void peripheral(const Step& s, apsp::matrix_view<T> c, apsp::matrix_view<const T> a,
                  apsp::matrix_view<const T> b) const {
    if (s.pivot() == fail_in_round) throw std::domain_error("from the kernel");
    for (std::size_t k = 0; k < a.cols(); ++k) {
      for (std::size_t i = 0; i < c.rows(); ++i) {
        for (std::size_t j = 0; j < c.cols(); ++j) s.relax(c(i, j), a(i, k), b(k, j));
      }
    }
    *updates += c.rows() * c.cols() * a.cols();
  }
  template <class Step, class T>
  void diagonal(const Step& s, apsp::matrix_view<T> d) const {
    peripheral<Step, T>(s, d, d, d);
  }
  template <class Step, class T>
  void column(const Step& s, apsp::matrix_view<T> c, apsp::matrix_view<const T> d) const {
    peripheral<Step, T>(s, c, c, d);
  }
  template <class Step, class T>
  void row(const Step& s, apsp::matrix_view<T> c, apsp::matrix_view<const T> d) const {
    peripheral<Step, T>(s, c, d, c);
  }
};

/// Its buffers might hold no more.
template <std::size_t Largest>
struct bounded_kernels : apsp::kernels::tuned {
  static constexpr std::size_t largest_block = Largest;

  void diagonal(const apsp::step<int>& s, apsp::matrix_view<int> d) const {
    if (d.rows() > Largest) throw std::length_error("the block is too large");
    tuned::diagonal(s, d);
  }
};

/// Updates a plain copy of the matrix instead, by where its steps say that they are.
struct shadow_kernels {
  apsp::matrix_view<int> shadow;
  apsp::partition blocks;
  std::atomic<bool>* is_misplaced;

  void diagonal(const apsp::step<int>& s, apsp::matrix_view<int> c) const {
    const auto is_within = [](apsp::index_range part, apsp::index_range whole) {
      return whole.first <= part.first && part.last <= whole.last;
    };
    if (!is_within(s.rows(), blocks[s.block_row()]) ||
        !is_within(s.cols(), blocks[s.block_col()]) || s.through() != blocks[s.pivot()] ||
        s.rows().size() != c.rows() || s.cols().size() != c.cols())
      *is_misplaced = true;
    s.sweep(shadow.slice(s.rows(), s.cols()), shadow.slice(s.rows(), s.through()),
            shadow.slice(s.through(), s.cols()));
  }
  template <class... Factors>
  void column(const apsp::step<int>& s, apsp::matrix_view<int> c, Factors... /*unread*/) const {
    diagonal(s, c);
  }
  template <class... Factors>
  void row(const apsp::step<int>& s, apsp::matrix_view<int> c, Factors... /*unread*/) const {
    diagonal(s, c);
  }
  template <class... Factors>
  void peripheral(const apsp::step<int>& s, apsp::matrix_view<int> c, Factors... /*unread*/) const {
    diagonal(s, c);
  }
};

static_assert(apsp::kernel_policy<counting_kernels, int>);
static_assert(!apsp::kernel_policy<int, int>);

} // namespace

TEST_CASE("the scheduler makes each update exactly once, on 1 to 16 threads", "[schedule]") {
  constexpr std::size_t n = 370;
  const auto g = apsp::generate::random<int>(n, 4 * n);
  const test::oracle<int> expected(g);
  for (const int threads : {1, 2, 3, 7, 16}) {
    std::atomic<std::size_t> updates = 0;
    const apsp::blocked method{counting_kernels{&updates}, apsp::partition{1, 200, 3, 40, 125, 1}};
    expected.check(apsp::solve(g, method, {.threads = threads}));
    CHECK(updates == n * n * n);
  }
}

TEST_CASE("a step says which block, rows and columns its piece has", "[schedule]") {
  constexpr std::size_t n = 700;
  const auto g = apsp::generate::random<int>(n, 4 * n);
  const auto expected = apsp::solve(g, apsp::johnson{});
  const apsp::partition blocks{1, 3, 600, 5, 40, 51}; // the scheduler cuts one, and joins others
  for (const int threads : {1, 3}) {
    std::vector<int> cells(n * n, apsp::infinity<int>);
    const apsp::matrix_view<int> shadow(cells.data(), n, n);
    for (const auto [u, v, w] : g.edges()) shadow(u, v) = std::min(shadow(u, v), w);
    for (std::size_t v = 0; v < n; ++v) shadow(v, v) = 0;
    std::atomic<bool> is_misplaced = false;
    static_cast<void>(
        apsp::solve(g, apsp::blocked{shadow_kernels{shadow, blocks, &is_misplaced}, blocks},
                    {.threads = threads}));
    CHECK(!is_misplaced);
    CHECK(std::equal(cells.begin(), cells.end(), expected.distances().data()));
  }
}

TEST_CASE("no default block is above a policy's largest", "[schedule]") {
  const auto g = apsp::generate::random<int>(260, 1000);
  const test::oracle<int> expected(g);
  expected.check(apsp::solve(g, apsp::blocked{bounded_kernels<256>{}}, {.threads = 1}));
  expected.check(apsp::solve(g, apsp::blocked{bounded_kernels<50>{}}, {.threads = 1}));
}

TEST_CASE("every method is right on many threads", "[schedule]") {
  constexpr std::size_t n = 530;
  const auto g = apsp::generate::clustered<int>({n, 5, 20 * n, 60, 50}).graph;
  const test::oracle<int> expected(g);
  test::for_each_method(
      g,
      [&](const test::method_choice& choice) {
        for (const int threads : {2, 16})
          expected.check(test::solve(g, choice, {.paths = threads == 2, .threads = threads}));
      },
      {20, 380, 1, 60, 69});
}

TEST_CASE("an exception in a task reaches the caller", "[schedule]") {
  const auto g = apsp::generate::random<int>(300, 900);
  std::atomic<std::size_t> updates = 0;
  const apsp::blocked method{counting_kernels{&updates, 2}, apsp::partition::uniform(300, 60)};
  check_throws<std::domain_error>([&] { return apsp::solve(g, method, {.threads = 4}); },
                                  "from the kernel");
  CHECK(updates < 300 * 300 * 180);
}

TEST_CASE("progress rises to one, and can cancel", "[schedule]") {
  const auto g = apsp::generate::grid<int>(20, 25);
  test::for_each_method(g, [&](const test::method_choice& choice) {
    std::vector<double> seen;
    const auto record = [&](double done) {
      seen.push_back(done);
      return true;
    };
    static_cast<void>(test::solve(g, choice, {.paths = true, .threads = 4, .progress = record}));
    CHECK(std::is_sorted(seen.begin(), seen.end()));
    CHECK(seen.front() < 0.5);
    CHECK(seen.back() == 1);

    int calls = 0;
    CHECK_THROWS_AS(
        test::solve(g, choice,
                    {.threads = 4, .progress = [&](double /*done*/) { return ++calls < 2; }}),
        apsp::cancelled);
    CHECK(calls == 2);
  });
}

TEST_CASE("the caller's threads and OpenMP settings are left alone", "[schedule]") {
  const auto g = apsp::generate::random<int>(300, 3000);
  std::optional<apsp::result<int>> results[4];
  std::thread other([&] { results[0] = test::solve(g, {"blocked"}); });
  results[1] = test::solve(g, {"elimination"});
  other.join();
#ifdef _OPENMP
  const int before = omp_get_max_threads();
#pragma omp parallel for num_threads(2) default(shared)
  for (int i = 2; i < 4; ++i) results[i] = test::solve(g, {"blocked"});
  CHECK(test::solve(g, {"blocked"}, {.threads = before + 1}).info().threads ==
        static_cast<std::size_t>(before) + 1);
  CHECK(omp_get_max_threads() == before);
#endif
  const test::oracle<int> expected(g);
  for (const auto& r : results) {
    if (r) expected.check(*r);
  }
  check_throws<apsp::invalid_input>([&] { return test::solve(g, {}, {.threads = -1}); }, "threads");
}

TEST_CASE("threads that solve may come and go", "[schedule]") {
  const auto g = apsp::generate::random<int>(200, 2000);
  const test::oracle<int> expected(g);
  const auto solve = [&] { return test::solve(g, {"blocked"}, {.threads = 2}); };
  for (int round = 0; round < 100; ++round) {
    std::optional<apsp::result<int>> theirs;
    std::thread([&] { theirs = solve(); }).join();
    REQUIRE(theirs->distance(0, 199) == expected(0, 199));
    REQUIRE(solve().distance(0, 199) == expected(0, 199));
  }
}
