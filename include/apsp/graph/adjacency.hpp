#pragma once

#include <apsp/core/memory.hpp>
#include <apsp/graph/graph.hpp>

#include <compare>
#include <span>
#include <vector>

namespace apsp::detail {

/// An edge as one of its ends sees it.
template <class T>
struct arc {
  vertex other;
  T weight;

  auto operator<=>(const arc&) const = default; // NOLINT(modernize-use-nullptr)
};

/// Compressed rows: the arcs of each vertex, one list after another.
template <class T>
class adjacency {
public:
  adjacency() = default;

  /// `produce(add)` is called twice, and must call `add(row, other, weight)` alike both times.
  template <class Produce>
  adjacency(std::size_t rows, const Produce& produce) : starts_(rows + 2) {
    produce([this](vertex row, vertex /*other*/, T /*weight*/) { ++starts_[row + 2]; });
    allocate();
    produce([this](vertex row, vertex other, T w) { arcs_[starts_[row + 1]++] = {other, w}; });
    starts_.pop_back();
  }

  /// Rows of these sizes, which follow a 0. Their arcs are still to be written.
  explicit adjacency(std::vector<std::size_t> sizes) : starts_(std::move(sizes)) { allocate(); }

  /// From lists of edges, by their `from`.
  [[gnu::noinline]] static adjacency of_edges(std::size_t rows,
                                              std::span<const std::vector<edge<T>>> lists) {
    return {rows, [&](const auto& add) {
              for (const std::vector<edge<T>>& list : lists) {
                for (const edge<T>& e : list) add(e.from, e.to, e.weight);
              }
            }};
  }
  static adjacency of_edges(std::size_t rows, const std::vector<edge<T>>& list) {
    return of_edges(rows, {&list, 1});
  }

  [[nodiscard]] std::size_t rows() const noexcept {
    return starts_.empty() ? 0 : starts_.size() - 1;
  }
  [[nodiscard]] std::size_t arcs() const noexcept { return starts_.empty() ? 0 : starts_.back(); }

  std::span<const arc<T>> operator[](std::size_t row) const noexcept {
    return {arcs_.data() + starts_[row], arcs_.data() + starts_[row + 1]};
  }
  std::span<arc<T>> operator[](std::size_t row) noexcept {
    return {arcs_.data() + starts_[row], arcs_.data() + starts_[row + 1]};
  }

  /// Row after row.
  [[nodiscard]] std::span<const arc<T>> all() const noexcept { return {arcs_.data(), arcs()}; }

  [[nodiscard, gnu::noinline]] adjacency reversed() const {
    return {rows(), [this](const auto& add) {
              for (vertex u = 0; u < rows(); ++u) {
                for (const arc<T>& a : (*this)[u]) add(a.other, u, a.weight);
              }
            }};
  }

private:
  [[gnu::noinline]] void allocate() {
    for (std::size_t row = 2; row < starts_.size(); ++row) starts_[row] += starts_[row - 1];
    arcs_ = buffer<arc<T>>(starts_.back());
  }

  std::vector<std::size_t> starts_;
  buffer<arc<T>> arcs_;
};

} // namespace apsp::detail
