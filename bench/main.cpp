#include "harness.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <fstream>
#include <iostream>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace bench {

namespace {

/// The middle one of as many runs as fit in a short while. A single quick run is mostly noise.
sample typical(const std::function<sample()>& run) {
  constexpr double enough_seconds = 0.4;
  std::vector<sample> taken{run()}; // not on the watch, since the first run also makes the input
  for (const stopwatch watch; watch.seconds() + taken.back().seconds < enough_seconds;)
    taken.push_back(run());
  std::sort(taken.begin(), taken.end(),
            [](const sample& a, const sample& b) { return a.seconds < b.seconds; });
  return taken[taken.size() / 2];
}

} // namespace

void add(const std::string& name, std::function<sample()> run, bool slow) {
  auto* entry = benchmark::RegisterBenchmark(name.c_str(),
                                             [run = std::move(run), slow](benchmark::State& state) {
                                               for ([[maybe_unused]] auto iteration : state) {
                                                 const sample taken = slow ? run() : typical(run);
                                                 state.SetIterationTime(taken.seconds);
                                                 state.SetLabel(taken.label);
                                                 if (taken.figure != 0)
                                                   state.counters["figure"] = taken.figure;
                                               }
                                             });
  entry->UseManualTime()->Unit(benchmark::kMillisecond)->Iterations(1);
  if (slow) entry->Repetitions(1);
}

double peak_memory(apsp::detail::function_ref<void()> action) {
#ifdef __GLIBC__
  malloc_trim(0); // or memory that was freed earlier would be used again unseen
#endif
  std::ofstream("/proc/self/clear_refs") << "5\n";
  const auto kilobytes = [](std::string_view key) {
    return apsp::detail::figure_in(apsp::detail::system_file("/proc/self/status"), key, 0);
  };
  const double before = kilobytes("VmRSS:");
  action();
  return 1024 * (kilobytes("VmHWM:") - before);
}

int all_threads() { return static_cast<int>(apsp::detail::team({}).threads()); }

} // namespace bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  bench::settings given;
  for (const std::string_view argument : std::span(argv + 1, argv + argc)) {
    const std::string value(argument.substr(argument.find('=') + 1));
    if (argument == "--full") {
      given.full = true;
    } else if (argument.starts_with("--export=")) {
      given.export_directory = value;
    } else if (argument.starts_with("--undirected=")) {
      given.undirected_files.push_back(value);
    } else {
      given.files.emplace_back(argument);
    }
  }
  try {
    for (const auto add : {bench::add_dense, bench::add_papers, bench::add_clustered,
                           bench::add_sparse, bench::add_reading, bench::add_race})
      add(given);
    benchmark::AddCustomContext("threads", std::to_string(bench::all_threads()));
    benchmark::AddCustomContext(
        "isa", std::string(to_string(apsp::detail::resolve(apsp::isa::automatic))));
    benchmark::RunSpecifiedBenchmarks();
  } catch (const std::exception& fault) {
    std::cerr << "benchmark failed: " << fault.what() << '\n';
    return 1;
  }
}
