#pragma once

#include <apsp/core/error.hpp>
#include <apsp/matrix/matrix_view.hpp>

#include <algorithm>
#include <initializer_list>
#include <span>
#include <vector>

namespace apsp {

/// Cuts the indices 0, 1, 2, ... into consecutive blocks of any sizes.
class partition {
public:
  /// No blocks. A method that is given this chooses its own.
  partition() = default;

  partition(std::initializer_list<std::size_t> sizes)
      : partition(std::span<const std::size_t>(sizes.begin(), sizes.size())) {}

  [[gnu::noinline]] explicit partition(std::span<const std::size_t> sizes) {
    for (const std::size_t size : sizes) {
      if (size == 0 || size > detail::max_vertices) {
        throw invalid_input(detail::message("block ", blocks(), " of the partition has size ",
                                            static_cast<std::ptrdiff_t>(size)));
      }
      if (total_ != 0) cuts_.push_back(total_);
      total_ += size;
    }
  }

  /// Blocks of `size`, of which the last is cut short to end at `total`.
  static partition uniform(std::size_t total, std::size_t size) {
    partition result;
    result.total_ = total;
    if (size <= total) result.cut_every(size);
    return result;
  }

  [[nodiscard]] std::size_t blocks() const noexcept { return total_ == 0 ? 0 : cuts_.size() + 1; }
  [[nodiscard]] std::size_t total() const noexcept { return total_; }

  /// The indices in a block.
  index_range operator[](std::size_t block) const noexcept {
    return {block == 0 ? 0 : cuts_[block - 1], block == cuts_.size() ? total_ : cuts_[block]};
  }

  [[nodiscard]] std::size_t block_of(std::size_t index) const noexcept {
    return static_cast<std::size_t>(std::upper_bound(cuts_.begin(), cuts_.end(), index) -
                                    cuts_.begin());
  }

private:
  [[gnu::noinline]] void cut_every(std::size_t size) {
    if (size == 0) throw invalid_input("the block size of a partition must be positive");
    for (std::size_t cut = size; cut < total_; cut += size) cuts_.push_back(cut);
  }

  std::vector<std::size_t> cuts_; // between blocks, so that one block allocates nothing
  std::size_t total_ = 0;
};

namespace detail {

/// Appends `whole` in nearly equal pieces of at most `largest`, itself a multiple of `multiple`.
/// All but the last piece are multiples too.
[[gnu::noinline]] inline void cut_into(std::vector<index_range>& pieces, index_range whole,
                                       std::size_t largest, std::size_t multiple) {
  for (std::size_t left = ceil_div(whole.size(), largest); left > 0 && whole.size() > 0; --left) {
    const std::size_t size =
        std::min(whole.size(), round_up(ceil_div(whole.size(), left), multiple));
    pieces.push_back({whole.first, whole.first + size});
    whole.first += size;
  }
}

/// `blocks` with every block above `largest` cut as by `cut_into`.
[[gnu::noinline]] inline partition refined(const partition& blocks, std::size_t largest,
                                           std::size_t multiple) {
  if (blocks.total() <= largest) return blocks;
  std::vector<index_range> pieces;
  for (std::size_t b = 0; b < blocks.blocks(); ++b) cut_into(pieces, blocks[b], largest, multiple);
  std::vector<std::size_t> sizes(pieces.size());
  for (std::size_t b = 0; b < pieces.size(); ++b) sizes[b] = pieces[b].size();
  return partition(sizes);
}

/// `blocks` and one more of this `size`, unless that is 0.
[[gnu::noinline]] inline partition with_block(const partition& blocks, std::size_t size) {
  std::vector<std::size_t> sizes(blocks.blocks() + (size > 0 ? 1 : 0), size);
  for (std::size_t b = 0; b < blocks.blocks(); ++b) sizes[b] = blocks[b].size();
  return partition(sizes);
}

inline void check_partition(const partition& blocks, std::size_t vertices) {
  if (blocks.total() != vertices) {
    throw invalid_input(message("the block sizes of the partition add up to ", blocks.total(),
                                ", but the graph has ", vertices, " vertices"));
  }
}

inline partition one_block(std::size_t total) { return partition::uniform(total, total + 1); }

} // namespace detail
} // namespace apsp
