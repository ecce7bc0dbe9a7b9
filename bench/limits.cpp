#include "harness.hpp"

#include <benchmark/benchmark.h>

namespace bench {
namespace {

using namespace apsp::detail;

/// Independent chains of updates, as many as the micro-kernel has accumulators.
template <class S, class T>
struct register_loop {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(std::size_t updates, T* cells) {
    using L = lanes<S, T, Bytes>;
    constexpr std::size_t chains = tile_rows * tile_vectors(Bytes);
    typename L::type best[chains], w;
    load(w, cells);
#pragma GCC unroll 24
    for (std::size_t c = 0; c < chains; ++c) load(best[c], cells + c * L::count);
    for (std::size_t done = 0; done < updates; done += chains * L::count) {
#pragma GCC unroll 24
      for (std::size_t c = 0; c < chains; ++c) L::relax(best[c], best[c], w);
    }
#pragma GCC unroll 24
    for (std::size_t c = 0; c < chains; ++c) store(cells + c * L::count, best[c]);
  }
};

template <class S, class T>
sample register_rate(team& threads) {
  constexpr std::size_t updates_per_job = std::size_t{3} << 24;
  const std::size_t jobs = 100 * threads.size();
  const stopwatch watch;
  threads.for_each(jobs, [&](std::size_t /*job*/, std::size_t /*worker*/) {
    std::vector<T> cells(tile_rows * tile_cols<T>, 1);
    benchmark::DoNotOptimize(cells.data());
    dispatch<register_loop<S, T>>(threads.isa(), updates_per_job, cells.data());
    benchmark::ClobberMemory();
  });
  const double seconds = watch.seconds();
  return {seconds, static_cast<double>(jobs * updates_per_job) / seconds / 1e9};
}

} // namespace

template <class T>
sample register_limit(apsp::isa set, int threads) {
  team workers({.threads = threads, .isa = set});
  sample best = register_rate<apsp::shortest_path, T>(workers);
  if constexpr (std::floating_point<T>)
    best.figure = std::max(best.figure, register_rate<signed_min_plus, T>(workers).figure);
  return best;
}

template sample register_limit<std::int16_t>(apsp::isa, int);
template sample register_limit<std::int32_t>(apsp::isa, int);
template sample register_limit<std::int64_t>(apsp::isa, int);
template sample register_limit<float>(apsp::isa, int);
template sample register_limit<double>(apsp::isa, int);

double time_to_write(std::size_t bytes) {
  team threads({});
  const stopwatch watch;
  const buffer<char> cells(bytes);
  threads.for_each(ceil_div(bytes, huge_page), [&](std::size_t page, std::size_t /*worker*/) {
    const apsp::index_range part = nth_piece(page, huge_page, bytes);
    std::memset(cells.data() + part.first, 1, part.size());
    benchmark::ClobberMemory();
  });
  return watch.seconds();
}

} // namespace bench
