#pragma once

// The weights of an elimination, on fronts that are already laid out.
//
//  1. Up the tree, each front eliminates its pivots, which leaves the weights of their links, and
//     adds what that does to its boundary into its parent.
//  2. The core is closed by the dense solver.
//  3. Down the tree, each front takes the true distances within its boundary from its parent. By
//     those, its pivots keep only the links that no detour matches, and find their own distances.

#include <apsp/entry/problem.hpp>
#include <apsp/kernels/dense_closure.hpp>
#include <apsp/kernels/elimination.hpp>
#include <apsp/schedule/tree_order.hpp>
#include <apsp/simd/detours.hpp>
#include <apsp/sparse/front_tree.hpp>

#include <array>
#include <mutex>

namespace apsp::detail {

/// Its vertices are positions.
template <weight_type T>
struct hierarchy {
  /// Padded to whole panels, since its rows are read as panel rows.
  scratch_matrix<T> core;
  /// Only one, if the graph is symmetric.
  std::vector<adjacency<T>> sides;

  /// The arcs to vertices above, and the arcs from them.
  [[nodiscard]] const adjacency<T>& up() const noexcept { return sides.front(); }
  [[nodiscard]] const adjacency<T>& down() const noexcept { return sides.back(); }
};

template <weight_type T>
class hierarchy_builder {
public:
  /// Unless it `filters`, it leaves out the way down, and keeps every link that has a path.
  [[gnu::cold]] static hierarchy<T> build(const problem<T>& input, const front_tree& tree,
                                          bool filters) {
    hierarchy<T> built{{tree.core_size, round_up(tree.core_size, panel_lanes<T>)}, {}};
    hierarchy_builder(input.threads(), tree, built.core.view()).weigh(input, filters, built.sides);
    return built;
  }

private:
  static constexpr std::size_t outward = 0, inward = 1; // the sides
  static constexpr std::size_t cells_per_job = 1 << 16;

  hierarchy_builder(team& threads, const front_tree& tree, matrix_view<T> padded_core)
      : threads_(threads), tree_(tree), schedule_(threads, tree.fronts),
        core_(padded_core.slice_cols({0, tree.core_size})), matrices_(tree.size()),
        served_(tree.size()) {
    for_each_band(core_, [&](index_range rows) { fill_rows(core_.slice_rows(rows), infinity<T>); });
    fill_diagonal(core_, 0);
  }

  [[gnu::cold]] void weigh(const problem<T>& input, bool filters, std::vector<adjacency<T>>& arcs) {
    take_edges(input);
    for (std::size_t side = 0; side < sides_; ++side) {
      links_[side] = buffer<T>(tree_.fronts.back().links_before);
      counts_[side].resize(input.vertices() + 1);
    }
    schedule_.run(direction::up, [&](index_range fronts) {
      for (std::size_t f = fronts.last; f-- > fronts.first;) eliminate_front(f);
    });
    edges_ = {};
    close_part(threads_, core_, threads_.size());
    const auto filter = [&](index_range fronts) {
      std::vector<T> weights;
      for (std::size_t f = fronts.first; f < fronts.last; ++f) filter_front(f, weights);
    };
    filters ? schedule_.run(direction::down, filter) : count_links();
    for (std::size_t side = 0; side < sides_; ++side) arcs.push_back(list_arcs(side));
  }

  static void lower(T& cell, T value) noexcept { cell = std::min(cell, value); }

  template <std::invocable<index_range> Body>
  void for_each_band(matrix_view<const T> m, const Body& body) const {
    if (m.rows() * m.cols() <= cells_per_job) return body(index_range{0, m.rows()});
    threads_.for_each_piece(m.rows(), ceil_div(cells_per_job, m.cols()), body);
    threads_.advance(0);
  }

  /// A front has one matrix on the way up. On the way down it has one for each side, and each is
  /// the other's transpose.
  [[nodiscard]] matrix_view<T> matrix(std::size_t f, std::size_t side = outward) const noexcept {
    const std::size_t n = tree_.fronts[f].size(), width = padded_width<T>(n);
    return {matrices_[f].data() + side * n * width, n, n, static_cast<std::ptrdiff_t>(width)};
  }

