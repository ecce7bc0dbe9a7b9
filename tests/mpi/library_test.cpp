// Run on several ranks. Every rank runs every test, so none may end early.

#define CATCH_CONFIG_RUNNER
#include "../support/graphs.hpp"
#include "../support/oracle.hpp"

#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#endif

#include <apsp/graph/generators.hpp>
#include <apsp/mpi/solve.hpp>

namespace {

/// `solve(visit)` must visit each row on exactly one rank.
template <class Solve>
void check_rows(const apsp::graph<int>& g, const Solve& solve) {
  const test::oracle<int> expected(g);
  std::vector<int> visits(g.vertices());
  solve([&](const apsp::row<int>& r) {
    expected.check(r);
    ++visits[r.source];
  });
  MPI_Allreduce(MPI_IN_PLACE, visits.data(), static_cast<int>(visits.size()), MPI_INT, MPI_SUM,
                MPI_COMM_WORLD);
  CHECK(visits == std::vector<int>(g.vertices(), 1));
}

} // namespace

TEST_CASE("distributed rows agree with the oracle") {
  test::random_stream random(1);
  for (int round = 0; round < 12; ++round) {
    const auto g =
        test::awkward_graph<int>(random, round == 0 ? 0 : random.below(90), round % 2 == 1);
    const apsp::blocked unequal(test::random_partition(random, g.vertices()));
    const apsp::options settings{.paths = round % 3 != 0};
    check_rows(g, [&](const auto& visit) {
      apsp::mpi::for_each_row(MPI_COMM_WORLD, g, unequal, visit, settings);
    });
    check_rows(g, [&](const auto& visit) {
      apsp::mpi::for_each_row(MPI_COMM_WORLD, g, apsp::elimination{}, visit, settings);
    });
    const apsp::mpi::matrix_rows<int> rows{
        g.vertices(), [&](std::size_t u, int* weights) {
          std::fill_n(weights, g.vertices(), apsp::infinity<int>);
          for (const auto& e : g.edges())
            weights[e.to] = e.from == u ? std::min(weights[e.to], e.weight) : weights[e.to];
        }};
    check_rows(g, [&](const auto& visit) {
      apsp::mpi::for_each_row(MPI_COMM_WORLD, rows, visit, settings);
    });
  }
}

TEST_CASE("a failure on one rank is thrown on all") {
  const apsp::mpi::world ranks(MPI_COMM_WORLD);
  const auto g = apsp::generate::complete<int>(200);
  const auto fail_once = [](const apsp::row<int>& r) {
    if (r.source == 199) throw apsp::error("from the visitor");
  };
  check_throws<apsp::error>([&] { return apsp::mpi::for_each_row(MPI_COMM_WORLD, g, fail_once); },
                            "from the visitor");
  const apsp::options stop_last{
      .progress = [&](double /*done*/) { return ranks.rank() + 1 != ranks.size(); }};
  CHECK_THROWS_AS(apsp::mpi::for_each_row(MPI_COMM_WORLD, g, fail_once, stop_last),
                  apsp::cancelled);
}

TEST_CASE("a message over two gigabytes", "[large]") {
  apsp::mpi::world ranks(MPI_COMM_WORLD);
  if (ranks.gather(apsp::available_memory())[0] < 3e9 * static_cast<double>(ranks.size())) {
    WARN("skipped: this needs 3 GB for each rank");
    return;
  }
  constexpr std::size_t count = (std::size_t{1} << 28) + 5;
  const apsp::detail::buffer<std::size_t> words(count);
  for (std::size_t i = 0; ranks.rank() == 0 && i < count; ++i) words[i] = i;
  apsp::detail::transfers pending;
  ranks.broadcast(std::as_writable_bytes(std::span(words.data(), count)), 0, pending);
  pending.wait();
  for (const std::size_t i : {std::size_t{1}, count / 2, count - 1}) CHECK(words[i] == i);
}

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  const int failures = Catch::Session().run(argc, argv);
  MPI_Finalize();
  return failures;
}
