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

/// Or memory that an earlier run freed would be used again, unseen and with its pages in place.
void release_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

struct column {
  std::string name;
  std::function<sample()> run;
  bool slow;
};

/// By table and row, in the order in which they were added.
std::vector<std::pair<std::string, std::vector<column>>> added_rows;

/// One repetition. Its label lists `column=figure=remark;`, since counters would have to be the
/// same in every repetition, and would lose their order.
void run_row(benchmark::State& state, const std::vector<column>& columns, bool first) {
  std::string labels;
  for ([[maybe_unused]] auto iteration : state) {
    if (first && !columns[0].slow) columns[0].run(); // which also makes the input
    double seconds = 0;
    for (const column& c : columns) {
      if (c.slow && !first) continue;
      release_freed_memory();
      const sample taken = c.run();
      seconds += taken.seconds;
      labels += message(c.name, "=", taken.figure != 0 ? taken.figure : 1e3 * taken.seconds, "=",
                        taken.label, ";");
    }
    state.SetIterationTime(seconds);
  }
  state.SetLabel(labels);
}

void register_rows() {
  for (const auto& row : added_rows) {
    benchmark::RegisterBenchmark(row.first.c_str(),
                                 [&row, first = true](benchmark::State& state) mutable {
                                   run_row(state, row.second, std::exchange(first, false));
                                 })
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond)
        ->Iterations(1);
  }
}

} // namespace

void add(const std::string& name, std::function<sample()> run, bool slow) {
  const std::string row = name.substr(0, name.rfind('/'));
  auto found = std::find_if(added_rows.begin(), added_rows.end(),
                            [&](const auto& known) { return known.first == row; });
  if (found == added_rows.end()) found = added_rows.insert(found, {row, {}});
  found->second.push_back({name.substr(row.size() + 1), std::move(run), slow});
}

double peak_memory(apsp::detail::function_ref<void()> action) {
  release_freed_memory();
  std::ofstream("/proc/self/clear_refs") << "5\n";
  const auto kilobytes = [](std::string_view key) {
    return apsp::detail::figure_in(apsp::detail::system_file("/proc/self/status"), key, 0);
  };
  const double before = kilobytes("VmRSS:");
  action();
  return 1024 * (kilobytes("VmHWM:") - before);
}

int all_threads() { return static_cast<int>(apsp::detail::team({}).size()); }

int run(int argc, char** argv, std::initializer_list<void (*)(const settings&)> tables) {
  benchmark::Initialize(&argc, argv);
  settings given;
  for (const std::string_view argument : std::span(argv + 1, argv + argc)) {
    const std::string value(argument.substr(argument.find('=') + 1));
    if (argument == "--full") {
      given.full = true;
    } else if (argument == "--files-only") {
      given.generated = false;
    } else if (argument.starts_with("--export=")) {
      given.export_directory = value;
    } else if (argument.starts_with("--undirected=")) {
      given.undirected_files.push_back(value);
    } else {
      given.files.emplace_back(argument);
    }
  }
  try {
    for (const auto add_table : tables) add_table(given);
    register_rows();
    benchmark::AddCustomContext("threads", std::to_string(all_threads()));
    benchmark::AddCustomContext(
        "isa", std::string(to_string(apsp::detail::resolve(apsp::isa::automatic))));
    benchmark::RunSpecifiedBenchmarks();
  } catch (const std::exception& fault) {
    std::cerr << "benchmark failed: " << fault.what() << '\n';
    return 1;
  }
  return 0;
}

} // namespace bench
