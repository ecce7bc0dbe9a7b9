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
};

/// Turns the solver's rows into the user's: the selected columns, and zones without their twins.
template <weight_type T>
class projection {
public:
  projection(const io::dataset& data, const selection& chosen)
      : data_(data), chosen_(chosen), row_of_(data.vertices() + data.zones, not_selected),
        column_of_(row_of_) {
    for (std::size_t i = 0; i < chosen.sources.size(); ++i) row_of_[chosen.sources[i]] = i;
    for (std::size_t j = 0; j < chosen.targets.size(); ++j) {
      column_of_[chosen.targets[j]] = j;
      const std::size_t arrival = data.arrival(chosen.targets[j]);
      if (runs_.empty() || runs_.back().last != arrival) runs_.push_back({arrival, arrival});
      ++runs_.back().last;
    }
  }

  /// Empty for a source that was not selected. The row lasts until the same thread calls again.
  std::optional<output_row> operator()(const row<T>& r) const {
    if (row_of_[r.source] == not_selected) return {};
    if (!chosen_.is_subset && data_.zones == 0)
      return output_row{r.source, r.source, r.distances, r.predecessors};
    thread_local std::vector<T> distances;
    thread_local std::vector<std::int32_t> predecessors;
    gather(r.source, r.distances, distances);
    gather(r.source, r.predecessors, predecessors);
    return output_row{row_of_[r.source], column_of_[r.source], std::span<const T>(distances),
                      predecessors};
  }

private:
  template <class Cell>
  void gather(std::size_t source, std::span<const Cell> from, std::vector<Cell>& to) const {
    to.resize(from.empty() ? 0 : chosen_.targets.size());
    if (to.empty()) return;
    Cell* next = to.data();
    for (const index_range run : runs_) next = std::copy_n(&from[run.first], run.size(), next);
    if (column_of_[source] != not_selected) to[column_of_[source]] = from[source]; // not its twin
  }

  const io::dataset& data_;
  const selection& chosen_;
  std::vector<std::size_t> row_of_;
  std::vector<std::size_t> column_of_;
  std::vector<index_range> runs_; // of the solver's columns, which make up the user's
};

} // namespace apsp::cli
