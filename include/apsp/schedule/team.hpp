#pragma once

#include <apsp/core/error.hpp>
#include <apsp/core/options.hpp>
#include <apsp/core/system_limits.hpp>
#include <apsp/matrix/matrix_view.hpp>
#include <apsp/schedule/job_pool.hpp>
#include <apsp/simd/dispatch.hpp>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace apsp::detail {

/// The threads, instruction set and progress of one call. The only OpenMP pragma is in this class.
class team {
public:
  explicit team(const options& settings)
      : granted_(usable_threads(settings.threads)), size_(granted_), runs_alone_(size_ == 1),
        isa_(resolve(settings.isa)), progress_(settings.progress ? &settings.progress : nullptr) {}

  /// The threads that it may have, and those that the work at hand is shared among.
  [[nodiscard]] std::size_t granted() const noexcept { return granted_; }
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] bool is_watched() const noexcept { return progress_ != nullptr; }
  [[nodiscard]] apsp::isa isa() const noexcept { return isa_; }

  /// For work that would pay for so many threads.
  void resize(std::size_t paying) noexcept {
    size_ = std::clamp<std::size_t>(paying, 1, granted_);
    runs_alone_ =
        size_ == 1 || (paying < least_for_busy_cores && clock::now() < busy_until().load());
  }

  void limit(std::size_t most) noexcept {
    size_ = std::min(size_, most);
    runs_alone_ = runs_alone_ || size_ == 1;
  }

  /// Runs `body` on this thread, with the others standing by for its loops. A loop outside any
  /// region opens one of its own, so this only saves waking them for each.
  template <std::invocable Body>
  void in_region(const Body& body) {
    !runs_alone_&& pool_ == nullptr ? open_region(body) : body();
  }

  /// Starts the jobs in order and waits for them. Worker 0 is this thread, and takes the first; the
  /// others are numbered below `size()`. A job may run a loop of its own.
  template <std::invocable<std::size_t, std::size_t> Job>
  void for_each(std::size_t count, const Job& body) {
    if (count == 1) return body(0, 0);
    run(count, body);
  }

  /// A job for every `step` of the indices below `total`.
  [[gnu::noinline]] void for_each_piece(std::size_t total, std::size_t step,
                                        function_ref<void(index_range)> body) {
    for_each(ceil_div(total, step),
             [&](std::size_t i, std::size_t /*worker*/) { body(nth_piece(i, step, total)); });
  }

  /// Records that another `fraction` of the whole call is done; a point of cancellation.
  void advance(double fraction) {
    if (is_watched()) report(fraction);
  }

  /// A point of cancellation, after so many `steps` of work whose share is not known. Most of them
  /// pass unseen if the steps are few.
  void poll(std::size_t steps) {
    if (!is_watched()) return;
    const std::size_t before = steps_.fetch_add(steps, std::memory_order_relaxed);
    if (before % between_polls + steps >= between_polls) report(0);
  }

  /// The same, for a caller that keeps its own count of the steps.
  void poll(std::size_t& count, std::size_t steps) {
    if (count % between_polls + steps >= between_polls) advance(0);
    count += steps;
  }

  [[nodiscard]] double remaining() const noexcept {
    return std::max(0.0, 1 - static_cast<double>(done_) / whole);
  }

  void finish() { advance(1); }

  /// Readies the team for another call, whatever became of the last.
  void restart() noexcept {
    done_ = 0;
    reporting_ = false;
  }

