// Where the dense solver's time goes.

#include "instance.hpp"

#include <array>
#include <atomic>

namespace bench {
namespace {

enum phase : std::size_t { loading, diagonal, cross, periphery, waiting, phases };

constexpr std::array<const char*, phases> phase_names = {"loading", "diagonal", "cross",
                                                         "periphery", "waiting"};

/// The tuned kernels, and the nanoseconds that all threads spend in them.
struct timed_kernels {
  std::array<std::atomic<std::int64_t>, phases>* spent;

  template <class... Views>
  void diagonal(const Views&... views) const {
    time(phase::diagonal, [&] { apsp::kernels::tuned().diagonal(views...); });
  }
  template <class... Views>
  void column(const Views&... views) const {
    time(cross, [&] { apsp::kernels::tuned().column(views...); });
  }
  template <class... Views>
  void row(const Views&... views) const {
    time(cross, [&] { apsp::kernels::tuned().row(views...); });
  }
  template <class... Views>
  void peripheral(const Views&... views) const {
    time(periphery, [&] { apsp::kernels::tuned().peripheral(views...); });
  }

  void time(phase which, apsp::detail::function_ref<void()> work) const {
    const stopwatch watch;
    work();
    (*spent)[which] += std::llround(1e9 * watch.seconds());
  }
};

/// The steps of `blocked`, and the percentage of the threads' time that each phase takes.
template <class T>
std::array<sample, phases> measure_phases(const instance<T>& g) {
  using namespace apsp::detail;
  const std::size_t n = g.graph.vertices();
  const apsp::options options;
  std::array<std::atomic<std::int64_t>, phases> spent{};
  const stopwatch watch;
  team threads(options);
  problem<T> input(threads, g.input(), options);
  const buffer<T> cells(n * n);
  const apsp::matrix_view<T> rows(cells.data(), n, n);
  load_weight_matrix(input, rows);
  const double loaded = watch.seconds();
  threads.in_region([&] {
    close_blocked<apsp::shortest_path>(input.closure_meter(), rows,
                                       default_partition<T>(n, threads.size()),
                                       timed_kernels{&spent});
  });
  const double seconds = watch.seconds();
  g.check([&](std::size_t u, std::size_t v) { return static_cast<double>(rows(u, v)); });

  std::array<sample, phases> shares{};
  double left = seconds;
  for (std::size_t p = 0; p < phases; ++p) {
    const double own = p == loading   ? loaded
                       : p == waiting ? left
                                      : real(spent[p].load()) / 1e9 / real(threads.size());
    left -= own;
    shares[p] = {own, 100 * own / seconds};
  }
  return shares;
}

template <class T>
void add_phases_in() {
  const auto g = complete_graph<T>(dense_size, wide_weights);
  const auto last = std::make_shared<std::array<sample, phases>>();
  for (std::size_t p = 0; p < phases; ++p) {
    add(message("phases/", apsp::detail::type_name<T>, "/", phase_names[p]), [=] {
      if (p == 0) *last = measure_phases(*g);
      return (*last)[p];
    });
  }
}

} // namespace

void add_phases(const settings& /*given*/) {
  add_phases_in<std::int32_t>();
  add_phases_in<float>();
  add_phases_in<double>();
}

} // namespace bench
