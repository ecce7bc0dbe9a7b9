#pragma once

#include <apsp/entry/problem.hpp>

#include <vector>

namespace apsp::detail {

inline void check_pair_count(std::size_t sources, std::size_t targets) {
  if (sources == targets) return;
  throw invalid_input(message("the pairs have ", sources, " sources but ", targets, " targets"));
}

/// Which pairs of a source are wanted. An overflow in any other is no error.
template <weight_type T>
class query {
public:
  /// If `targets` is null, all vertices are. They may repeat.
  template <class S>
  [[gnu::noinline]] explicit query(const problem<T, S>& input,
                                   const std::vector<std::size_t>* targets = nullptr,
                                   T farthest = infinity<T>, std::size_t nearest = 0)
      : limit(farthest), most(nearest) {
    if (!(limit <= infinity<T>)) throw invalid_input("the distance limit is NaN");
    set_targets(input, targets);
  }

  /// After the first time, it takes time for only the lists.
  template <class S>
  [[gnu::noinline]] void set_targets(const problem<T, S>& input,
                                     const std::vector<std::size_t>* targets) {
    for (const vertex v : vertices_) is_target_[v] = 0;
    vertices_.clear();
    distinct_ = columns_ = targets ? targets->size() : input.given_vertices();
    are_all_ = targets == nullptr && input.zones().empty();
    if (are_all_) return;
    is_target_.resize(input.vertices());
    for (std::size_t j = 0; j < columns_; ++j) {
      check_vertex(targets ? (*targets)[j] : j, input.given_vertices());
      vertices_.push_back(input.arrival(targets ? (*targets)[j] : j));
      distinct_ -= std::exchange(is_target_[vertices_.back()], 1);
    }
  }

  T limit;
  /// If not 0, only so many of the nearest other vertices.
  std::size_t most;
  /// Whether it wants the paths and sums that the options ask for.
  bool is_full = true;

  /// Leaves a column for each target, in their order as vertices.
  void drop_repeats() {
    vertices_.clear();
    for (vertex v = 0; v < is_target_.size(); ++v) {
      if (is_target_[v] != 0) vertices_.push_back(v);
    }
    columns_ = distinct_;
    if (vertices_.size() < is_target_.size()) return;
    are_all_ = true;
  }

  [[nodiscard]] bool is_bounded() const noexcept { return limit != infinity<T> || most > 0; }

  /// Whether each vertex of the problem is its own column.
  [[nodiscard]] bool are_all() const noexcept { return are_all_; }
  [[nodiscard]] std::size_t columns() const noexcept { return columns_; }
  [[nodiscard]] std::size_t distinct() const noexcept { return distinct_; }
  [[nodiscard]] vertex target(std::size_t column) const noexcept {
    return are_all_ ? static_cast<vertex>(column) : vertices_[column];
  }
  [[nodiscard]] bool is_target(vertex v) const noexcept { return are_all_ || is_target_[v] != 0; }

private:
  std::size_t columns_ = 0;
  std::size_t distinct_ = 0;
  bool are_all_ = false;
  std::vector<vertex> vertices_;
  std::vector<std::uint8_t> is_target_;
};

} // namespace apsp::detail
