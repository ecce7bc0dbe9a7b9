#pragma once

// What a quick look at the edges tells of a graph's shape. It sets prices, never distances.

#include <apsp/entry/problem.hpp>
#include <apsp/schedule/cost_model.hpp>

#include <atomic>
#include <bit>
#include <vector>

namespace apsp::detail {

/// The short cuts that the weights' extremes promise.
template <weight_type T>
dense_speedups likely_short_cuts(const problem<T>& input, bool symmetric) {
  return {symmetric, std::integral<T> && sizeof(T) > 2 && !input.is_reweighted() &&
                         input.isa() != isa::scalar && real(input.weights().heaviest) < 0x1p14};
}

class census {
public:
  template <weight_type T>
  [[gnu::noinline]] explicit census(problem<T>& input) {
    const matrix_view<const T> matrix = input.edges().matrix();
    speedups = likely_short_cuts(input, matrix.rows() > 0 ? sample(matrix) : count(input));
    for (std::size_t& edges : neighbours_) {
      edges *= speedups.symmetric ? 1 : 2;
      independent_share += std::min(1.0, 3 / real(edges + 1)) / real(neighbours_.size());
    }
  }

  dense_speedups speedups;
  /// Of the vertices that elimination is sure of: an independent set has a third as many (Caro and
  /// Wei), and more follow.
  double independent_share = 0;

  /// Of the vertices, by their neighbours.
  [[nodiscard]] double share_with_up_to(double most) const {
    const auto has_few = [most](std::size_t count) { return real(count) <= most; };
    return real(std::count_if(neighbours_.begin(), neighbours_.end(), has_few)) /
           real(neighbours_.size());
  }

private:
  /// Of each vertex or of an even sample, if as many edges enter it as leave.
  std::vector<std::size_t> neighbours_;

  // Both return whether the graph looks symmetric.

  template <weight_type T>
  bool count(problem<T>& input) {
    neighbours_.resize(input.vertices());
    // Each edge and its reverse cancel out.
    std::atomic<std::uint64_t> total = 0;
    input.for_each_source_range([&](index_range sources, std::size_t /*worker*/) {
      std::uint64_t balance = 0;
      input.edges().for_each(sources,
                             [&balance, counts = neighbours_.data()](vertex u, vertex v, T w) {
                               ++counts[u];
                               balance += (std::uint64_t{u} - v) *
                                          (std::bit_cast<weight_bits<T>>(w) + std::uint64_t{u} * v);
                             });
      total += balance;
    });
    return total == 0;
  }

  template <weight_type T>
  bool sample(matrix_view<const T> weights) {
    // Steps of the golden ratio fall in with no pattern of the numbering.
    const std::size_t n = weights.rows();
    neighbours_.resize(ceil_div(n, 16));
    bool symmetric = true;
    for (std::size_t i = 0; i < neighbours_.size(); ++i) {
      const std::size_t u = static_cast<std::uint32_t>(i * 0x9e3779b9U) * n >> 32U;
      for (std::size_t v = 0; v < n; ++v) {
        neighbours_[i] += v != u && weights(u, v) != infinity<T> ? 1U : 0U;
        symmetric = symmetric && (i % 8 != 0 || weights(u, v) == weights(v, u));
      }
    }
    return symmetric;
  }
};

} // namespace apsp::detail
