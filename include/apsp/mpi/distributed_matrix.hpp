#pragma once

// Blocked Floyd-Warshall on a 2-D block-cyclic matrix.
//
// A round needs the cross: each rank gets the pivot's columns for its rows from its row of the
// grid, and the pivot's rows for its columns from its column of the grid. Each round first brings
// the next cross up to date and starts broadcasting it, then updates the rest while that travels.

#include <apsp/entry/weight_matrix.hpp>
#include <apsp/kernels/tuned.hpp>
#include <apsp/mpi/cyclic_layout.hpp>
#include <apsp/mpi/world.hpp>
#include <apsp/schedule/pieces.hpp>
#include <apsp/simd/panel.hpp>

#include <array>

namespace apsp::detail {

template <weight_type T>
class distributed_matrix {
public:
  /// Gets whole rows, for the sources in a range.
  using batch_visitor = function_ref<void(index_range sources, matrix_view<T> rows)>;

  distributed_matrix(world& ranks, problem<T>& input, partition blocks)
      : ranks_(ranks), input_(input), blocks_(std::move(blocks)), grid_(ranks.size()),
        along_row_(ranks.comm(), ranks.rank() / grid_.cols),
        along_col_(ranks.comm(), ranks.rank() % grid_.cols),
        rows_(blocks_, grid_.rows, along_col_.rank()),
        cols_(blocks_, grid_.cols, along_row_.rank()) {
    ranks.together([this] { fill(); });
  }

  [[nodiscard]] std::size_t received() const noexcept {
    return along_row_.received() + along_col_.received();
  }

  void close() {
    std::size_t largest = 0;
    for (std::size_t b = 0; b < blocks_.blocks(); ++b)
      largest = std::max(largest, blocks_[b].size());
    std::array<cross, 2> crosses;
    ranks_.together([&] {
      for (cross& c : crosses)
        c = {buffer<T>(largest * largest), buffer<T>(rows_.local().total() * largest),
             buffer<T>(largest * cols_.local().total())};
    });
    transfers pending;
    if (blocks_.blocks() > 0) lead(0, crosses[0], pending);
    for (std::size_t m = 0; m < blocks_.blocks(); ++m) {
      pending.wait();
      if (m % rounds_between_checks == 0) failure_.agree(ranks_);
      const cross& current = crosses[m % 2];
      if (m + 1 < blocks_.blocks()) {
        update(m, current, rows_.local(m + 1, m + 2), {}, cols_.all(), cols_.local(m, m + 1),
               pending);
        update(m, current, rows_.all(), rows_.local(m, m + 2), cols_.local(m + 1, m + 2), {},
               pending);
        lead(m + 1, crosses[(m + 1) % 2], pending);
      }
      update(m, current, rows_.all(), rows_.local(m, m + 2), cols_.all(), cols_.local(m, m + 2),
             pending);
      failure_.attempt([&] {
        input_.threads().advance(0.9 * static_cast<double>(blocks_[m].size()) /
                                 static_cast<double>(blocks_.total()));
      });
    }
    failure_.agree(ranks_);
  }

  /// Deals the rows out, at most a panel's worth at a time, so that each is whole on one rank.
  void for_each_batch(batch_visitor visit) {
    std::vector<std::pair<index_range, std::size_t>> batches; // sources, and their first local row
    for (std::size_t i = 0; i < rows_.local().blocks(); ++i) {
      const index_range block = rows_.global(i);
      for (std::size_t u = block.first; u < block.last; u += panel_lanes<T>) {
        batches.emplace_back(index_range{u, std::min(block.last, u + panel_lanes<T>)},
                             rows_.local()[i].first + u - block.first);
      }
    }
    batches.resize(round_up(batches.size(), grid_.cols));
    const std::size_t n = blocks_.total();
    buffer<T> outgoing, incoming;
    scratch_matrix<T> whole;
    ranks_.together([&] {
      outgoing = buffer<T>(grid_.cols * panel_lanes<T> * cols_.local().total());
      incoming = buffer<T>(panel_lanes<T> * n);
      whole = {panel_lanes<T>, n};
    });
    for (std::size_t first = 0; first < batches.size(); first += grid_.cols) {
      const index_range own = batches[first + along_row_.rank()].first;
      transfers pending;
      for (std::size_t peer = 0; peer < grid_.cols; ++peer) {
        const auto& [sources, local_row] = batches[first + peer];
        const matrix_view<T> part(&outgoing[peer * panel_lanes<T> * cols_.local().total()],
                                  sources.size(), cols_.local().total());
        copy(local_.slice_rows({local_row, local_row + sources.size()}), part);
        along_row_.send(bytes_of(part), peer, pending);
      }
      collect(incoming.data(), whole.view().slice_rows({0, own.size()}), pending);
      if (own.size() > 0)
        failure_.attempt([&] { visit(own, whole.view().slice_rows({0, own.size()})); });
    }
    failure_.agree(ranks_);
  }

private:
  /// A check holds every rank up for the slowest, and ranks take turns at being that.
  static constexpr std::size_t rounds_between_checks = 8;