  [[gnu::noinline]] void make_matrices(std::size_t f, std::size_t count) {
    const std::size_t n = tree_.fronts[f].size();
    matrices_[f] = buffer<T>(count * n * padded_width<T>(n));
    for (std::size_t side = 0; side < count; ++side) {
      const matrix_view<T> m = matrix(f, side);
      for_each_band(m, [&](index_range rows) { fill_rows(m.slice_rows(rows), infinity<T>); });
    }
  }

  [[nodiscard]] T* links(const front& f, std::size_t pivot, std::size_t side) const noexcept {
    return links_[side].data() + f.links_of(pivot);
  }

  /// Each edge goes to its lower end, unless that is in the core.
  [[gnu::cold]] void take_edges(const problem<T>& input) {
    threads_.for_each(2, [&](std::size_t side, std::size_t /*worker*/) {
      edges_[side] = {input.vertices(), [&](const auto& add) {
                        input.for_each_edge({0, input.vertices()}, [&](vertex u, vertex v, T w) {
                          const vertex p = tree_.order.position(side == outward ? u : v);
                          const vertex q = tree_.order.position(side == outward ? v : u);
                          if (p < q) return;
                          if (p >= tree_.core_size) return add(p, q, w);
                          lower(side == outward ? core_.row(p)[q] : core_.row(q)[p], w);
                        });
                      }};
    });
    std::atomic<bool> are_alike = core_.rows() == 0 || is_symmetric<T>(threads_, core_);
    threads_.for_each_piece(input.vertices(), cells_per_job / 8, [&](index_range part) {
      for (std::size_t p = part.first; p < part.last && are_alike; ++p) {
        const std::span<arc<T>> out = edges_[outward][p], in = edges_[inward][p];
        if (std::ranges::equal(out, in)) continue;
        for (const auto list : {out, in}) std::sort(list.begin(), list.end());
        if (!std::ranges::equal(out, in)) are_alike = false;
      }
    });
    sides_ = are_alike ? 1 : 2;
  }

  [[gnu::noinline]] void eliminate_front(std::size_t f) {
    const front& own = tree_.fronts[f];
    if (own.children == 0) make_matrices(f, 1);
    const matrix_view<T> m = matrix(f);
    for (std::size_t i = 0; i < own.pivots; ++i) {
      const vertex p = tree_.position_of(own, i);
      for (const auto [q, w] : edges_[outward][p]) lower(m.row(i)[tree_.member_at(own, q)], w);
      for (const auto [q, w] : edges_[inward][p]) lower(m.row(tree_.member_at(own, q))[i], w);
    }
    eliminate(threads_, m, own.pivots);
    for (std::size_t i = 0; i < own.pivots; ++i) {
      copy_row(m.row(i) + i + 1, m.cols() - i - 1, links(own, i, outward));
      T* in = links(own, i, sides_ - 1);
      for (std::size_t j = i + 1; sides_ > 1 && j < m.rows(); ++j) *in++ = m.row(j)[i];
    }
    add_to_parent(own, m.slice({own.pivots, m.rows()}, {own.pivots, m.cols()}));
    matrices_[f] = {};
    threads_.poll(m.rows() * m.rows() + 100);
  }

  void add_to_parent(const front& own, matrix_view<const T> boundary) {
    const bool is_root = own.parent == no_vertex;
    const bool is_shared = is_root ? threads_.size() > 1 : schedule_.is_shared(own.parent);
    const auto lock = [&](std::mutex& which) {
      return is_shared ? std::unique_lock(which) : std::unique_lock<std::mutex>();
    };
    if (!is_root) {
      const auto alone = lock(making_);
      if (matrices_[own.parent].data() == nullptr) make_matrices(own.parent, 1);
    }
    const matrix_view<T> parent = is_root ? core_ : matrix(own.parent);
    const std::span<const vertex> places = tree_.places(own);
    for_each_band(boundary, [&](index_range rows) {
      for (std::size_t i = rows.first; i < rows.last; ++i) {
        const auto alone = lock(row_locks_[places[i] % row_locks_.size()].mutex);
        T* const to = parent.row(places[i]);
        const T* from = boundary.row(i);
        for (const vertex place : places) lower(to[place], *from++);
      }
    });
  }

