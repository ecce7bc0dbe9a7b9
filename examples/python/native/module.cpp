// apsp._native, and its solves of whole matrices. apsp/_native.pyi lists what it has.

#include "job.hpp"
#include "parts.hpp"
#include "watch.hpp"

#include <mutex>

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef _LIBGOMP_OMP_LOCK_DEFINED
#include <pthread.h>
#endif

namespace apsp::python {
namespace {

/// The method that ran, the distances, any predecessors, and the sums.
nb::tuple solve_whole(const job& asked, nb::handle progress) {
  return std::visit(
      [&]<class G>(const G& g) {
        using solved = result<typename G::value_type>;
        std::unique_ptr<solved> made;
        watch watched;
        watched.run(progress, [&] {
          made = std::make_unique<solved>(solve(g, asked.method, watched.over(asked.settings)));
        });
        const solved& r = *made;
        const nb::capsule owner = owner_of(std::move(made));
        nb::list sums;
        for (std::size_t k = 0; k < asked.values.size(); ++k)
          sums.append(as_array(r.sums(k), owner));
        return nb::make_tuple(r.info().method, as_array(r.distances(), owner),
                              r.has_paths() ? as_array(r.predecessors(), owner) : nb::none(), sums);
      },
      asked.input);
}

std::string_view solve_in_place(const job& asked, const array& out, nb::handle progress) {
  run_info info{};
  watch watched;
  watched.run(progress, [&] {
    std::visit(
        [&]<class G>(const G& g) {
          info = solve_into(view_of<typename G::value_type>(out), g, asked.method,
                            watched.over(asked.settings));
        },
        asked.input);
  });
  return info.method;
}

void solve_one_of(const job& asked, std::size_t i, const array& out,
                  const std::optional<array>& before, const options& settings) {
  with_type_of(asked.cells, [&]<class T>(T /*type*/) {
    const matrix_view<const T> weights = view_of<const T>(asked.cells, i);
    if (!before) return void(solve_into(view_of<T>(out, i), weights, asked.method, settings));
    const result<T> r = solve(weights, asked.method, settings);
    r.copy_to(view_of<T>(out, i));
    r.copy_predecessors_to(view_of<std::int32_t>(*before, i));
  });
}

/// Each thread takes whole matrices, unless they are few. The first one that fails is reported.
void solve_stack(const job& asked, const array& out, const std::optional<array>& before,
                 nb::handle progress) {
  const std::size_t count = asked.cells.shape(0);
  const std::size_t threads =
      solve(graph<float>(), {.threads = asked.settings.threads}).info().threads;
  const bool are_small = asked.vertices < 128; // and so are solved on one thread in any case
  const bool is_brief = are_small && asked.cells.size() < 1U << 15U;
  const bool are_few = !are_small && count < 2 * threads;
  constexpr double thread_bytes = 0x1p26; // OpenMP ends the process if a stack does not fit
  [[maybe_unused]] const int takers =
      is_brief || are_few ? 1
                          : static_cast<int>(std::min(static_cast<double>(threads),
                                                      1 + available_memory() / thread_bytes));
  watch watched;
  std::atomic<std::size_t> finished = 0;
  const auto go_on = [&](double /*done*/) {
    return watched.note(static_cast<double>(finished) / static_cast<double>(count));
  };
  options settings = asked.settings;
  settings.threads = are_few ? settings.threads : 1;
  if (!are_small) settings.progress = go_on;

  watched.run(progress, [&] {
    std::atomic<std::size_t> first_failed = count;
    std::exception_ptr fault;
    std::mutex recording;
#pragma omp parallel for schedule(guided) num_threads(takers)
    for (std::size_t i = 0; i < count; ++i) {
      try {
        if (i > first_failed || !go_on(0)) continue;
        solve_one_of(asked, i, out, before, settings);
        ++finished;
      } catch (...) {
        const std::scoped_lock alone(recording);
        if (i < first_failed) fault = std::current_exception();
        first_failed = std::min<std::size_t>(first_failed, i);
      }
    }
    if (fault) throw fault_in_stack{first_failed, fault};
  });
}

} // namespace
} // namespace apsp::python

NB_MODULE(_native, native) {
  using namespace apsp::python;
  using namespace nb::literals;
  translate_errors();
#ifdef _LIBGOMP_OMP_LOCK_DEFINED
  // A forked child would wait for threads of libgomp's that it does not have. They start again when
  // they are next needed.
  pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
#endif
  native.attr("version") = APSP_VERSION;
  const auto names = apsp::named_method::names();
  native.attr("methods") = std::vector(names.begin(), names.end());

  nb::class_<job>(native, "Job")
      .def(
          nb::init<std::size_t, const_array, std::optional<const_array>, std::optional<const_array>,
                   bool, std::vector<value_array>, std::vector<std::size_t>, bool,
                   const std::string&, bool, bool, int, std::size_t>(),
          "vertices"_a, "weights"_a, "sources"_a.none(), "targets"_a.none(), "is_compressed"_a,
          "along"_a, "zones"_a, "undirected"_a, "method"_a, "paths"_a, "marks"_a, "threads"_a,
          "memory"_a)
      .def("solve", solve_whole, "progress"_a.none())
      .def("solve_into", solve_in_place, "out"_a.noconvert(), "progress"_a.none())
      .def("solve_stack", solve_stack, "out"_a.noconvert(), "predecessors"_a.noconvert().none(),
           "progress"_a.none());
  bind_rows(native);
  bind_reading(native);
  bind_csgraph(native);
  bind_networkx(native);
  native.def("available_memory", apsp::available_memory);
}