  struct cross {
    buffer<T> diagonal;
    buffer<T> column;
    buffer<T> row;
  };

  [[nodiscard]] step<T> own_step() const { return step<T>({&input_.threads(), 0}); }
  [[nodiscard]] cutter cut(std::size_t m) const {
    return {cols_.local(), sizeof(T), input_.threads().size(), blocks_[m].size()};
  }
  [[nodiscard]] matrix_view<T> column_of(const cross& c, std::size_t m) const {
    return {c.column.data(), rows_.local().total(), blocks_[m].size()};
  }
  [[nodiscard]] matrix_view<T> row_of(const cross& c, std::size_t m) const {
    return {c.row.data(), blocks_[m].size(), cols_.local().total()};
  }

  void fill() {
    storage_ = {rows_.local().total(), cols_.local().total()};
    local_ = storage_.view();
    has_plain_weights(input_) && input_.edges().has_rows() ? load_rows() : scatter_edges();
    for (std::size_t b = 0; b < blocks_.blocks(); ++b) {
      if (rows_.owns(b) && cols_.owns(b))
        fill_diagonal(local_.slice(rows_.local(b, b + 1), cols_.local(b, b + 1)), 0);
    }
  }

  void load_rows() {
    input_.threads().for_each(rows_.local().blocks(), [&](std::size_t i, std::size_t /*worker*/) {
      const index_range sources = rows_.global(i);
      input_.edges().for_each_band(sources, [&](index_range band, matrix_view<const T> rows) {
        for (std::size_t j = 0; j < cols_.local().blocks(); ++j) {
          copy(rows.slice_cols(cols_.global(j)),
               local_.slice(rows_.local()[i], cols_.local()[j])
                   .slice_rows({band.first - sources.first, band.last - sources.first}));
        }
      });
    });
  }

  void scatter_edges() {
    constexpr vertex elsewhere = ~vertex{0};
    clear<shortest_path>(input_.threads(), local_);
    std::vector<vertex> column(blocks_.total(), elsewhere);
    for (std::size_t j = 0, next = 0; j < cols_.local().blocks(); ++j) {
      for (std::size_t v = cols_.global(j).first; v < cols_.global(j).last; ++v)
        column[v] = static_cast<vertex>(next++);
    }
    input_.threads().for_each(rows_.local().blocks(), [&](std::size_t i, std::size_t /*worker*/) {
      const index_range sources = rows_.global(i);
      const std::size_t top = rows_.local()[i].first;
      input_.for_each_edge(sources, [&](std::size_t u, std::size_t v, T w) {
        if (column[v] == elsewhere) return;
        T& cell = local_(top + u - sources.first, column[v]);
        cell = std::min(cell, w);
      });
    });
  }

