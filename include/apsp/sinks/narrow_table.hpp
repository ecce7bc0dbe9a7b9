#pragma once

// Weights are often given 64 bits because a path of n heavy edges might need them, although no
// shortest path does. So a table is first tried in 32, which halves its time and its memory. That
// is exact or else an overflow, after which the wide solver takes over.

#include <apsp/sinks/row_session.hpp>

#include <atomic>
#include <functional>
#include <memory>
#include <vector>

namespace apsp::detail {

template <class T>
concept wide_integer = std::integral<T> && sizeof(T) == 8;

/// `Solver` is a `row_solver` of 32 bits.
template <weight_type T, class Solver>
class narrow_table {
public:
  using maker = std::function<Solver*(const graph<std::int32_t>&, options)>;

  narrow_table(row_session<T>& wide, maker make) : wide_(wide), make_(std::move(make)) {}

  /// Returns how many of the `sources`, the first, it has handed over.
  std::size_t stream(const std::vector<std::size_t>& sources,
                     const std::vector<std::size_t>& targets, const row_visitors<T>& visitors) {
    if (!suits(targets.size())) return 0;
    wide_.restart();
    const auto busy = wide_.occupy();
    if (!solver_) start();
    std::size_t done = 0;
    std::atomic<bool> is_visiting = false; // an overflow is then the visitor's own
    const auto hand_over = [&](const row<std::int32_t>& r,
                               const std::optional<row_visitor<T>>& visit) {
      is_visiting = true;
      std::vector<T> cells(visit ? targets.size() : 0);
      for (std::size_t j = 0; j < cells.size(); ++j)
        cells[j] = r.distances[j] == infinity<std::int32_t> ? infinity<T> : r.distances[j];
      if (visit) (*visit)({r.source, cells, {}});
    };
    try {
      solver_->parallel_for_each_row(
          sources, targets, [&](const row<std::int32_t>& r) { hand_over(r, visitors.on_worker); },
          [&](const row<std::int32_t>& r) {
            hand_over(r, visitors.in_order);
            is_visiting = false;
            ++done;
          });
      wide_.method = solver_->info().method;
    } catch (const overflow&) {
      if (is_visiting) throw;
      wide_.head_start = reported_;
      make_ = nullptr;
      solver_.reset();
      weights_ = {};
    }
    return done;
  }

private:
  [[nodiscard]] bool suits(std::size_t targets) const {
    constexpr std::size_t most_edges_to_copy = 64; // a vertex
    const problem<T>& input = wide_.input;
    const weight_summary<T>& weights = input.weights();
    return make_ && !wide_.is_prepared() && 4 * targets <= input.vertices() &&
           !finisher<T, shortest_path>::needs_whole_panels(input) && input.cut() == nullptr &&
           weights.lightest >= 0 && weights.heaviest < infinity<std::int32_t> &&
           weights.edges <= most_edges_to_copy * input.vertices();
  }

  void start() {
    weights_ = graph<std::int32_t>(wide_.input.vertices());
    weights_.reserve(wide_.input.weights().edges);
    wide_.input.for_each_edge({0, weights_.vertices()},
                              [this](vertex u, vertex v, T w) { weights_.add_edge(u, v, w); });
    options settings = wide_.settings();
    if (settings.progress)
      settings.progress = [this](double done) {
        return wide_.settings().progress(reported_ = done);
      };
    solver_.reset(make_(weights_, std::move(settings)));
  }

  row_session<T>& wide_;
  maker make_; // empty if there is no such method, or once it has failed
  graph<std::int32_t> weights_;
  std::unique_ptr<Solver> solver_;
  double reported_ = 0;
};

} // namespace apsp::detail
