#pragma once

// Where the matrix lives during a solve: on the device, or on the host and visiting it in pieces.

#include <apsp/opencl/orders.hpp>

namespace apsp::detail::device {

class resident_store final : public block_store {
public:
  /// Only Kleene's recursion needs a `scratch` buffer, for a quarter of the cells.
  resident_store(queue& commands, window cells, cl::Buffer scratch)
      : block_store(cells.rows, commands.tile()), commands_(commands), cells_(std::move(cells)),
        scratch_(std::move(scratch)) {}

  void multiply(const product& p) override {
    // Where other work-groups would read the tiles that are being written, they read a copy.
    const bool is_wide = p.depth.size() > block && p.gap.size() == 0;
    const bool is_left = is_wide && p.cols == p.depth;
    const bool is_right = is_wide && p.rows == p.depth;
    const window copied{scratch_, p.rows, p.cols};
    if (is_left || is_right) commands_.copy(cells_, copied);
    commands_.multiply(p, cells_, is_left ? copied : cells_, is_right ? copied : cells_);
  }

  /// By squaring, which needs no second kernel and is a vanishing part of the work.
  void close(index_range pivot) override {
    for (std::size_t edges = 1; edges < block; edges *= 2)
      commands_.multiply({pivot, pivot, pivot}, cells_, cells_, cells_);
  }

private:
  queue& commands_;
  window cells_;
  cl::Buffer scratch_;
};

/// Three buffers, each for a square of `side`. Each piece of a result goes up and comes down once
/// for a product, so deeper products mean fewer transfers.
class paged_store final : public block_store {
public:
  paged_store(queue& commands, const host_matrix& host, std::size_t side, std::size_t block_side)
      : block_store({0, round_up(host.n, commands.tile())}, block_side), commands_(commands),
        host_(host), side_(side), c_(commands.allocate(side * side)),
        a_(commands.allocate(side * side)), b_(commands.allocate(side * side)) {}

  void multiply(const product& p) override {
    if (p.depth.size() == 0) return;
    multiply(pieces(p.rows, p.row_gap()), pieces(p.cols, p.gap), pieces(p.depth, {}));
    if (p.is_mirrored) multiply(pieces(p.cols, p.gap), pieces(p.rows, {}), pieces(p.depth, {}));
  }

  void close(index_range pivot) override {
    const window c{c_, pivot, pivot};
    commands_.upload(host_, c);
    resident_store piece(commands_, c, a_);
    close_by_halves(piece, pivot);
    commands_.download(c, host_);
  }

private:
  using ranges = std::vector<index_range>;

  [[nodiscard]] ranges pieces(index_range range, index_range gap) const {
    if (gap.size() == 0) gap = {range.last, range.last};
    ranges cut;
    for (const index_range part :
         {index_range{range.first, gap.first}, index_range{gap.last, range.last}}) {
      for (std::size_t start = part.first; start < part.last; start += side_)
        cut.push_back({start, std::min(start + side_, part.last)});
    }
    return cut;
  }

  void multiply(const ranges& rows, const ranges& cols, const ranges& depths) {
    for (const index_range i : rows) {
      for (const index_range j : cols) {
        const window c{c_, i, j};
        commands_.upload(host_, c);
        for (const index_range k : depths) {
          const window a{a_, i, k}, b{b_, k, j};
          if (j == cols.front() || depths.size() > 1) commands_.upload(host_, a);
          commands_.upload(host_, b);
          commands_.multiply({i, j, k}, c, a, b);
        }
        commands_.download(c, host_);
      }
    }
  }

  queue& commands_;
  host_matrix host_;
  std::size_t side_;
  cl::Buffer c_, a_, b_;
};

} // namespace apsp::detail::device
