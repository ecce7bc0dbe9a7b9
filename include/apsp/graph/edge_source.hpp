#pragma once

#include <apsp/core/memory.hpp>
#include <apsp/graph/graph.hpp>
#include <apsp/matrix/matrix_view.hpp>

#include <algorithm>
#include <functional>

namespace apsp {
namespace detail {

/// The caller's edges in any form, borrowed. Nothing past the entry knows which it was.
template <weight_type T>
class edge_source {
public:
  using value_type = T;

  /// Writes the n weights of one row. Many threads call it at once.
  using row_reader = std::function<void(std::size_t row, T* weights)>;

  explicit edge_source(const graph<T>& g) noexcept
      : vertices_(g.vertices()), list_(g.edges()), sorted_(g.sorted_) {}

  explicit edge_source(matrix_view<const T> matrix) : vertices_(matrix.rows()), matrix_(matrix) {
    check_vertex_count(vertices_);
    if (matrix.rows() != matrix.cols()) {
      throw invalid_input(
          message("a matrix of weights must be square, not ", matrix.rows(), " x ", matrix.cols()));
    }
    if (matrix.data() == nullptr && vertices_ > 0) throw invalid_input("the matrix view is null");
  }

  /// A dense matrix that is never in memory as a whole.
  edge_source(std::size_t vertices, const row_reader& read) : vertices_(vertices), read_(&read) {
    check_vertex_count(vertices);
  }

  [[nodiscard]] std::size_t vertices() const noexcept { return vertices_; }
  [[nodiscard]] std::span<const edge<T>> list() const noexcept { return list_; }

  /// Empty unless the weights are a matrix in memory.
  [[nodiscard]] const matrix_view<const T>& matrix() const noexcept { return matrix_; }

  /// Whether the weights come as contiguous rows, and so can be read in vectors.
  [[nodiscard]] bool has_rows() const noexcept { return is_dense() && matrix_.col_stride() == 1; }

  /// Visits the rows of `sources`, a band at a time, if it `has_rows`.
  template <std::invocable<index_range, matrix_view<const T>> Visit>
  void for_each_band(index_range sources, const Visit& visit) const {
    const std::size_t height = read_ == nullptr ? sources.size() : 1;
    buffer<T> fetched;
    for (std::size_t u = sources.first; u < sources.last; u += height)
      visit({u, u + height}, {fetch_row(u, fetched), height, vertices_, matrix_.row_stride()});
  }

  /// A part of the list, which is then read without any search.
  [[nodiscard]] edge_source sublist(index_range indices) const noexcept {
    edge_source part = *this;
    part.list_ = list_.subspan(indices.first, indices.size());
    part.sorted_ = false;
    return part;
  }

  /// How many weights a full pass reads.
  [[nodiscard]] std::size_t stored() const noexcept {
    return is_dense() ? vertices_ * vertices_ : list_.size();
  }

  /// Whether the edges of some sources can be visited without a pass over all.
  [[nodiscard]] bool is_sorted() const noexcept { return sorted_; }

  /// Visits the edges that leave `sources`, self-loops and bad weights included.
  template <std::invocable<vertex, vertex, T> Visit>
  [[gnu::always_inline]] void for_each(index_range sources, const Visit& visit) const {
    buffer<T> fetched;
    for (std::size_t u = sources.first; is_dense() && u < sources.last; ++u) {
      const T* row = fetch_row(u, fetched);
      const std::ptrdiff_t step = matrix_.col_stride();
      for (vertex v = 0, n = static_cast<vertex>(vertices_); v < n; ++v) {
        if (const T w = row[step * v]; w != infinity<T>) visit(static_cast<vertex>(u), v, w);
      }
    }
    for (const edge<T>& e : candidates(sources)) {
      if (e.from - sources.first < sources.size() && e.weight != infinity<T>)
        visit(e.from, e.to, e.weight);
    }
  }

  template <std::invocable<vertex, vertex, T> Visit>
  void for_each(const Visit& visit) const {
    for_each({0, vertices_}, visit);
  }

private:
  [[nodiscard]] bool is_dense() const noexcept { return matrix_.rows() > 0 || read_ != nullptr; }

  const T* fetch_row(std::size_t u, buffer<T>& scratch) const {
    return read_ == nullptr ? matrix_.row(u) : read_row(u, scratch);
  }

  [[gnu::noinline]] const T* read_row(std::size_t u, buffer<T>& scratch) const {
    if (scratch.data() == nullptr) scratch = buffer<T>(vertices_);
    (*read_)(u, scratch.data());
    return scratch.data();
  }

  [[nodiscard, gnu::noinline]] std::span<const edge<T>> candidates(index_range sources) const {
    if (!sorted_ || sources.size() == vertices_) return list_;
    const auto before = [](const edge<T>& e, std::size_t u) { return e.from < u; };
    return {std::lower_bound(list_.begin(), list_.end(), sources.first, before),
            std::lower_bound(list_.begin(), list_.end(), sources.last, before)};
  }

  std::size_t vertices_;
  std::span<const edge<T>> list_;
  matrix_view<const T> matrix_;
  const row_reader* read_ = nullptr;
  bool sorted_ = true;
};

template <class G>
using weight_of = typename G::value_type;

} // namespace detail

/// A `graph`, or a `matrix_view` of a square matrix of weights with `infinity` for "no edge".
template <class G>
concept graph_input = requires(const G& g) {
  detail::edge_source<detail::weight_of<G>>(g);
};

} // namespace apsp
