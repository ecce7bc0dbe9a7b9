#pragma once

// Weights as strengths, as studies of brains and societies have them: a strong tie is a short edge.

#include <apsp/io/dataset.hpp>
#include <apsp/io/text.hpp>

namespace apsp::detail {

/// `strength` is not 0.
inline double length_of(const place& at, double strength) {
  if (strength < 0 || !fits<double>(1 / strength)) {
    at.fail("a strength of ", strength, " has no length",
            strength < 0 ? "; set the negative ones to 0, or leave out --strengths" : "");
  }
  return 1 / strength;
}

/// Of a dense matrix, which becomes one of doubles.
inline void invert_matrix(const place& at, file_weights& weights, std::size_t vertices) {
  if (std::holds_alternative<std::monostate>(weights.matrix)) return;
  shared_cells<double> lengths(vertices * vertices);
  std::ranges::fill(lengths.values, infinity<double>);
  weights.for_each(vertices, [&](std::size_t u, std::size_t v, auto w) {
    if (w != 0 && u != v) lengths.values[u * vertices + v] = length_of(at, static_cast<double>(w));
  });
  weights.matrix = std::move(lengths);
}

} // namespace apsp::detail
