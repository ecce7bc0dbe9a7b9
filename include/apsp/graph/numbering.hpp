#pragma once

#include <apsp/core/weight.hpp>
#include <apsp/matrix/matrix_view.hpp>

#include <span>
#include <utility>
#include <vector>

namespace apsp::detail {

/// A method's own order of the vertices. By default it is the caller's, and stores nothing.
class numbering {
public:
  numbering() = default;

  /// `order` lists every vertex once.
  [[gnu::noinline]] explicit numbering(std::vector<vertex> order)
      : vertices_(std::move(order)), positions_(vertices_.size()) {
    for (vertex p = 0; p < vertices_.size(); ++p) positions_[vertices_[p]] = p;
  }

  [[nodiscard]] bool is_identity() const noexcept { return vertices_.empty(); }
  [[nodiscard]] std::size_t size() const noexcept { return vertices_.size(); }

  [[nodiscard]] vertex position(std::size_t v) const noexcept {
    return is_identity() ? static_cast<vertex>(v) : positions_[v];
  }
  [[nodiscard]] vertex vertex_at(std::size_t position) const noexcept {
    return is_identity() ? static_cast<vertex>(position) : vertices_[position];
  }

  /// Not for the identity.
  [[nodiscard]] std::span<const vertex> vertices_at(index_range positions) const noexcept {
    return {vertices_.data() + positions.first, positions.size()};
  }

  /// The position of every vertex, or null for the identity.
  [[nodiscard]] const vertex* positions() const noexcept {
    return is_identity() ? nullptr : positions_.data();
  }

private:
  std::vector<vertex> vertices_;
  std::vector<vertex> positions_;
};

inline const numbering callers_order;

/// Renumbers labels below `labels.size()` as first seen, and returns how many there are.
inline std::size_t renumber(std::vector<vertex>& labels) {
  std::vector<vertex> next_of(labels.size());
  vertex count = 0;
  for (vertex& label : labels) {
    if (next_of[label] == 0) next_of[label] = ++count;
    label = next_of[label] - 1;
  }
  return count;
}

} // namespace apsp::detail
