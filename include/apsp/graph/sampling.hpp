#pragma once

#include <apsp/core/weight.hpp>

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

namespace apsp::detail {

inline std::uint64_t ordered_pairs(std::size_t n) {
  return n == 0 ? 0 : std::uint64_t{n} * (n - 1);
}

/// The ordered pair of distinct indices below `n` that has this number.
inline std::pair<std::size_t, std::size_t> nth_pair(std::uint64_t number, std::size_t n) {
  const std::size_t from = number / (n - 1);
  const std::size_t to = number % (n - 1);
  return {from, to < from ? to : to + 1};
}

/// SplitMix64. The standard distributions differ between libraries; this gives one stream anywhere.
class random_stream {
public:
  explicit random_stream(std::uint64_t seed) noexcept : state_(seed) {}

  /// Uniform in [0, bound).
  std::uint64_t below(std::uint64_t bound) noexcept {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return static_cast<std::uint64_t>(uint128{z ^ (z >> 31)} * bound >> 64);
  }

  template <class Item>
  void shuffle(std::vector<Item>& items) noexcept {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

  /// Adds values from `draw()` to the distinct `chosen` until there are `count`, and sorts them.
  template <std::invocable Draw>
  void top_up(std::vector<std::uint64_t>& chosen, std::size_t count, const Draw& draw) {
    std::sort(chosen.begin(), chosen.end());
    while (chosen.size() < count) {
      std::vector<std::uint64_t> drawn(std::max(count - chosen.size(), count / 4));
      for (std::uint64_t& value : drawn) value = draw();
      std::sort(drawn.begin(), drawn.end());
      drawn.erase(std::unique(drawn.begin(), drawn.end()), drawn.end());
      std::erase_if(drawn, [&](std::uint64_t value) {
        return std::binary_search(chosen.begin(), chosen.end(), value);
      });
      shuffle(drawn);
      drawn.resize(std::min(drawn.size(), count - chosen.size()));
      chosen.insert(chosen.end(), drawn.begin(), drawn.end());
      std::sort(chosen.begin(), chosen.end());
    }
  }

  /// `count` distinct values below `bound`, ascending.
  std::vector<std::uint64_t> distinct(std::size_t count, std::uint64_t bound) {
    std::vector<std::uint64_t> chosen;
    if (count < bound / 16) {
      top_up(chosen, count, [&] { return below(bound); });
    }
    for (std::uint64_t value = 0; chosen.size() < count; ++value) {
      if (below(bound - value) < count - chosen.size()) chosen.push_back(value);
    }
    return chosen;
  }

private:
  std::uint64_t state_;
};

/// For sample `i`. Steps of the golden ratio fall in with no pattern of the numbering.
inline vertex scattered_vertex(std::size_t i, std::size_t vertices) {
  return static_cast<vertex>(static_cast<std::uint32_t>(i * 0x9e3779b9U) * vertices >> 32U);
}

} // namespace apsp::detail
