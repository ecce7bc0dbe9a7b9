#include "../support/solving.hpp"

#include <atomic>

namespace {

namespace detail = apsp::detail;

struct node {
  std::size_t parent;
  std::size_t end;
  double time_before;
};

/// In preorder, then one more. A parent is at most `reach` above the last node.
std::vector<node> random_forest(test::random_stream& random, std::size_t n, std::size_t reach) {
  std::vector<node> nodes(n + 1, {n, n, 0});
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t closing = random.below(reach + 1); closing > 0 && !open.empty();
         --closing, open.pop_back())
      nodes[open.back()].end = i;
    if (!open.empty()) nodes[i].parent = open.back();
    open.push_back(i);
    nodes[i + 1].time_before = nodes[i].time_before + 1e4;
  }
  return nodes;
}

} // namespace

TEST_CASE("nested loops run each job once, and no two of a loop share a worker", "[schedule]") {
  detail::team threads({.threads = 5});
  std::vector<std::atomic<int>> runs(std::size_t{40} * 30), in_use(5);
  std::atomic<bool> is_sound = true;
  threads.for_each(40, [&](std::size_t outer, std::size_t worker) {
    if (in_use.at(worker)++ != 0) is_sound = false;
    threads.for_each(
        30, [&](std::size_t inner, std::size_t /*worker*/) { ++runs[30 * outer + inner]; });
    --in_use[worker];
  });
  CHECK(is_sound);
  CHECK(std::count(runs.begin(), runs.end(), 1) == std::ssize(runs));
}

TEST_CASE("a failure in a nested loop ends the outer one, and the team goes on", "[schedule]") {
  detail::team threads({.threads = 4});
  std::atomic<std::size_t> started = 0;
  const auto fail = [&](std::size_t /*job*/, std::size_t /*worker*/) {
    ++started;
    threads.for_each(2, [](std::size_t, std::size_t) { throw std::domain_error("inner"); });
  };
  threads.in_region([&] {
    CHECK_THROWS_AS(threads.for_each(1000, fail), std::domain_error);
    CHECK(started.exchange(0) <= 4);
    threads.for_each(100, [&](std::size_t, std::size_t) { ++started; });
  });
  CHECK(started == 100);
}

TEST_CASE("a tree is visited parents first or children first, in many jobs", "[schedule]") {
  test::random_stream random(91);
  constexpr std::size_t n = 20'000;
  detail::team threads({.threads = 4});
  for (const std::size_t reach : {0U, 1U, 2U, 3U}) {
    const std::vector<node> nodes = random_forest(random, n, reach);
    for (const auto way : {detail::direction::down, detail::direction::up}) {
      const bool is_down = way == detail::direction::down;
      std::vector<std::size_t> turns(n);
      std::atomic<std::size_t> clock = 0, runs = 0;
      detail::tree_order<node>(threads, nodes).run(way, [&](apsp::index_range run) {
        ++runs;
        for (std::size_t i = 0; i < run.size(); ++i)
          turns[is_down ? run.first + i : run.last - 1 - i] = ++clock;
      });
      CHECK((clock == n && std::ranges::count(turns, 0) == 0));
      CHECK(std::ranges::all_of(detail::list_of({0, n}), [&](std::size_t i) {
        return nodes[i].parent == n || (turns[nodes[i].parent] < turns[i]) == is_down;
      }));
      if (reach >= 2 && threads.size() > 1) CHECK(runs > 20);
    }
  }
}