  /// Finishes the cross of round `m`, and starts sending it to the ranks that need it.
  void lead(std::size_t m, const cross& c, transfers& pending) {
    const index_range pivot_rows = rows_.local(m, m + 1);
    const index_range pivot_cols = cols_.local(m, m + 1);
    const matrix_view<T> closed(c.diagonal.data(), blocks_[m].size(), blocks_[m].size());
    const bool is_root = rows_.owns(m) && cols_.owns(m);
    if (is_root) {
      kernels::tuned().diagonal(own_step(), local_.slice(pivot_rows, pivot_cols));
      copy(local_.slice(pivot_rows, pivot_cols), closed);
    }
    transfers arriving;
    transfers& diagonal = is_root ? pending : arriving;
    if (rows_.owns(m)) along_row_.broadcast(bytes_of(closed), cols_.owner(m), diagonal);
    if (cols_.owns(m)) along_col_.broadcast(bytes_of(closed), rows_.owner(m), diagonal);
    arriving.wait();

    failure_.attempt([&] {
      if (cols_.owns(m)) {
        for_each_piece({cut(m).rows(rows_.all(), pivot_rows), {pivot_cols}}, pending,
                       [&](index_range rows, index_range cols) {
                         kernels::tuned().column<T>(own_step(), local_.slice(rows, cols), closed);
                       });
      }
      if (rows_.owns(m)) {
        for_each_piece({{pivot_rows}, cut(m).cols(cols_.all(), pivot_cols, true)}, pending,
                       [&](index_range rows, index_range cols) {
                         kernels::tuned().row<T>(own_step(), local_.slice(rows, cols), closed);
                       });
      }
    });
    if (cols_.owns(m)) copy(local_.slice(rows_.all(), pivot_cols), column_of(c, m));
    if (rows_.owns(m)) copy(local_.slice_rows(pivot_rows), row_of(c, m));
    along_row_.broadcast(bytes_of(column_of(c, m)), cols_.owner(m), pending);
    along_col_.broadcast(bytes_of(row_of(c, m)), rows_.owner(m), pending);
  }

  /// P3 for some rows and columns, less a gap in each.
  void update(std::size_t m, const cross& c, index_range all_rows, index_range row_gap,
              index_range all_cols, index_range col_gap, transfers& pending) {
    failure_.attempt([&] {
      grid pieces{{}, cut(m).cols(all_cols, col_gap)};
      pieces.rows = cut(m).rows(all_rows, row_gap, pieces.cols.size());
      for_each_piece(pieces, pending, [&](index_range rows, index_range cols) {
        kernels::tuned().peripheral<T>(own_step(), local_.slice(rows, cols),
                                       column_of(c, m).slice_rows(rows),
                                       row_of(c, m).slice_cols(cols));
      });
    });
  }

  /// Keeps `pending` moving meanwhile, from the calling thread, which alone may touch MPI.
  void for_each_piece(const grid& pieces, transfers& pending,
                      function_ref<void(index_range rows, index_range cols)> body) {
    input_.threads().for_each(pieces.size(), [&](std::size_t job, std::size_t worker) {
      body(pieces.rows_of(job), pieces.cols_of(job));
      if (worker == 0) pending.poll();
    });
  }

  /// Receives each peer's columns of `whole`, and puts them in their places.
  void collect(T* incoming, matrix_view<T> whole, transfers& pending) {
    std::vector<std::size_t> widths(grid_.cols);
    for (std::size_t b = 0; b < blocks_.blocks(); ++b) widths[cols_.owner(b)] += blocks_[b].size();
    std::vector<matrix_view<T>> parts;
    for (std::size_t peer = 0; peer < grid_.cols; incoming += whole.rows() * widths[peer++]) {
      along_row_.receive(bytes_of(parts.emplace_back(incoming, whole.rows(), widths[peer])), peer,
                         pending);
    }
    pending.wait();
    for (std::size_t b = 0; b < blocks_.blocks(); ++b) {
      matrix_view<T>& rest = parts[cols_.owner(b)];
      copy(rest, whole.slice_cols(blocks_[b]));
      rest = rest.slice_cols({blocks_[b].size(), rest.cols()});
    }
  }

  world& ranks_;
  problem<T>& input_;
  partition blocks_;
  rank_grid grid_;
  world along_row_;
  world along_col_;
  cyclic_axis rows_;
  cyclic_axis cols_;
  scratch_matrix<T> storage_;
  matrix_view<T> local_;
  deferred_failure failure_;
};

} // namespace apsp::detail
