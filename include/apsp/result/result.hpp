#pragma once

#include <apsp/core/function_ref.hpp>
#include <apsp/core/semiring.hpp>
#include <apsp/result/pair_table.hpp>

#include <algorithm>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace apsp {

/// The predecessor of a source itself, and of a vertex that it cannot reach.
inline constexpr std::int32_t no_predecessor = -1;

/// Everything about one source, indexed by target. The spans last until the callback returns.
template <weight_type T>
struct row {
  std::size_t source;
  std::span<const T> distances;
  std::span<const std::int32_t> predecessors; ///< empty unless paths were asked for
};

/// How a result was computed.
struct run_info {
  std::string_view method;
  apsp::isa isa;
  /// The threads at the method's disposal; a small graph leaves some asleep.
  std::size_t threads;
};

namespace detail {

/// What a full result takes.
template <weight_type T>
double result_bytes(std::size_t vertices, bool paths) {
  const auto n = static_cast<double>(vertices);
  return n * n * static_cast<double>(sizeof(T) + (paths ? sizeof(std::int32_t) : 0));
}

template <weight_type T>
struct solution {
  pair_table<T> distances;
  std::string_view method;
  std::unique_ptr<pair_table<std::int32_t>> predecessors = nullptr;
};

} // namespace detail

/// The distances between all pairs of vertices, and their paths if those were asked for.
/// It can be moved but not copied, and any number of threads may read it at once.
template <weight_type T, semiring<T> S = shortest_path>
class result {
public:
  using value_type = T;

  /// The solution is made in place: moving it would show on the smallest graphs.
  result(detail::function_ref<detail::solution<T>()> find, isa set, std::size_t threads)
      : found_(find()), isa_(set), threads_(threads) {}

  [[nodiscard]] std::size_t vertices() const noexcept { return found_.distances.vertices(); }
  [[nodiscard]] run_info info() const noexcept { return {found_.method, isa_, threads_}; }
  [[nodiscard]] bool has_paths() const noexcept { return found_.predecessors != nullptr; }

  /// `infinity<T>` if there is no path; under another semiring, its `none`.
  [[nodiscard]] T distance(std::size_t from, std::size_t to) const {
    check_pair(from, to);
    return found_.distances(from, to);
  }

  [[nodiscard]] bool reachable(std::size_t from, std::size_t to) const {
    return distance(from, to) != S::template none<T>;
  }

  /// The vertex before `to` on the path from `from`, or `no_predecessor`.
  [[nodiscard]] std::int32_t predecessor(std::size_t from, std::size_t to) const {
    check_pair(from, to);
    return predecessors()(from, to);
  }

  /// The vertices in order, both ends included; empty if there is no path.
  [[nodiscard]] std::vector<std::size_t> path(std::size_t from, std::size_t to) const {
    const detail::pair_table<std::int32_t>& before = predecessors();
    if (!reachable(from, to)) return {};
    std::vector<std::size_t> route{to};
    while (route.back() != from)
      route.push_back(static_cast<std::size_t>(before(from, route.back())));
    std::reverse(route.begin(), route.end());
    return route;
  }

  /// Visits each source once, in the order that is fastest to read. Far quicker than `distance`
  /// pair by pair.
  template <std::invocable<const row<T>&> Visit>
  void for_each_row(const Visit& visit) const {
    constexpr std::size_t lanes = detail::panel_lanes<T>;
    const std::size_t n = vertices();
    const detail::scratch_matrix<T> distances(lanes, n);
    const detail::scratch_matrix<std::int32_t> before(lanes, has_paths() ? n : 0);
    for (std::size_t b = 0; b < detail::ceil_div(n, lanes); ++b) {
      const index_range batch = detail::nth_piece(b, lanes, n);
      found_.distances.read_rows(isa_, batch, distances.view().slice_rows({0, batch.size()}));
      if (has_paths())
        predecessors().read_rows(isa_, batch, before.view().slice_rows({0, batch.size()}));
      for (std::size_t i = 0; i < batch.size(); ++i) {
        visit(row<T>{found_.distances.order.vertex_at(batch.first + i),
                     {distances.view().row(i), n},
                     {before.view().row(i), before.view().cols()}});
      }
    }
  }

  /// Copies the distances into the caller's n x n matrix, a row for each source.
  void copy_to(matrix_view<T> matrix) const { copy_rows(&row<T>::distances, matrix); }

  void copy_predecessors_to(matrix_view<std::int32_t> matrix) const {
    static_cast<void>(predecessors());
    copy_rows(&row<T>::predecessors, matrix);
  }

private:
  friend detail::solution<T>& solution_of(result& r) noexcept { return r.found_; }

  void check_pair(std::size_t from, std::size_t to) const {
    detail::check_vertex(from, vertices());
    detail::check_vertex(to, vertices());
  }

  [[nodiscard]] const detail::pair_table<std::int32_t>& predecessors() const {
    if (!found_.predecessors)
      throw invalid_input("this result has no paths: solve with {.paths = true}");
    return *found_.predecessors;
  }

  template <class Cell>
  void copy_rows(std::span<const Cell> row<T>::*part, matrix_view<Cell> matrix) const {
    const std::size_t n = vertices();
    if (matrix.rows() != n || matrix.cols() != n) {
      throw invalid_input(detail::message("the result is ", n, " x ", n,
                                          ", but the matrix to copy it to is ", matrix.rows(),
                                          " x ", matrix.cols()));
    }
    for_each_row([&](const row<T>& r) {
      detail::copy({(r.*part).data(), 1, n}, matrix.slice_rows({r.source, r.source + 1}));
    });
  }

  detail::solution<T> found_;
  isa isa_;
  std::size_t threads_;
};

} // namespace apsp
