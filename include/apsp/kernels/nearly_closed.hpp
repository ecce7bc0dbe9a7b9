#pragma once

// Matrices that are their own answer in all but a few cells. A path of two or more edges weighs at
// least its source's lightest edge out plus its target's lightest edge in, so a cell that is no
// more than that is final. The others are *doubtful*.
//
// A shortest path to a doubtful cell has a last vertex whose cell is final. One min-plus dot
// product covers the edge from there, and a search among the row's doubtful cells covers the rest.

#include <apsp/graph/dijkstra.hpp>
#include <apsp/graph/sampling.hpp>
#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/schedule/cost_model.hpp>
#include <apsp/simd/extremes.hpp>
#include <apsp/simd/sweep.hpp>
#include <apsp/simd/transpose.hpp>

namespace apsp::detail {

template <weight_type T>
struct dot_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const T* a, const T* b, std::size_t n, T* least) {
    using L = lanes<shortest_path, T, Bytes>;
    typename L::type best, x, y;
    L::clear(best);
    for (std::size_t next = 0; next < n; next += L::count) {
      const std::size_t k = std::min(next, n - L::count); // the last vector overlaps
      load(x, a + k);
      load(y, b + k);
      L::relax(best, x, y);
    }
    *least = __builtin_bit_cast(T, fold<fold_by::min>(best));
  }
};

template <weight_type T>
class nearly_closed {
public:
  /// Turns the weights into distances and returns true, unless that would take over `time`. They
  /// are then as they were.
  [[gnu::cold]] static bool close(team& threads, matrix_view<T> weights, double time) {
    if (weights.rows() < cost_model::least_for_speedups) return false;
    nearly_closed work(threads, weights);
    fill_diagonal(weights, infinity<T>);
    const bool pays = work.sampled_time() < time && work.list_doubtful_cells(time);
    fill_diagonal(weights, 0);
    if (pays) work.lower_doubtful_cells();
    return pays;
  }

private:
  static constexpr std::size_t rows_per_job = 64;

  nearly_closed(team& threads, matrix_view<T> weights)
      : threads_(threads), weights_(weights), n_(weights.rows()) {}

  /// For a row with so many doubtful cells.
  [[nodiscard]] double time_of(double cells) const {
    return cells *
           (real(n_ * sizeof(T)) * cost_model::streamed_byte +
            cells * cost_model::scalar_step / 4) /
           real(threads_.size());
  }

  [[nodiscard]] static bool is_doubtful(T cell, T out, T in) {
    return cell > extended<shortest_path>(out, in);
  }

  [[nodiscard]] word_extremes<weight_bits<T>> extremes_of_row(std::size_t u) const {
    return extremes_of(threads_.isa(), weights_.row(u), n_);
  }

  /// From where a few rows and columns cross.
  [[nodiscard]] double sampled_time() const {
    constexpr std::size_t samples = 12;
    double doubtful = 0;
    std::array<T, samples> out{};
    for (std::size_t i = 0; i < samples; ++i)
      out[i] = std::bit_cast<T>(extremes_of_row(scattered_vertex(i, n_)).least);
    for (std::size_t j = 0; j < samples; ++j) {
      const vertex v = scattered_vertex(samples + j, n_);
      T in = infinity<T>;
      for (std::size_t u = 0; u < n_; ++u) in = std::min(in, weights_.row(u)[v]);
      for (std::size_t i = 0; i < samples; ++i)
        doubtful += is_doubtful(weights_.row(scattered_vertex(i, n_))[v], out[i], in) ? 1 : 0;
    }
    // One row or column that is all doubtful says nothing of the others.
    return real(n_) * time_of(real(n_) * std::max(doubtful - samples, 0.0) / (samples * samples));
  }

