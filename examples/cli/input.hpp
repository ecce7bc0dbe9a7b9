#pragma once

#include "request.hpp"
#include "text.hpp"

#include <apsp/apsp.hpp>
#include <apsp/io/dataset.hpp>
#include <apsp/io/pair_list.hpp>

#include <optional>

namespace apsp::cli {

/// Unpacks gzip, and takes "-" for standard input.
io::source load_source(const std::string& path);

io::dataset load_dataset(const request& r);

/// The cluster of each vertex, from `--clusters`; empty without it.
std::vector<std::string> load_clusters(const request& r, const io::dataset& data);

/// From `--pairs`; empty without it. Its notes join the graph's.
io::pair_list load_pairs(const request& r, io::dataset& data);

/// Likewise from each `--demand`. If there are several, their classes are named after them.
std::vector<io::pair_list> load_demands(const request& r, io::dataset& data);

/// The vertices of the rows and the columns that were asked for, and the zones.
struct selection {
  /// It takes the zones from `data`.
  selection(const request& r, io::dataset& data);

  /// Of distinct vertices.
  [[nodiscard]] std::uint64_t pairs() const;

  std::vector<std::size_t> sources;
  std::vector<std::size_t> targets;
  std::vector<std::size_t> zones;
  bool is_subset;
};

/// A dataset's weights as type `T`, with a dense matrix left where it is if possible.
template <weight_type T>
class typed_input {
public:
  explicit typed_input(const io::dataset& data) : matrix_(data.as_matrix<T>()) {
    if (!matrix_) graph_ = data.to_graph<T>();
  }

  /// Calls `use` with the matrix or the graph.
  template <class Use>
  auto visit(const Use& use) const {
    return matrix_ ? use(*matrix_) : use(graph_);
  }

private:
  std::optional<matrix_view<const T>> matrix_;
  graph<T> graph_;
};

/// `labels` are from `load_clusters`.
template <graph_input G>
method_parameters choose_parameters(const request& r, const G& g,
                                    const std::vector<std::string>& labels) {
  return {partition(r.blocks), labels.empty() ? clustering() : clustering(g, labels), r.kappa,
          r.device, r.memory};
}

} // namespace apsp::cli
