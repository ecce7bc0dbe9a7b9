#pragma once

#include <apsp/sinks/stream.hpp>

#include <functional>
#include <memory>

namespace apsp::detail {

template <weight_type T>
using any_method = std::function<prepared<T>(problem<T>&, const demand<T>&)>;

/// What a `row_solver` keeps between its calls.
template <weight_type T>
class row_session {
  options settings_; // first, since the problem refers to it

public:
  row_session(any_method<T> chosen, const edge_source<T>& edges, options settings)
      : settings_(std::move(settings)), input(edges, settings_), threads_(input.threads().size()),
        prepare_(std::move(chosen)) {}

  problem<T> input;
  std::string_view method = "auto";
  /// The progress that has been reported for the next call already.
  double head_start = 0;

  /// A call from inside a callback could replace the method that the outer call is using.
  void restart() {
    if (busy_) throw invalid_input("a row_solver cannot be used from its own callback");
    input.threads().restart();
    if (head_start > 0) input.threads().advance(std::exchange(head_start, 0));
  }

  /// No other call may start while what it returns lives.
  [[nodiscard]] std::unique_ptr<bool, void (*)(bool*)> occupy() noexcept {
    return {&(busy_ = true), [](bool* flag) { *flag = false; }};
  }

  [[nodiscard]] bool is_prepared() const noexcept { return pipe_ != nullptr; }

  void check(std::span<const std::size_t> sources, const std::vector<std::size_t>* targets) const {
    for (const std::size_t v : sources) check_vertex(v, input.vertices());
    for (std::size_t j = 0; targets != nullptr && j < targets->size(); ++j)
      check_vertex((*targets)[j], input.vertices());
  }

  [[nodiscard]] const options& settings() const noexcept { return settings_; }
  [[nodiscard]] double budget_bytes() const {
    if (settings_.memory_budget > 0) return real(settings_.memory_budget);
    // Asking the system would take longer than a row of a small graph.
    const double whole =
        result_bytes<T>(input.vertices(), input.wants_paths(), input.along().size());
    return 16 * whole < small_amount ? small_amount : available_memory() / 2;
  }

  /// Calls `use` with a pipe that is ready for `sources` and any `targets`, the rows that the
  /// budget leaves room for, and the share of the progress that is left.
  void call(std::span<const std::size_t> sources, const std::vector<std::size_t>* targets,
            function_ref<void(pipe<T>&, std::size_t, double)> use) {
    check(sources, targets);
    restart();
    const auto busy = occupy();
    if (!budget_) budget_.emplace(input, budget_bytes());
    prepare_for(sources.size(), targets);
    pipe_->aim(targets);
    method = ready_.method;
    team& threads = input.threads();
    threads.resize(budget_->workers(ready_, threads_));
    use(*pipe_, budget_->chunk_rows(ready_, threads.size()), threads.remaining());
    threads.finish();
  }

private:
  /// The best method depends on how many rows it serves, so it is chosen anew whenever the rows
  /// asked for so far have outgrown the last choice.
  void prepare_for(std::size_t sources, const std::vector<std::size_t>* targets) {
    asked_ = std::min(input.vertices(), asked_ + sources);
    if (pipe_ && (!ready_.panels || asked_ <= 4 * prepared_for_)) return;
    pipe_.reset();
    ready_ = {};
    demand<T> wanted = budget_->demand_for(asked_);
    if (targets != nullptr && !finisher<T, shortest_path>::needs_whole_panels(input))
      wanted.targets = real(targets->size());
    ready_ = prepare_(input, wanted);
    pipe_ = std::make_unique<pipe<T>>(input, ready_);
    prepared_for_ = asked_;
  }

  std::size_t threads_;
  any_method<T> prepare_;
  std::optional<stream_budget<T>> budget_;
  prepared<T> ready_;
  std::unique_ptr<pipe<T>> pipe_;
  bool busy_ = false;
  std::size_t asked_ = 0;
  std::size_t prepared_for_ = 0;
};

} // namespace apsp::detail
