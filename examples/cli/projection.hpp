#pragma once

#include "input.hpp"

#include <apsp/apsp.hpp>

#include <variant>

namespace apsp::cli {

using any_distances =
    std::variant<std::span<const std::int16_t>, std::span<const std::int32_t>,
                 std::span<const std::int64_t>, std::span<const float>, std::span<const double>>;

inline constexpr std::size_t not_selected = std::numeric_limits<std::size_t>::max();

/// A row as the user sees it.
struct output_row {
  std::size_t index; ///< among the selected sources
  std::size_t self;  ///< the source's own column, or `not_selected`
  any_distances distances;
  std::span<const std::int32_t> predecessors;
  matrix_view<const double> sums;
  on_negative_cycle cycles;
};

/// Turns the solver's rows into the user's, which have the selected columns.
template <weight_type T>
class projection {
public:
  projection(const request& r, const io::dataset& data, const selection& chosen)
      : chosen_(chosen), cycles_(r.negative_cycles), has_targets_(!r.targets.empty() || r.zones),
        row_of_(data.vertices(), not_selected), column_of_(row_of_) {
    for (std::size_t i = 0; i < chosen.sources.size(); ++i) row_of_[chosen.sources[i]] = i;
    for (std::size_t j = 0; j < chosen.targets.size(); ++j) column_of_[chosen.targets[j]] = j;
  }

  /// Whether the user's columns are not just all vertices.
  [[nodiscard]] bool has_targets() const { return has_targets_; }

  /// For a row that has the selected columns, or else `is_whole`. Empty for a source that was not
  /// selected. The row lasts until the same thread calls again.
  std::optional<output_row> operator()(const row<T>& r, bool is_whole) const {
    if (row_of_[r.source] == not_selected) return {};
    output_row shown{
        row_of_[r.source], column_of_[r.source], r.distances, r.predecessors, r.sums, cycles_};
    if (!is_whole || !has_targets_) return shown;
    thread_local std::vector<T> distances;
    thread_local std::vector<std::int32_t> predecessors;
    thread_local std::vector<double> sums;
    shown.distances = gather<T>({r.distances.data(), 1, r.distances.size()}, distances);
    if (!r.predecessors.empty())
      shown.predecessors =
          gather<std::int32_t>({r.predecessors.data(), 1, r.distances.size()}, predecessors);
    shown.sums = {gather(r.sums, sums).data(), r.sums.rows(), chosen_.targets.size()};
    return shown;
  }

private:
  /// The user's columns of each row, one row after another.
  template <class Cell>
  std::span<const Cell> gather(matrix_view<const Cell> rows, std::vector<Cell>& to) const {
    to.clear();
    for (std::size_t k = 0; k < rows.rows(); ++k) {
      for (const std::size_t v : chosen_.targets) to.push_back(rows(k, v));
    }
    return to;
  }

  const selection& chosen_;
  on_negative_cycle cycles_;
  bool has_targets_;
  std::vector<std::size_t> row_of_;
  std::vector<std::size_t> column_of_;
};

} // namespace apsp::cli
