#pragma once

#include "output_file.hpp"
#include "output_path.hpp"
#include "request.hpp"

#include <deque>
#include <optional>

namespace apsp::cli {

/// All the files that a request writes, opened before any work is done.
struct output_set {
  explicit output_set(const request& r) {
    for (const std::string& path : r.outputs) distances.emplace_back(path);
    for (const std::string& path : r.sums) sums.emplace_back(path);
    if (!r.histogram.empty()) histogram.emplace(r.histogram);
    if (!r.edges.empty()) edges.emplace(r.edges);
    if (!r.predecessors.empty()) predecessors.emplace(r.predecessors);
    if (!r.labels.empty()) labels.emplace(r.labels);
  }

  /// No file replaces an older one until all are whole.
  void commit() {
    for (const auto step : {&output_file::close, &output_file::commit}) {
      for (output_file& file : distances) (file.*step)();
      for (output_file& file : sums) (file.*step)();
      for (std::optional<output_file>* const file : {&histogram, &edges, &predecessors, &labels}) {
        if (*file) ((**file).*step)();
      }
    }
  }

  std::deque<output_file> distances;
  std::deque<output_file> sums;
  std::optional<output_file> histogram;
  std::optional<output_file> edges;
  std::optional<output_file> predecessors;
  std::optional<output_file> labels;
};

} // namespace apsp::cli
