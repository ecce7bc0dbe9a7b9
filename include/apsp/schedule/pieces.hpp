#pragma once

// Jobs are pieces of the matrix, not blocks: large blocks are cut to cache size and small ones
// are joined down a panel, so the load stays even however unequal the partition is.

#include <apsp/matrix/partition.hpp>
#include <apsp/schedule/team.hpp>
#include <apsp/simd/micro_kernel.hpp>

#include <algorithm>
#include <vector>

namespace apsp::detail {

/// Cuts rows and columns into pieces for products that are `depth` deep. The micro-kernel
/// `packs` the right factor and streams the left, so its pieces are best tall.
class cutter {
public:
  cutter(const partition& panels, std::size_t cell_bytes, std::size_t threads, std::size_t depth,
         bool packs = true) noexcept
      : panels_(panels), tile_width_(tile_cols<std::byte> / cell_bytes),
        jobs_(threads > 1 ? jobs_per_thread * threads : 1),
        // A piece of a factor should fill no more than a part of the second-level cache.
        longest_(std::max<std::size_t>(
            factor_bytes / cell_bytes / std::max<std::size_t>(depth, 256), 1)),
        tallest_(packs ? tallest_packed : longest_),
        widest_(packs ? widest_packed_bytes / cell_bytes : widest) {}

  /// `range` without `gap`, in enough pieces for all threads when each makes `jobs_each` jobs.
  [[nodiscard, gnu::noinline]] std::vector<index_range>
  rows(index_range range, index_range gap = {}, std::size_t jobs_each = 1) const {
    const std::size_t even = ceil_div(range.size() * std::max<std::size_t>(jobs_each, 1), jobs_);
    const std::size_t largest = round_up(std::max(std::min(even, tallest_), shortest), tile_rows);
    std::vector<index_range> pieces;
    for (const index_range part : {before(range, gap), after(range, gap)})
      cut_into(pieces, part, largest, tile_rows);
    return pieces;
  }

  /// `range` without `gap`, each piece within one panel. If `alone`, rows will not be cut.
  [[nodiscard, gnu::noinline]] std::vector<index_range>
  cols(index_range range, index_range gap = {}, bool alone = false) const {
    const std::size_t even = alone ? std::min(ceil_div(range.size(), jobs_), longest_) : widest_;
    const std::size_t largest = round_up(std::clamp<std::size_t>(even, 1, widest_), tile_width_);
    std::vector<index_range> pieces;
    for (std::size_t b = panels_.block_of(range.first);
         b < panels_.blocks() && panels_[b].first < range.last; ++b) {
      if (!gap.contains(panels_[b].first)) cut_into(pieces, panels_[b], largest, tile_width_);
    }
    return pieces;
  }

private:
  static constexpr std::size_t jobs_per_thread = 8;
  static constexpr std::size_t factor_bytes = std::size_t{384} << 10;
  static constexpr std::size_t shortest = 4 * tile_rows;
  static constexpr std::size_t tallest_packed = 4096;
  static constexpr std::size_t widest_packed_bytes = 2048;
  static constexpr std::size_t widest = 512;

  static index_range before(index_range range, index_range gap) noexcept {
    return {range.first, std::clamp(gap.first, range.first, range.last)};
  }
  static index_range after(index_range range, index_range gap) noexcept {
    return {std::clamp(gap.last, range.first, range.last), range.last};
  }

  const partition& panels_;
  std::size_t tile_width_;
  std::size_t jobs_;
  std::size_t longest_;
  std::size_t tallest_;
  std::size_t widest_;
};

/// Every pairing of a piece of rows with a piece of columns. Consecutive jobs share their rows,
/// which keeps the left factor in cache.
struct grid {
  std::vector<index_range> rows;
  std::vector<index_range> cols;

  [[nodiscard]] std::size_t size() const noexcept { return rows.size() * cols.size(); }
  [[nodiscard]] index_range rows_of(std::size_t job) const noexcept {
    return rows[job / cols.size()];
  }
  [[nodiscard]] index_range cols_of(std::size_t job) const noexcept {
    return cols[job % cols.size()];
  }
};

[[gnu::noinline]] inline grid cut_grid(const cutter& cut, index_range rows, index_range cols,
                                       index_range gap = {}) {
  grid pieces{{}, cut.cols(cols, gap)};
  pieces.rows = cut.rows(rows, gap, pieces.cols.size());
  return pieces;
}

/// Runs `update(rows, cols)` on the cross through `pivot`, as far as it lies in `range` but not in
/// `gap`. No piece is cut across the pivot, so each can be multiplied by it in place.
[[gnu::noinline]] inline void
for_each_in_cross(team& threads, const cutter& cut, index_range range, index_range gap,
                  index_range pivot,
                  function_ref<void(index_range rows, index_range cols)> update) {
  const std::vector<index_range> rows = cut.rows(range, gap);
  const std::vector<index_range> cols = cut.cols(range, gap, true);
  threads.for_each(rows.size() + cols.size(), [&](std::size_t job, std::size_t /*worker*/) {
    const bool in_column = job < rows.size();
    update(in_column ? rows[job] : pivot, in_column ? pivot : cols[job - rows.size()]);
  });
}

} // namespace apsp::detail