private:
  using clock = std::chrono::steady_clock;

  /// A region ends only when all its threads have had a core, and beside other programs that takes
  /// a time slice. After such a wait, work that is shorter than a few of those goes without threads
  /// for a while.
  static constexpr std::size_t least_for_busy_cores = 100;
  static constexpr std::chrono::milliseconds long_wait{1};
  static constexpr int pause_per_wait = 40;

  static std::atomic<clock::time_point>& busy_until() noexcept {
    static std::atomic<clock::time_point> time;
    return time;
  }

  static constexpr double whole = 0x1p60;
  static constexpr std::size_t between_polls = 1 << 18;
  static constexpr int most_threads = 4096; // far beyond it, OpenMP run-times abort

  static std::size_t usable_threads(int wanted) {
    if (wanted < 0 || wanted > most_threads) {
      throw invalid_input(
          message("the number of threads must be 0 to ", most_threads, ", not ", wanted));
    }
#ifdef _OPENMP
    if (omp_get_active_level() >= omp_get_max_active_levels()) return 1;
    if (wanted == 0) {
      // OpenMP's own default is every processor, whatever a container may use of them.
      static const int processors = omp_get_num_procs();
      static const double quota = std::getenv("OMP_NUM_THREADS") ? no_limit : processor_quota();
      wanted = omp_get_max_threads();
      if (wanted == processors && quota < wanted) wanted = std::max(1, static_cast<int>(quota));
    }
    return static_cast<std::size_t>(std::min(wanted, omp_get_thread_limit()));
#else
    return 1;
#endif
  }

  [[gnu::noinline]] void report(double fraction) {
    if (pool_ != nullptr) pool_->rethrow_any_failure();
    done_.fetch_add(static_cast<std::uint64_t>(fraction * whole), std::memory_order_relaxed);
    if (reporting_.exchange(true, std::memory_order_acquire)) return;
    // On failure the flag stays set, so the callback is not called again.
    const auto done = static_cast<double>(done_.load(std::memory_order_relaxed));
    if (!(*progress_)(std::min(1.0, done / whole))) throw cancelled();
    reporting_.store(false, std::memory_order_release);
  }

  [[gnu::noinline]] void run(std::size_t count, job_pool::job body) {
    if (!runs_alone_ && count > 1) return in_region([&] { pool_->run(count, size_, body); });
    for (std::size_t i = 0; i < count; ++i) body(i, 0);
  }

  [[nodiscard]] int startable_threads() const {
    return static_cast<int>(threads_with_stacks(size_));
  }

  [[gnu::noinline]] void open_region([[maybe_unused]] function_ref<void()> body) {
#ifdef _OPENMP
    const auto on_waiting = [this] { advance(0); };
    job_pool pool(on_waiting);
    std::exception_ptr failure;
    pool_ = &pool;
    const clock::time_point start = clock::now();
    clock::duration working{};
#pragma omp parallel num_threads(startable_threads()) default(none)                                \
    shared(body, pool, failure, working)
    if (omp_get_thread_num() == 0) {
      const clock::time_point begun = clock::now();
      try {
        body();
      } catch (...) {
        failure = std::current_exception();
      }
      working = clock::now() - begun;
      pool.dismiss(static_cast<std::size_t>(omp_get_num_threads() - 1));
    } else {
      pool.serve();
    }
    pool_ = nullptr;
    const clock::time_point end = clock::now();
    if (const clock::duration waited = end - start - working; waited > long_wait)
      busy_until() = end + pause_per_wait * waited;
    if (failure) std::rethrow_exception(failure);
#endif
  }

  std::size_t granted_;
  std::size_t size_;
  bool runs_alone_; // which changes no job, and so no result
  apsp::isa isa_;
  const std::function<bool(double)>* progress_;
  job_pool* pool_ = nullptr;
  std::atomic<std::uint64_t> done_{0};
  std::atomic<std::size_t> steps_{0};
  std::atomic<bool> reporting_{false};
};

/// A team, and what one update is worth to its progress.
struct work_meter {
  team* threads;
  double share_per_update;

  /// `share` of the progress, for closing a matrix of `n` vertices.
  static work_meter closure(team& threads, double share, std::size_t n) {
    if (!threads.is_watched()) return {&threads, 0};
    const auto side = static_cast<double>(std::max<std::size_t>(n, 1));
    return {&threads, share / (side * side * side)};
  }

  void report(std::size_t updates) const {
    threads->advance(static_cast<double>(updates) * share_per_update);
  }
};

} // namespace apsp::detail