  /// Gives up once they would take over `time`.
  bool list_doubtful_cells(double time) {
    std::vector<T> heaviest(n_), by_worker(threads_.size() * n_, infinity<T>);
    const matrix_view<T> lightest_in(by_worker.data(), threads_.size(), n_);
    const auto lower = [&](std::size_t worker, const T* row) {
      const T zero = 0;
      sweep<shortest_path, T>(threads_.isa(), {lightest_in.row(worker), 1, n_}, {&zero, 1, 1},
                              {row, 1, n_});
    };
    lightest_out_.resize(n_);
    threads_.for_each(n_, [&](std::size_t u, std::size_t worker) {
      const auto bits = extremes_of_row(u);
      lightest_out_[u] = std::bit_cast<T>(bits.least);
      heaviest[u] = std::bit_cast<T>(bits.most_finite);
      if (count_of(threads_.isa(), weights_.row(u), n_, infinity<T>) > 1) heaviest[u] = infinity<T>;
      lower(worker, weights_.row(u));
    });
    for (std::size_t worker = 1; worker < threads_.size(); ++worker)
      lower(0, lightest_in.row(worker));
    const T* const in = lightest_in.row(0);
    const T lightest = *std::min_element(in, in + n_);

    cells_.resize(n_);
    std::atomic<std::size_t> needed = 0;
    threads_.for_each_piece(n_, rows_per_job, [&](index_range rows) {
      for (std::size_t u = rows.first; u < rows.last && real(needed.load()) < time; ++u) {
        const T* const row = weights_.row(u);
        const T out = lightest_out_[u];
        if (!is_doubtful(heaviest[u], out, lightest)) continue;
        for (vertex v = 0; v < n_; ++v) {
          if (is_doubtful(row[v], out, in[v]) && v != u) cells_[u].push_back({v, row[v]});
        }
        needed += static_cast<std::size_t>(time_of(real(cells_[u].size())));
      }
      threads_.advance(0);
    });
    return real(needed.load()) < time;
  }

  /// The matrix is written only once all have read it.
  void lower_doubtful_cells() {
    constexpr std::size_t width = 2 * cache_line / sizeof(T);
    threads_.for_each_piece(n_, width, [&](index_range cols) { take_dot_products(cols); });
    threads_.for_each_piece(n_, rows_per_job, [&](index_range rows) {
      for (std::size_t u = rows.first; u < rows.last; ++u) search(u);
    });
    for (std::size_t u = 0; u < n_; ++u) {
      for (const auto [v, distance] : cells_[u]) weights_.row(u)[v] = distance;
    }
  }

  void take_dot_products(index_range cols) {
    scratch_matrix<T> columns;
    for (std::size_t u = 0; u < n_; ++u) {
      auto cell = std::ranges::lower_bound(cells_[u], cols.first, {}, &arc<T>::other);
      for (; cell != cells_[u].end() && cell->other < cols.last; ++cell) {
        if (columns.view().rows() == 0) {
          columns = {cols.size(), n_};
          transpose(threads_.isa(), weights_.slice_cols(cols), columns.view());
        }
        dispatch<dot_routine<T>>(threads_.isa(), weights_.row(u),
                                 columns.view().row(cell->other - cols.first), n_, &cell->weight);
        threads_.poll(n_ / 16);
      }
    }
  }

  /// The dot products have covered the ways on from every cell that they did not lower.
  void search(std::size_t u) {
    std::vector<arc<T>>& cells = cells_[u];
    std::vector<T> labels;
    T farthest = 0;
    for (const auto [v, distance] : cells) {
      labels.push_back(weights_.row(u)[v]);
      farthest = std::max(farthest, distance);
    }
    dijkstra<T, by_bits> queue;
    queue.labels = labels.data();
    for (vertex i = 0; i < cells.size(); ++i) queue.offer(i, cells[i].weight);
    queue.run(infinity<T>, [&](vertex i, T distance) {
      const vertex k = cells[i].other;
      cells[i].weight = distance;
      if (extended<shortest_path>(distance, lightest_out_[k]) >= farthest) return true;
      for (vertex j = 0; j < cells.size(); ++j)
        queue.offer(j, extended<shortest_path>(distance, weights_.row(k)[cells[j].other]));
      threads_.poll(cells.size());
      return true;
    });
  }

  team& threads_;
  matrix_view<T> weights_;
  std::size_t n_;
  std::vector<T> lightest_out_;
  std::vector<std::vector<arc<T>>> cells_; // the doubtful ones of each row, in order
};

} // namespace apsp::detail
