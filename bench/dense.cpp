// The dense solver against the machine's limit, and on small graphs against the plain loop.

#include "plain_loop.hpp"

namespace bench {
namespace {

using apsp::isa;

template <class T>
sample micro_kernel_rate(isa set) {
  constexpr std::size_t side = 256, rows = side / apsp::detail::tile_rows * apsp::detail::tile_rows;
  constexpr std::size_t products_per_thread = 1000;
  apsp::detail::team threads({.isa = set});
  std::vector<apsp::detail::scratch_matrix<T>> matrices;
  for (std::size_t i = 0; i < 3 * threads.size(); ++i)
    apsp::detail::fill_rows(matrices.emplace_back(side, side).view(), 1);
  const stopwatch watch;
  threads.for_each(
      products_per_thread * threads.size(), [&](std::size_t /*job*/, std::size_t worker) {
        apsp::detail::product<apsp::shortest_path>(
            set, matrices[3 * worker].view().slice_rows({0, rows}),
            matrices[3 * worker + 1].view().slice_rows({0, rows}), matrices[3 * worker + 2].view());
      });
  const double seconds = watch.seconds();
  return {seconds, static_cast<double>(products_per_thread * threads.size() * rows * side * side) /
                       seconds / 1e9};
}

template <class T>
lazy<instance<T>> add_rates(std::size_t n) {
  auto g = complete_graph<T>(n, sizeof(T) == 2 ? 30'000 : wide_weights);
  const isa widest = apsp::detail::resolve(isa::automatic);
  for (const isa set : {isa::avx512, isa::avx2, isa::baseline}) {
    if (set != widest && (set != isa::avx2 || widest != isa::avx512 || sizeof(T) != 4)) continue;
    const std::string row = message("dense/", apsp::detail::type_name<T>, " ", to_string(set), "/");
    add(row + "limit before", [=] { return register_limit<T>(set, 0); });
    add(row + "kernel", [=] { return micro_kernel_rate<T>(set); });
    add(row + "blocked", [=] { return g->rate({"blocked"}, {.isa = set}); });
    add(row + "limit after", [=] { return register_limit<T>(set, 0); });
    add(
        row + "peak", [=] { return g->memory({"blocked"}); }, true);
  }
  return g;
}

void add_variations(const lazy<instance<int>>& g, std::size_t n) {
  for (const int threads : {1, all_threads()}) {
    const std::string column = threads == 1 ? "one thread" : "all threads";
    add("scaling/limit/" + column, [=] { return register_limit<int>(isa::automatic, threads); });
    add("scaling/blocked/" + column, [=] { return g->rate({"blocked"}, {.threads = threads}); });
    if (all_threads() == 1) break;
  }
  for (const std::size_t size : {128U, 192U, 256U}) {
    add(message("partition/i32/equal ", size), [=] {
      return g->rate({"blocked", {apsp::partition::uniform(n, size)}});
    });
  }
  add("partition/i32/unequal", [=] { return g->rate({"blocked", {unequal_blocks(n)}}); });
  for (const std::size_t size : {2047U, 2048U, 2049U}) {
    add(message("powers/i32/", size),
        [near = complete_graph<int>(size, wide_weights)] { return near->rate({"blocked"}); });
  }
}

/// `solve` is called directly: at these sizes, finding a method by its name would show.
void add_small_graphs() {
  for (const std::size_t n : {8U, 9U, 12U, 17U, 32U, 64U, 130U, 500U}) {
    const auto g = complete_graph<float>(n);
    const std::string row = message("small/", n, "/");
    add(row + "matrix",
        [=] { return g->time([view = g->input().matrix()] { return apsp::solve(view); }); });
    add(row + "loop", [=] { return plain_floyd_warshall(*g); });
    add(row + "list", [=] { return g->time([&list = g->graph] { return apsp::solve(list); }); });
    add(row + "loop from a list", [=] { return plain_floyd_warshall_from_list(*g); });
  }
}

} // namespace

void add_dense(const settings& /*given*/) {
  const std::size_t n = dense_size;
  add_variations(add_rates<std::int32_t>(n), n);
  add_rates<float>(n);
  add_rates<std::int16_t>(n);
  add_rates<std::int64_t>(n);
  add_rates<double>(n);
  add_small_graphs();

  const auto g = complete_graph<float>(3000);
  add_solve("paths/complete 3000, blocked/by rows", g, {"blocked"});
  add("paths/complete 3000, blocked/by columns", [=] {
    std::vector<float> cells(3000 * 3000);
    const auto columns = apsp::matrix_view(cells.data(), 3000, 3000).transposed();
    apsp::detail::copy(g->input().matrix(), columns);
    return g->time([&] { return apsp::solve(columns, apsp::blocked{}); });
  });
  add_solve("paths/complete 3000, blocked/with paths", g, {"blocked"}, {.paths = true});
}

} // namespace bench