  /// A pivot keeps its lightest link, drops those that it leads to as cheaply, and so on.
  [[gnu::noinline]] void filter_front(std::size_t f, std::vector<T>& weights) {
    const front& own = tree_.fronts[f];
    make_matrices(f, sides_);
    const std::size_t n = own.size();
    weights.assign(padded_width<T>(n), infinity<T>);
    for (std::size_t side = 0; own.children > 0 && side < sides_; ++side) {
      for_each_band(matrix(f).slice_rows({own.pivots, n}), [&](index_range rows) {
        for (std::size_t i = rows.first; i < rows.last; ++i) take_row(f, side, i);
      });
    }
    for (std::size_t i = own.pivots; i-- > 0;) {
      for (std::size_t side = 0; side < sides_; ++side) {
        const matrix_view<T> known = matrix(f, side), transposed = matrix(f, sides_ - 1 - side);
        T* const row = known.row(i);
        T* const kept = links(own, i, side);
        for (std::size_t j = i + 1; j < n; ++j)
          weights[j] = std::exchange(kept[j - i - 1], infinity<T>);
        std::size_t& count = counts_[side][tree_.position_of(own, i) + 1];
        for (arc<T> by{static_cast<vertex>(i), infinity<T>};; ++count) {
          by = take_detour(threads_.isa(), {i + 1, n}, weights.data(), row, by.weight,
                           known.row(by.other));
          if (by.weight == infinity<T>) break;
          kept[by.other - i - 1] = by.weight;
          // A leaf needs few of its rows. One that has been taken has its diagonal.
          if (own.children == 0 && known.row(by.other)[by.other] != 0)
            take_row(f, side, by.other - own.pivots);
        }
        row[i] = 0;
        for (std::size_t j = i + 1; j < n; ++j) transposed.row(j)[i] = row[j];
        threads_.poll(count * n + 100);
      }
    }
    if (own.children == 0) matrices_[f] = {};
    if (own.parent != no_vertex && ++served_[own.parent] == tree_.fronts[own.parent].children)
      matrices_[own.parent] = {};
  }

  [[gnu::cold]] void count_links() {
    tree_.for_each_front(threads_, [&](std::size_t f) {
      const front& own = tree_.fronts[f];
      for (std::size_t side = 0; side < sides_; ++side) {
        for (std::size_t i = 0; i < own.pivots; ++i) {
          counts_[side][tree_.position_of(own, i) + 1] = static_cast<std::size_t>(std::count_if(
              links(own, i, side), links(own, i + 1, side), [](T w) { return w < infinity<T>; }));
        }
      }
    });
  }

  /// The links that are left.
  [[gnu::cold]] adjacency<T> list_arcs(std::size_t side) {
    adjacency<T> arcs(std::move(counts_[side]));
    tree_.for_each_front(threads_, [&](std::size_t f) {
      const front& own = tree_.fronts[f];
      for (std::size_t i = 0; i < own.pivots; ++i) {
        const std::span<arc<T>> list = arcs[tree_.position_of(own, i)];
        const T* const kept = links(own, i, side);
        for (std::size_t j = 0, found = 0; found < list.size(); ++j) {
          list[found] = {static_cast<vertex>(i + 1 + j), kept[j]};
          found += kept[j] != infinity<T> ? 1U : 0U;
        }
        for (arc<T>& a : list) a.other = tree_.position_of(own, a.other);
      }
    });
    links_[side] = {};
    return arcs;
  }

  /// The distances of one vertex of the boundary, with the others.
  void take_row(std::size_t f, std::size_t side, std::size_t i) const {
    const front& own = tree_.fronts[f];
    const matrix_view<const T> parent = own.parent != no_vertex ? matrix(own.parent, side)
                                        : side == outward       ? core_
                                                                : core_.transposed();
    const std::span<const vertex> places = tree_.places(own);
    T* to = matrix(f, side).row(own.pivots + i) + own.pivots;
    const T* const from = parent.row(places[i]);
    const std::ptrdiff_t step = parent.col_stride();
    for (const vertex place : places) *to++ = from[place * step];
  }

  struct alignas(cache_line) row_lock {
    std::mutex mutex;
  };

  team& threads_;
  const front_tree& tree_;
  tree_order<front> schedule_;
  matrix_view<T> core_;
  std::size_t sides_ = 2;
  std::array<adjacency<T>, 2> edges_;
  std::array<buffer<T>, 2> links_;
  std::vector<buffer<T>> matrices_;                // of the fronts that are in use
  std::vector<std::atomic<vertex>> served_;        // the children that no longer need it
  std::array<std::vector<std::size_t>, 2> counts_; // of the links that are kept, by position + 1

  std::mutex making_;
  std::array<row_lock, 64> row_locks_;
};

} // namespace apsp::detail
