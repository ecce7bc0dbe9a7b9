#pragma once

// Rows for a callback that wants them in order, on the calling thread. They are solved a chunk at a
// time, on all threads and in the method's own order, and then handed over.

#include <apsp/pipe/pipe.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace apsp::detail {

/// How a memory budget is shared between the method, the threads' panels and the chunk of rows.
template <weight_type T>
class stream_budget {
public:
  stream_budget(const problem<T>& input, double bytes)
      : bytes_(bytes), n_(real(input.vertices())), cell_bytes_(cell_bytes<T>(input.settings())),
        // An engine's own scratch, or else a band of rows, is at most another panel.
        worker_bytes_(std::max(1.0, n_) * (real(panel_lanes<T>) * cell_bytes_ + panel_row_bytes)) {
    // A budget that holds the whole result is never refused.
    if (const double least = std::min(2 * least_share(), n_ * n_ * cell_bytes_); bytes < least) {
      throw out_of_memory(message("solving by rows needs at least ", describe_bytes(least),
                                  " for this graph, but the budget is ", describe_bytes(bytes)),
                          out_of_memory::cause::budget);
    }
  }

  [[nodiscard]] workload bounded(workload work) const {
    work.engine_bytes = bytes_ / 2;
    work.matrix_bytes = bytes_ < 2 * least_share() ? bytes_ : bytes_ - least_share();
    return work;
  }

  /// What is left for the threads and for rows that wait.
  [[nodiscard]] double left(const prepared<T>& ready) const {
    return ready.is_dense() ? bytes_ - n_ * n_ * sizeof(T) : bytes_ / 2;
  }

  [[nodiscard]] std::size_t workers(const prepared<T>& ready, std::size_t threads) const {
    return static_cast<std::size_t>(
        std::clamp(left(ready) / 2 / worker_bytes_, 1.0, real(threads)));
  }

  /// Beyond a few panels for each worker, a larger chunk only costs page faults.
  [[nodiscard]] std::size_t chunk_rows(const prepared<T>& ready, std::size_t workers) const {
    const double free_bytes = left(ready) - real(workers) * worker_bytes_;
    const double row_bytes = std::max(1.0, n_) * cell_bytes_;
    const std::size_t round = workers * panel_lanes<T>;
    const auto rows =
        static_cast<std::size_t>(std::clamp(free_bytes / row_bytes, 1.0, real(4 * round)));
    return rows > round ? rows - rows % round : rows;
  }

private:
  /// One worker and one row.
  [[nodiscard]] double least_share() const { return worker_bytes_ + n_ * cell_bytes_; }

  double bytes_;
  double n_;
  double cell_bytes_;
  double worker_bytes_;
};

/// What becomes of streamed rows: each goes to `on_worker` on any thread, and then to `in_order`.
template <weight_type T>
struct row_visitors {
  std::optional<row_visitor<T>> on_worker = {};
  std::optional<row_visitor<T>> in_order = {};
};

/// Streams the rows of `sources`, at most `chunk_rows` at a time, as `share` of the progress.
template <weight_type T>
void stream_rows(const problem<T>& input, pipe<T>& rows, std::span<const std::size_t> sources,
                 std::size_t chunk_rows, const row_visitors<T>& visitors) {
  team& threads = input.threads();
  const double share = threads.remaining();
  if (!visitors.in_order) return rows.run(sources, {.visit = visitors.on_worker}, share);
  chunk_rows = std::min(chunk_rows, sources.size());
  scratch_block<T> memory;
  const row_block<T> cells = memory.sized(input, chunk_rows, rows.columns());
  for (std::size_t first = 0; first < sources.size(); first += chunk_rows) {
    const auto chunk = sources.subspan(first, std::min(chunk_rows, sources.size() - first));
    const auto hand_over = [&](row_visitor<T> visit, std::size_t i) {
      visit(cells.one(i).as_row(chunk[i]), first + i);
    };
    threads.in_region([&] {
      rows.run(chunk, {cells}, share * real(chunk.size()) / real(sources.size()));
      threads.for_each(
          visitors.on_worker ? chunk.size() : 0,
          [&](std::size_t i, std::size_t /*worker*/) { hand_over(*visitors.on_worker, i); });
    });
    for (std::size_t i = 0; i < chunk.size(); ++i) hand_over(*visitors.in_order, i);
  }
}

} // namespace apsp::detail
