#pragma once

// The loops of one parallel region, and the threads that share their jobs.
//
// OpenMP's own barriers and task waits spin for milliseconds. When other programs want the cores,
// that keeps the awaited thread from running, and every loop costs a time slice. Here a loop waits
// only for threads that have taken one of its jobs, and a thread that must wait long sleeps.

#include <apsp/core/function_ref.hpp>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>

namespace apsp::detail {

class job_pool {
public:
  /// Gets the job's index, and a worker number that no other running job of the same loop has.
  using job = function_ref<void(std::size_t index, std::size_t worker)>;

  /// `on_waiting` is called now and then by a thread that waits for its loop.
  explicit job_pool(function_ref<void()> on_waiting) noexcept : on_waiting_(on_waiting) {}

  /// Starts the jobs in order on up to `workers` threads, the first on this one as worker 0. The
  /// first exception stops every open loop, and each throws it.
  [[gnu::noinline]] void run(std::size_t count, std::size_t workers, job body) {
    std::unique_lock lock(mutex_);
    loop own{body, count, workers, ++loops_started_, newest_};
    newest_ = &own;
    announce(lock);
    work(own, 0, 0);
    lock.lock();
    while (own.helpers > 0) {
      if (help(lock, own.number) || wait(lock, patience)) continue;
      lock.unlock();
      attempt(on_waiting_);
      lock.lock();
    }
    loop** link = &newest_;
    while (*link != &own) link = &(*link)->older;
    *link = own.older;
    if (!has_failed_) return;
    has_failed_ = newest_ != nullptr;
    std::rethrow_exception(failure_);
  }

  /// For a long job, which need not go on once another has failed.
  void rethrow_any_failure() const {
    if (has_failed_) std::rethrow_exception(failure_);
  }

  /// What all threads but the first do, until that calls `dismiss`.
  [[gnu::noinline]] void serve() {
    std::unique_lock lock(mutex_);
    while (!is_closed_) help(lock, 0) || wait(lock, std::chrono::hours(1));
    ++dismissed_;
    announce(lock);
  }

  /// Returns when so many have left `serve`, so that the region's barrier need not wait for them.
  [[gnu::noinline]] void dismiss(std::size_t threads) {
    std::unique_lock lock(mutex_);
    is_closed_ = true;
    announce(lock);
    for (lock.lock(); dismissed_ < threads;) wait(lock, patience);
  }

private:
  using clock = std::chrono::steady_clock;
  using locked = std::unique_lock<std::mutex>;

  /// A few times what it takes to wake a thread.
  static constexpr std::chrono::microseconds longest_spin{100};
  static constexpr std::chrono::milliseconds patience{20};

  struct loop {
    job body;
    std::size_t count;
    std::size_t most_workers;
    std::size_t number;
    loop* older;
    std::atomic<std::size_t> next = 1;
    std::size_t workers = 1; // that have ever joined
    std::size_t helpers = 0; // that are in it now, beside its owner
  };

  void work(loop& open, std::size_t first, std::size_t worker) noexcept {
    attempt([&] {
      for (std::size_t i = first; i < open.count && !has_failed_; i = open.next++)
        open.body(i, worker);
    });
  }

  void attempt(function_ref<void()> step) noexcept {
    try {
      step();
    } catch (...) {
      const locked lock(mutex_);
      if (!has_failed_) failure_ = std::current_exception();
      has_failed_ = true;
    }
  }

  /// Joins a loop that started after number `since`, if any has jobs left. An earlier one could
  /// keep this thread from its own for long.
  bool help(locked& lock, std::size_t since) {
    loop* open = newest_;
    while (open != nullptr && (open->next >= open->count || open->workers == open->most_workers))
      open = open->older;
    if (open == nullptr || open->number <= since) return false;
    const std::size_t worker = open->workers++;
    ++open->helpers;
    lock.unlock();
    work(*open, open->next++, worker);
    lock.lock();
    --open->helpers;
    announce(lock);
    lock.lock();
    return true;
  }

  /// Unlocks, and wakes all who wait.
  void announce(locked& lock) {
    ++changes_;
    lock.unlock();
    changed_.notify_all();
  }

  /// Returns whether anything changed in that time.
  bool wait(locked& lock, clock::duration most) {
    const auto has_changed = [this, seen = changes_.load()] { return changes_ != seen; };
    lock.unlock();
    const clock::time_point start = clock::now();
    while (!has_changed() && clock::now() < start + longest_spin) {
    }
    lock.lock();
    return changed_.wait_until(lock, start + most, has_changed);
  }

  function_ref<void()> on_waiting_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<std::size_t> changes_ = 0;
  loop* newest_ = nullptr;
  std::size_t loops_started_ = 0;
  std::size_t dismissed_ = 0;
  bool is_closed_ = false;
  std::atomic<bool> has_failed_ = false;
  std::exception_ptr failure_;
};

} // namespace apsp::detail
