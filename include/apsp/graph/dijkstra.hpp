#pragma once

#include <apsp/core/weight.hpp>

#include <algorithm>
#include <bit>
#include <functional>
#include <vector>

namespace apsp::detail {

/// Orders plain weights as integers, which compare sooner than reals do.
struct by_bits {
  template <weight_type T>
  weight_bits<T> operator()(T label) const noexcept {
    return std::bit_cast<weight_bits<T>>(label);
  }
};

/// Dijkstra's algorithm, on the caller's labels and whatever edges the caller scans. `KeyOf` turns
/// a label into something with `<` and `==`, and the least comes first.
///
/// The queue is a four-way heap, in which a vertex may stand more than once.
template <class Label, class KeyOf = std::identity>
class dijkstra {
public:
  /// Each starts as "no path". They may be others for the next search.
  Label* labels = nullptr;

  /// Returns whether that is better than what `v` has.
  bool offer(vertex v, const Label& label) {
    if (!(KeyOf()(label) < KeyOf()(labels[v]))) return false;
    labels[v] = label;
    if (size_ == keys_.size()) grow();
    sift_up(size_++, KeyOf()(label), v);
    return true;
  }

  /// Calls `scan(u, label)` for each vertex in turn, which makes offers that are no better. If that
  /// returns false, the search ends; `u` and all that still wait then get the label `none`.
  template <std::predicate<vertex, Label> Scan>
  void run(const Label& none, const Scan& scan) {
    for (bool goes_on = true; size_ > 0;) {
      const key least = keys_[0];
      const vertex u = vertices_[0];
      goes_on ? pop() : replace_top_by_last();
      if (!(least == KeyOf()(labels[u]))) continue;
      goes_on = goes_on && scan(u, Label(labels[u]));
      if (!goes_on) labels[u] = none;
    }
  }

  /// After an exception.
  void clear() noexcept { size_ = 0; }

private:
  using key = std::remove_cvref_t<std::invoke_result_t<KeyOf, const Label&>>;

  [[gnu::noinline]] void grow() {
    vertices_.resize(2 * size_ + 64);
    keys_.resize(2 * size_ + 64);
  }

  void sift_up(std::size_t hole, key k, vertex v) noexcept {
    key* const keys = keys_.data();
    vertex* const vertices = vertices_.data();
    for (std::size_t parent = 0; hole > 0 && k < keys[parent = (hole - 1) / 4]; hole = parent) {
      keys[hole] = keys[parent];
      vertices[hole] = vertices[parent];
    }
    keys[hole] = k;
    vertices[hole] = v;
  }

  void replace_top_by_last() noexcept {
    keys_[0] = keys_[--size_];
    vertices_[0] = vertices_[size_];
  }

  /// The hole sinks to a leaf, and the last entry rises from there. That takes no branch on the way
  /// down, and the last entry seldom rises far.
  void pop() noexcept {
    key* const keys = keys_.data();
    vertex* const vertices = vertices_.data();
    const std::size_t size = --size_;
    std::size_t hole = 0;
    const auto sink_to = [&](std::size_t child) {
      keys[hole] = keys[child];
      vertices[hole] = vertices[child];
      hole = child;
    };
    for (std::size_t first = 1; first + 4 <= size; first = 4 * hole + 1) {
      const key* const k = keys + first;
      const std::size_t left = k[1] < k[0] ? 1 : 0;
      const std::size_t right = k[3] < k[2] ? 3 : 2;
      const std::size_t is_right = key(std::min(k[2], k[3])) < key(std::min(k[0], k[1])) ? 1 : 0;
      sink_to(first + left + ((right - left) & -is_right));
    }
    if (const std::size_t first = 4 * hole + 1; first < size)
      sink_to(static_cast<std::size_t>(std::min_element(keys + first, keys + size) - keys));
    sift_up(hole, keys[size], vertices[size]);
  }

  std::vector<key> keys_;
  std::vector<vertex> vertices_;
  std::size_t size_ = 0;
};

} // namespace apsp::detail
