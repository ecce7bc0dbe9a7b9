#pragma once

#include <apsp/graph/edge_source.hpp>
#include <apsp/simd/lanes.hpp>

#include <algorithm>

namespace apsp::detail {

/// What one pass over the edges learns. Self-loops are not counted.
template <weight_type T>
struct edge_survey {
  std::size_t edges = 0;
  T lightest = infinity<T>;
  T heaviest = std::numeric_limits<T>::lowest();

  void merge(const edge_survey& other) {
    edges += other.edges;
    lightest = std::min(lightest, other.lightest);
    heaviest = std::max(heaviest, other.heaviest);
  }
};

template <weight_type T>
[[noreturn, gnu::cold]] void refuse_weight(std::size_t u, std::size_t v, T w) {
  if (fits<T>(w)) throw negative_cycle({u}, static_cast<double>(w));
  throw invalid_input(message("the edge from vertex ", u, " to vertex ", v,
                              " (counting from 0) has weight ", w < 0 ? "-inf" : "NaN"));
}

/// Refuses NaN, -inf and a negative self-loop.
template <class S, weight_type T>
void check_weight(std::size_t u, std::size_t v, T w) {
  if (!(w >= (is_shortest<S> && u == v ? T{} : std::numeric_limits<T>::lowest())))
    refuse_weight(u, v, w);
}

/// Surveys the contiguous `rows` of `sources`, and clears `valid` on meeting a NaN or -inf.
template <weight_type T>
struct survey_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const matrix_view<const T>& rows, std::size_t first_source,
                                         edge_survey<T>* found, bool* valid) {
    constexpr std::size_t count = lane_count<T, Bytes>;
    using integer = integer_of_size<sizeof(T)>;
    using V = vec<T, count>;
    using I = vec<integer, count>;
    const V none = infinity<T> - V{};
    const V lowest = std::numeric_limits<T>::lowest() - V{};
    V lightest = none, heaviest = lowest, w;
    I index{}, bad{}, present{};
#pragma GCC unroll 32
    for (std::size_t lane = 0; lane < count; ++lane) index[lane] = static_cast<integer>(lane);
    for (std::size_t i = 0; i < rows.rows(); ++i) {
      const std::size_t u = first_source + i;
      for (std::size_t next = 0; next < rows.cols(); next += count) {
        const std::size_t j = std::min(next, rows.cols() - count);
        load(w, rows.row(i) + j);
        bad = w >= lowest ? bad : I{} + 1;
        // The diagonal is left out, and so is what the last vector shares with the one before.
        if (u - j < count) w = index == static_cast<integer>(u - j) ? none : w;
        if (j < next) w = index < static_cast<integer>(next - j) ? none : w;
        const V finite = w < none ? w : lowest;
        lightest = lightest < w ? lightest : w;
        heaviest = heaviest > finite ? heaviest : finite;
        present = w < none ? present + 1 : present;
      }
      if (sizeof(T) == 2 || i + 1 == rows.rows()) { // 16 bits can count only one row
        found->edges += static_cast<std::size_t>(fold<fold_by::sum>(present));
        present = I{};
      }
    }
    found->merge({0, fold<fold_by::min>(lightest), fold<fold_by::max>(heaviest)});
    if (any_bit(bad)) *valid = false;
  }
};

/// Edge by edge, which also names the first bad one.
template <class S, weight_type T>
[[gnu::noinline]] void survey_each(const edge_source<T>& edges, index_range sources,
                                   edge_survey<T>& found) {
  edge_survey<T> own;
  edges.for_each(sources, [&own](vertex u, vertex v, T w) {
    check_weight<S>(u, v, w);
    if (u != v) own.merge({1, w, w});
  });
  found.merge(own);
}

/// Checks the edges that leave `sources`, and adds them to `found`.
template <class S, weight_type T>
void survey_edges(const edge_source<T>& edges, index_range sources, isa set,
                  edge_survey<T>& found) {
  // The routine counts edges in numbers of the weights' own size.
  const std::size_t counted = edges.vertices() * (sizeof(T) == 2 ? 1 : sources.size());
  if (!edges.has_rows() || counted >= infinity<integer_of_size<sizeof(T)>>)
    return survey_each<S>(edges, sources, found);
  edges.for_each_band(sources, [&](index_range band, matrix_view<const T> rows) {
    bool valid = true;
    dispatch<survey_routine<T>>(fitting<T>(set, rows.cols()), rows, band.first, &found, &valid);
    if (!valid) survey_each<S>(edges, band, found);
    for (std::size_t u = band.first; u < band.last; ++u)
      check_weight<S>(u, u, rows.row(u - band.first)[u]);
  });
}

} // namespace apsp::detail
