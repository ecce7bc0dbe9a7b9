#pragma once

#include <apsp/core/memory.hpp>
#include <apsp/core/semiring.hpp>
#include <apsp/matrix/matrix_view.hpp>
#include <apsp/pipe/row.hpp>

#include <algorithm>
#include <vector>

namespace apsp {
namespace detail {

/// A result, for those who write it.
template <weight_type T>
struct result_cells : row_block<T> {
  T* lightest; // of 0 and all weights that have gone into them, which bounds their rounding
  bool* has_marks;
  std::vector<std::size_t>* zones;
  bool* is_undirected;
};

inline void check_same_graph(std::size_t graph_vertices, std::size_t result_vertices) {
  if (graph_vertices != result_vertices) {
    throw invalid_input(message("the result has ", result_vertices, " vertices, but the graph has ",
                                graph_vertices));
  }
}

} // namespace detail

/// The distances between all pairs of vertices, and their paths if those were asked for.
/// It can be moved but not copied, and any number of threads may read it at once.
template <weight_type T, semiring<T> S = shortest_path>
class result {
public:
  using value_type = T;

  template <std::invocable<const detail::result_cells<T>&> Fill>
  result(std::size_t n, bool paths, std::size_t sums, const Fill& fill)
      : n_(n), sum_count_(sums), distances_(n * n),
        predecessors_(paths ? detail::buffer<std::int32_t>(n * n) : detail::buffer<std::int32_t>()),
        sums_(sums > 0 ? detail::buffer<double>(sums * n * n) : detail::buffer<double>()),
        info_(fill(cells_of(*this))) {}

  [[nodiscard]] std::size_t vertices() const noexcept { return n_; }
  [[nodiscard]] run_info info() const noexcept { return info_; }
  [[nodiscard]] bool has_paths() const noexcept { return predecessors_.data() != nullptr; }

  /// The result's own matrix, contiguous and with a row for each source. The view survives a move
  /// of the result, and shows what `update_edge` changes.
  [[nodiscard]] matrix_view<const T> distances() const noexcept {
    return {distances_.data(), n_, n_};
  }

  /// Likewise. Throws `invalid_input` unless paths were asked for.
  [[nodiscard]] matrix_view<const std::int32_t> predecessors() const {
    if (!has_paths()) throw invalid_input("this result has no paths: solve with {.paths = true}");
    return {predecessors_.data(), n_, n_};
  }

  /// Likewise, for list `k` of `options::along`: infinite where there is no path, and NaN where
  /// the distance is marked.
  [[nodiscard]] matrix_view<const double> sums(std::size_t k = 0) const {
    if (k >= sum_count_) {
      throw invalid_input(detail::message("there is no sum number ", k, ": this result has ",
                                          sum_count_, ", one for each list in options::along"));
    }
    return cells().sum(k);
  }

  /// Whether negative cycles were found, and marked.
  [[nodiscard]] bool has_marks() const noexcept { return has_marks_; }

  /// `infinity<T>` if there is no path; under another semiring, its `none`.
  [[nodiscard]] T distance(std::size_t from, std::size_t to) const {
    check_pair(from, to);
    return distances()(from, to);
  }

  [[nodiscard]] bool reachable(std::size_t from, std::size_t to) const {
    return distance(from, to) != S::template none<T>;
  }

  /// The vertex before `to` on the path from `from`, or `no_predecessor`.
  [[nodiscard]] std::int32_t predecessor(std::size_t from, std::size_t to) const {
    check_pair(from, to);
    return predecessors()(from, to);
  }

  /// The vertices in order, both ends included; empty if there is no path, or no shortest.
  [[nodiscard]] std::vector<std::size_t> path(std::size_t from, std::size_t to) const {
    const matrix_view<const std::int32_t> before = predecessors();
    if (!reachable(from, to) || (has_marks_ && distance(from, to) == minus_infinity<T>)) return {};
    std::vector<std::size_t> route{to};
    while (route.back() != from)
      route.push_back(static_cast<std::size_t>(before(from, route.back())));
    std::reverse(route.begin(), route.end());
    return route;
  }

  template <std::invocable<const row<T>&> Visit>
  void for_each_row(const Visit& visit) const {
    for (std::size_t u = 0; u < n_; ++u) visit(row_of(*this, u));
  }

  /// Copies the distances into the caller's n x n matrix, a row for each source.
  void copy_to(matrix_view<T> matrix) const { copy_cells(distances(), matrix); }

  void copy_predecessors_to(matrix_view<std::int32_t> matrix) const {
    copy_cells(predecessors(), matrix);
  }

private:
  [[nodiscard]] detail::row_block<T> cells() const noexcept {
    const std::size_t path_rows = has_paths() ? n_ : 0;
    return {{{distances_.data(), n_, n_},
             {predecessors_.data(), path_rows, path_rows},
             {sums_.data(), sum_count_ * n_, sum_count_ > 0 ? n_ : 0}}};
  }

  friend detail::result_cells<T> cells_of(result& r) noexcept {
    return {r.cells(), &r.lightest_, &r.has_marks_, &r.zones_, &r.is_undirected_};
  }

  /// `settings`, but taking the graph as it was taken for this result.
  friend options as_solved(const result& r, options settings) {
    if (r.has_marks_) settings.negative_cycles = on_negative_cycle::mark;
    settings.zones = r.zones_;
    settings.undirected = r.is_undirected_;
    return settings;
  }

  friend row<T> row_of(const result& r, std::size_t source) noexcept {
    return r.cells().one(source).as_row(source);
  }

  void check_pair(std::size_t from, std::size_t to) const {
    detail::check_vertex(from, n_);
    detail::check_vertex(to, n_);
  }

  template <class Cell>
  void copy_cells(matrix_view<const Cell> own, matrix_view<Cell> matrix) const {
    if (matrix.rows() != n_ || matrix.cols() != n_) {
      throw invalid_input(detail::message("the result is ", n_, " x ", n_,
                                          ", but the matrix to copy it to is ", matrix.rows(),
                                          " x ", matrix.cols()));
    }
    detail::copy(own, matrix);
  }

  std::size_t n_;
  std::size_t sum_count_;
  detail::buffer<T> distances_;
  detail::buffer<std::int32_t> predecessors_;
  detail::buffer<double> sums_;
  T lightest_ = 0;
  bool has_marks_ = false;
  bool is_undirected_ = false;
  std::vector<std::size_t> zones_;
  run_info info_;
};

} // namespace apsp
