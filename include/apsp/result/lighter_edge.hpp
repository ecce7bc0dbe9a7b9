#pragma once

// The update for an edge (u, v) that is new or lighter. A pair (i, j) can gain only by the path
// i -> u -> v -> j, and only if i gains on its way to v and u gains on its way to j.

#include <apsp/result/result.hpp>

#include <vector>

namespace apsp::detail {

template <weight_type T>
class lighter_edge {
public:
  /// Finds what will change, and throws `overflow` if it cannot. The result is left alone.
  lighter_edge(const result_cells<T>& found, std::size_t u, std::size_t v, T w)
      : d_(found.distances), before_(found.predecessors), u_(u), v_(v), w_(w),
        frozen_in_(d_.rows(), d_.rows()), gained_in_(frozen_in_) {
    for (std::size_t x = 0; x < d_.rows(); ++x) {
      if (x != v && d_(x, u) != infinity<T> && beats(wide<T>{d_(x, u)} + w, d_(x, v)))
        sources_.push_back(x);
      if (x != u && d_(v, x) != infinity<T> && beats(wide<T>{d_(v, x)} + w, d_(u, x)))
        targets_.push_back({x, d_(v, x)});
    }
    if (has_paths()) put_predecessors_first();
    check_overflow();
  }

  void apply() noexcept {
    for (const std::size_t i : sources_) {
      const wide<T> to_v = wide<T>{d_(i, u_)} + w_;
      // Exact sums never improve the path to u, nor a vertex without its predecessor. Rounded
      // ones may, and that could close a loop of predecessors.
      for (std::size_t x = u_; has_paths() && x != i; x = predecessor(i, x)) frozen_in_[x] = i;
      frozen_in_[i] = gained_in_[u_] = i;
      for (const target& t : targets_) {
        if (frozen_in_[t.at] == i || !beats(to_v + t.from_v, d_(i, t.at))) continue;
        if (has_paths()) {
          if (gained_in_[t.predecessor] != i) continue;
          before_(i, t.at) = static_cast<std::int32_t>(t.predecessor);
          gained_in_[t.at] = i;
        }
        d_(i, t.at) = static_cast<T>(to_v + t.from_v);
      }
    }
  }

private:
  struct target {
    std::size_t at;
    T from_v;
    std::size_t predecessor = 0;
  };

  [[nodiscard]] bool has_paths() const noexcept { return before_.rows() > 0; }

  static bool beats(wide<T> sum, T distance) { return distance == infinity<T> || sum < distance; }

  [[nodiscard]] std::size_t predecessor(std::size_t from, std::size_t to) const {
    return static_cast<std::size_t>(before_(from, to));
  }

  /// Orders the targets down v's tree, with all their ancestors but those through u.
  void put_predecessors_first() {
    std::vector<std::uint8_t> listed(d_.rows());
    std::vector<target> ordered;
    listed[u_] = 1;
    for (const target& t : targets_) {
      const auto start = static_cast<std::ptrdiff_t>(ordered.size());
      for (std::size_t x = t.at; std::exchange(listed[x], 1) == 0; x = ordered.back().predecessor) {
        ordered.push_back({x, d_(v_, x), x == v_ ? u_ : predecessor(v_, x)});
      }
      std::reverse(ordered.begin() + start, ordered.end());
    }
    std::erase_if(ordered, [&](const target& t) { return t.predecessor == u_ && t.at != v_; });
    targets_ = std::move(ordered);
  }

  void check_overflow() const {
    T low = 0;
    T high = 0;
    for (const target& t : targets_) {
      low = std::min(low, t.from_v);
      high = std::max(high, t.from_v);
    }
    for (const std::size_t i : sources_) {
      const wide<T> to_v = wide<T>{d_(i, u_)} + w_;
      if (fits<T>(to_v + low) && fits<T>(to_v + high)) continue;
      for (const target& t : targets_) {
        if (beats(to_v + t.from_v, d_(i, t.at))) checked_distance<T>(to_v + t.from_v, i, t.at);
      }
    }
  }

  matrix_view<T> d_;
  matrix_view<std::int32_t> before_;
  std::size_t u_;
  std::size_t v_;
  T w_;
  std::vector<std::size_t> sources_;
  std::vector<target> targets_;
  std::vector<std::size_t> frozen_in_; // for each vertex, the last row in which it was so
  std::vector<std::size_t> gained_in_;
};

} // namespace apsp::detail
