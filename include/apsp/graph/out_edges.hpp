#pragma once

#include <apsp/graph/edge_source.hpp>

#include <vector>

namespace apsp::detail {

/// The caller's edges vertex by vertex, with their own weights. They are copied only if they are
/// not stored that way, and are no dense matrix.
template <weight_type T>
class out_edges {
public:
  /// `edge_count` need only be roughly right.
  [[gnu::noinline]] out_edges(const edge_source<T>& edges, std::size_t edge_count) : edges_(edges) {
    constexpr std::size_t cells_per_sparse_edge = 32;
    const bool sparse_columns =
        edges.has_columns() && edge_count * cells_per_sparse_edge < edges.stored();
    if (edges.is_sorted() && edges.sorted_list().empty() && !sparse_columns) return;

    list_ = edges.sorted_list().data();
    starts_.resize(edges.vertices() + 2);
    if (list_ != nullptr) {
      for (std::size_t i = 0; i < edges.stored(); ++i) starts_[list_[i].from + 1] = i + 1;
      for (std::size_t u = 1; u < starts_.size(); ++u)
        starts_[u] = std::max(starts_[u], starts_[u - 1]);
      return;
    }
    edges.for_each([this](vertex u, vertex /*v*/, T /*w*/) { ++starts_[u + 2]; });
    for (std::size_t u = 1; u < starts_.size(); ++u) starts_[u] += starts_[u - 1];
    copy_ = buffer<edge<T>>(starts_.back());
    edges.for_each([this](vertex u, vertex v, T w) { copy_[starts_[u + 1]++] = {u, v, w}; });
    list_ = copy_.data();
  }

  [[nodiscard]] std::size_t vertices() const noexcept { return edges_.vertices(); }

  /// As `edge_source::for_each_run`.
  [[gnu::noinline]] void for_each_run(vertex u, typename edge_source<T>::run_visitor visit) const {
    if (list_ == nullptr) return edges_.for_each_run({u, u + std::size_t{1}}, visit);
    visit({list_ + starts_[u], list_ + starts_[u + 1]});
  }

  template <std::invocable<vertex, T> Visit>
  void for_each(vertex u, const Visit& visit) const {
    for_each_run(u, [&visit](std::span<const edge<T>> run) {
      for (const edge<T>& e : run) {
        if (e.weight != infinity<T>) visit(e.to, e.weight);
      }
    });
  }

private:
  edge_source<T> edges_;
  const edge<T>* list_ = nullptr; // sorted by source
  std::vector<std::size_t> starts_;
  buffer<edge<T>> copy_;
};

} // namespace apsp::detail
