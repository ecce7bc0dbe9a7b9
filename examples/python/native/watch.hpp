#pragma once

// Work runs on the thread that called, without the GIL. That thread takes it back now and then, to
// handle signals and report progress, so Python is never entered from another.

#include "arrays.hpp"

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>

namespace apsp::python {

class watch {
public:
  /// The same, but reporting to this.
  [[nodiscard]] options over(options settings) {
    settings.progress = [this](double done) { return note(done); };
    return settings;
  }

  /// From any thread. Returns whether to go on.
  bool note(double done) {
    if (std::this_thread::get_id() == caller_ && !is_stopped_ && clock::now() >= next_report_) {
      with_gil([&] {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        report(done);
      });
      released_ = PyEval_SaveThread();
      next_report_ = clock::now() + between_reports;
    }
    return !is_stopped_;
  }

  /// `progress` may be None.
  void run(nb::handle progress, const std::function<void()>& work) {
    progress_ = progress;
    caller_ = std::this_thread::get_id();
    next_report_ = clock::now() + between_reports;
    is_stopped_ = false;
    std::exception_ptr own_fault;
    released_ = PyEval_SaveThread();
    try {
      work();
    } catch (...) {
      own_fault = std::current_exception();
    }
    with_gil([&] {
      if (!own_fault && !fault_) report(1);
    });
    if (fault_ || own_fault) std::rethrow_exception(fault_ ? std::exchange(fault_, {}) : own_fault);
  }

private:
  using clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds between_reports{50};

  void report(double done) const {
    if (!progress_.is_none() && progress_(done).is(nb::bool_(false))) throw cancelled();
  }

  /// Takes the GIL, and keeps what `step` throws. A daemon thread that asks for the GIL while
  /// Python exits is ended by unwinding its stack, which neither OpenMP nor nanobind survives; so
  /// it stops here instead, until the process is gone.
  void with_gil(const std::function<void()>& step) {
    struct stop_unwinding {
      bool is_armed = true;
      ~stop_unwinding() {
        while (is_armed) std::this_thread::sleep_for(std::chrono::hours(1));
      }
    } guard;
    PyEval_RestoreThread(released_);
    try {
      step();
    } catch (const std::exception&) {
      fault_ = std::current_exception();
      is_stopped_ = true;
    }
    guard.is_armed = false;
  }

  nb::handle progress_;
  std::thread::id caller_;
  PyThreadState* released_ = nullptr;
  clock::time_point next_report_;
  std::atomic<bool> is_stopped_ = false;
  std::exception_ptr fault_;
};

} // namespace apsp::python
