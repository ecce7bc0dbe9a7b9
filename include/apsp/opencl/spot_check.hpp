#pragma once

// A few rows by Dijkstra's algorithm on the CPU, to catch a device or a driver that computes
// wrongly.

#include <apsp/opencl/bindings.hpp>
#include <apsp/schedule/team.hpp>
#include <apsp/simd/sweep.hpp>

#include <vector>

namespace apsp::detail::device {

template <weight_type T>
class spot_check {
public:
  /// The rows fall at different places within their tiles.
  spot_check(team& threads, matrix_view<const T> weights) {
    const std::size_t n = weights.rows();
    if (n > 0) rows_ = {{0, {}}, {n * 2 / 7, {}}, {n * 7 / 11, {}}, {n - 1, {}}};
    threads.for_each(rows_.size(), [&](std::size_t i, std::size_t /*worker*/) {
      rows_[i].distances = search(threads.isa(), weights, rows_[i].source);
    });
  }

  void verify(matrix_view<const T> found) const {
    for (const auto& [u, expected] : rows_) {
      for (std::size_t v = 0; v < expected.size(); ++v) {
        if (agree(found(u, v), expected[v], expected.size())) continue;
        throw opencl::device_error(message(
            "the OpenCL device computed wrongly: from vertex ", u, " to vertex ", v, " it found ",
            found(u, v), " where the CPU finds ", expected[v], "; use another device or method"));
      }
    }
  }

private:
  struct known_row {
    std::size_t source;
    std::vector<T> distances;
  };

  static std::vector<T> search(isa set, matrix_view<const T> weights, std::size_t source) {
    const std::size_t n = weights.rows();
    std::vector<T> distance(n, infinity<T>);
    std::vector<vertex> open(n);
    for (vertex v = 0; v < n; ++v) open[v] = v;
    for (distance[source] = 0; !open.empty(); open.pop_back()) {
      std::size_t nearest = 0;
      T least = infinity<T>;
      for (std::size_t i = 0; i < open.size(); ++i) {
        if (distance[open[i]] < least) least = distance[open[nearest = i]];
      }
      if (least == infinity<T>) break;
      const std::size_t u = std::exchange(open[nearest], open.back());
      sweep<shortest_path, T>(set, {distance.data(), 1, n}, {&least, 1, 1},
                              weights.slice_rows({u, u + 1}));
    }
    return distance;
  }

  /// Each side may round once for each edge, and a device may flush the tiniest reals to zero.
  static bool agree(T found, T expected, [[maybe_unused]] std::size_t n) {
    if constexpr (std::floating_point<T>) {
      using limits = std::numeric_limits<T>;
      const T sure = std::min(expected, limits::max());
      return magnitude(std::min(found, limits::max()) - sure) <=
             static_cast<T>(n) * (epsilon<T> * sure + limits::min());
    }
    return found == expected;
  }

  std::vector<known_row> rows_;
};

} // namespace apsp::detail::device
