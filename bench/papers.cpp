// The experiments of the 2019 and 2023 papers.

#include "instance.hpp"

namespace bench {
namespace {

enum class block_kind { d0, c1, c2 };

/// One kernel on one thread, on blocks of the size that `blocked` uses.
template <class Kernels>
sample kernel_rate(const instance<int>& g, block_kind kind) {
  constexpr int calls = 40;
  const std::size_t n = g.graph.vertices();
  apsp::detail::team threads({.threads = 1});
  const apsp::step<int> s({&threads, 0});
  const std::vector<int> cells = g.as_matrix();
  const apsp::matrix_view<const int> weights(cells.data(), n, n);
  apsp::block_matrix<int> closed(weights, {n}, {n});
  apsp::block_matrix<int> work({n}, {n});
  apsp::kernels::tuned().diagonal(s, closed.panel(0));
  const apsp::matrix_view<const int> d = closed.panel(0);
  double seconds = 0;
  for (int call = 0; call < calls; ++call) {
    apsp::detail::copy(weights, work.panel(0));
    const stopwatch watch;
    if (kind == block_kind::d0) Kernels().diagonal(s, work.panel(0));
    if (kind == block_kind::c1) Kernels().column(s, work.panel(0), d);
    if (kind == block_kind::c2) Kernels().row(s, work.panel(0), d);
    seconds += watch.seconds();
  }
  // The weights times their closure, on either side, are that closure again.
  g.check([&](std::size_t u, std::size_t v) { return static_cast<double>(work(u, v)); });
  return {seconds, calls * std::pow(g.vertices(), 3) / seconds / 1e9};
}

} // namespace

void add_papers(const settings& given) {
  const std::size_t n = given.full ? 4800 : 2400;
  const auto g = complete_graph<int>(n);
  for (const std::size_t count : {2U, 3U, 4U, 5U, 6U, 8U}) {
    for (const char* method : {"homogeneous", "heterogeneous"}) {
      const method_choice choice{method, {apsp::partition::uniform(n, n / count)}};
      if (given.full)
        add_solve(message("heterogeneous/", count, "x", count, ", one thread/", method), g, choice,
                  {.threads = 1}, given.full);
      add_solve(message("heterogeneous/", count, "x", count, ", all threads/", method), g, choice,
                {}, given.full);
    }
  }
  for (const char* method : {"blocked", "kleene"})
    add(message("orders/", n, "/", method), [=] { return g->rate({method}); });
  for (const std::size_t kappa : {1U, 2U, 4U, 8U, 19U}) {
    add(message("orders/", n, "/kappa ", kappa), [=] {
      return g->rate({"multitile", {.kappa = kappa}});
    });
  }
  const auto block = complete_graph<int>(apsp::kernels::tuned::largest_block);
  for (const auto& [name, which] :
       {std::pair("D0", block_kind::d0), std::pair("C1", block_kind::c1),
        std::pair("C2", block_kind::c2)}) {
    const block_kind kind = which;
    add(message("kernels/", name, "/BCUS"),
        [=] { return kernel_rate<apsp::kernels::homogeneous>(*block, kind); });
    add(message("kernels/", name, "/extension"),
        [=] { return kernel_rate<apsp::kernels::heterogeneous>(*block, kind); });
    add(message("kernels/", name, "/tuned"),
        [=] { return kernel_rate<apsp::kernels::tuned>(*block, kind); });
  }
}

} // namespace bench
