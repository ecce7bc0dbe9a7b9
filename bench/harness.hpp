#pragma once

// Benchmarks are named table/row/column, which is how report.py lays them out.

#include <apsp/apsp.hpp>

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace bench {

using apsp::detail::message;

class stopwatch {
public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

struct method_choice {
  std::string name = "auto";
  apsp::method_parameters parameters = {};
};

struct settings {
  bool full = false;
  /// Whether the tables that take files also have their generated graphs.
  bool generated = true;
  std::vector<std::string> files;
  std::vector<std::string> undirected_files;
  /// Where the race leaves its graphs for the peers that run in Python.
  std::string export_directory;
};

/// One run. If it has a `figure`, that is reported instead of the time.
struct sample {
  double seconds;
  double figure = 0;
  std::string label = {};
};

/// The columns of a row run back to back in each repetition, so that their ratios see the same
/// noise. A `slow` one runs only in the first.
void add(const std::string& name, std::function<sample()> run, bool slow = false);

/// The growth of the resident set during `action`, in bytes.
double peak_memory(apsp::detail::function_ref<void()> action);

int all_threads();

/// The seconds to allocate and write a matrix of this size on all threads.
double time_to_write(std::size_t bytes);

/// Billions of updates a second from registers alone. For reals, it is the better of their own min
/// and the integer one, which the kernels use where they can.
template <class T>
sample register_limit(apsp::isa set, int threads);

/// A value that is made on first use and then kept, so that a filtered run builds only its inputs.
template <class Value>
class lazy {
public:
  explicit lazy(std::function<Value()> make) : state_(std::make_shared<state>(std::move(make))) {}

  const Value& operator*() const {
    if (!state_->value) state_->value = std::make_unique<Value>(state_->make());
    return *state_->value;
  }
  const Value* operator->() const { return &**this; }

private:
  struct state {
    explicit state(std::function<Value()> maker) : make(std::move(maker)) {}
    std::function<Value()> make;
    std::unique_ptr<Value> value;
  };
  std::shared_ptr<state> state_;
};

/// The whole of `main`, for a program whose rows these functions add.
int run(int argc, char** argv, std::initializer_list<void (*)(const settings&)> tables);

void add_dense(const settings& given);
void add_phases(const settings& given);
void add_papers(const settings& given);
void add_clustered(const settings& given);
void add_choice(const settings& given);
void add_stream(const settings& given);
void add_tables(const settings& given);
void add_pipe(const settings& given);
void add_reading(const settings& given);
void add_symbolic(const settings& given);
void add_opencl(const settings& given);
void add_race(const settings& given);

} // namespace bench
