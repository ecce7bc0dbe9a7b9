#pragma once

// Sparse LU in the min-plus semiring (Planken, de Weerdt and van der Krogt, 2012; Sao, Kannan, Gera
// and Vuduc, 2020). Vertices are eliminated until what is left, the core, is dense enough for the
// blocked solver. Every shortest path then climbs the order by shortcuts, crosses the core in one
// step and descends again, so a panel takes a sparse sweep up, a pass over the core and a full
// sweep down.

#include <apsp/entry/weight_matrix.hpp>
#include <apsp/graph/hierarchy.hpp>
#include <apsp/kernels/tuned.hpp>
#include <apsp/methods/panel_solver.hpp>
#include <apsp/schedule/blocked_order.hpp>

#include <vector>

namespace apsp {

struct elimination {};

namespace detail {

/// An elimination in progress, which can be priced before it is paid for.
template <weight_type T>
class elimination_plan {
public:
  elimination_plan(problem<T>& input, demand wanted)
      : graph_(input.out()), crew_(input.crew()), cost_(crew_), wanted_(wanted),
        cheap_allowance_(160 * real(input.vertices() + input.weights().edges)) {}

  /// Eliminates while that is cheaper than a larger core. Past `budget`, it takes only vertices
  /// of such low degree that they cost next to nothing.
  void advance(double budget) {
    while (graph_.remaining() > 0) {
      const vertex v = graph_.cheapest();
      const double degree = real(graph_.links(v).size());
      const double core = real(graph_.remaining());
      const double saved =
          cost_.closure(core) - cost_.closure(core - 1) + degree * sweep_edge_cost();
      if (degree * degree * pair_cost > saved && core_bytes() <= wanted_.bytes) break;
      if (spent() > budget + (degree > cheap_degree ? 0 : cheap_allowance_) ||
          fill_bytes() > wanted_.bytes)
        return;
      graph_.eliminate(v);
      if (graph_.remaining() % 256 == 0) crew_.advance(0);
    }
  }

  /// What is left to do if elimination stops here.
  [[nodiscard]] double cost() const {
    if (bytes() > wanted_.bytes) return unlimited;
    constexpr double most_kept = 6;
    const double gone = real(graph_.eliminated().size());
    const double degree = real(graph_.fill()) / std::max(gone, 1.0);
    const double sweep =
        gone * (1 + std::min(degree, most_kept)) + real(graph_.remaining()) * (3 + 2 * degree);
    return spent() + cost_.closure(real(graph_.remaining())) + sweep * sweep_edge_cost();
  }

  [[nodiscard]] double bytes() const { return std::max(core_bytes(), fill_bytes()); }

  [[nodiscard]] elimination_graph<T>& graph() noexcept { return graph_; }

private:
  static constexpr double cheap_degree = 12;
  /// Joining two neighbours of an eliminated vertex, and filtering their shortcut later.
  static constexpr double pair_cost = 14 * cost_model<T>::scalar_step;

  [[nodiscard]] double spent() const { return real(graph_.steps()) * cost_.scalar_step; }
  [[nodiscard]] double fill_bytes() const { return real(graph_.fill() * sizeof(link<T>)); }
  [[nodiscard]] double core_bytes() const {
    return real(graph_.remaining()) * real(graph_.remaining()) * sizeof(T);
  }
  [[nodiscard]] double sweep_edge_cost() const {
    return wanted_.panels<T>() * cost_.panel_edge() / cost_.threads;
  }

  elimination_graph<T> graph_;
  team& crew_;
  cost_model<T> cost_;
  demand wanted_;
  double cheap_allowance_; // linear, since even a leaf is dear beside a hub
};

template <weight_type T>
class elimination_solver final : public panel_solver<T> {
public:
  elimination_solver(elimination_graph<T>& g, team& crew)
      : panel_solver<T>("elimination", hierarchy_order(g)), core_size_(g.remaining()),
        isa_(crew.isa()) {
    close_core(g, crew);
    const shortcut_filter<T> shortcuts(g, this->order(), core_, core_size_);
    up_ = shortcuts.upward();
    down_ = shortcuts.downward();
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    std::vector<std::uint8_t> reached(panel.rows());
    climb(sources, panel, reached);
    cross_core(sources.size(), panel, reached);
    pull(isa_, panel, {core_size_, panel.rows()}, down_, panel, reached.data());
  }

private:
  /// The core is padded to whole panels, since its rows are read as panel rows.
  void close_core(elimination_graph<T>& g, team& crew) {
    const partition blocks =
        default_partition<T>(round_up(core_size_, panel_lanes<T>), crew.threads());
    core_ = {blocks, blocks};
    clear<shortest_path>(crew, core_);
    for (std::size_t p = 0; p < core_size_; ++p) {
      core_(p, p) = 0;
      for (const link<T>& l : g.links(this->order().vertex_at(p)))
        core_(p, this->order().position(l.other)) = l.out;
    }
    close_blocked<shortest_path>({&crew, 0}, core_, kernels::tuned());
  }

  /// Only the rows that are `reached` are written, and on most graphs they are few.
  void climb(std::span<const vertex> sources, matrix_view<T> panel,
             std::vector<std::uint8_t>& reached) const {
    const auto row = [&](std::size_t v) {
      if (std::exchange(reached[v], 1) == 0) fill(panel.row(v), panel_lanes<T>, infinity<T>);
      return panel.slice_rows({v, v + 1});
    };
    for (std::size_t lane = 0; lane < sources.size(); ++lane) row(sources[lane])(0, lane) = 0;
    for (std::size_t v = sources.back() + std::size_t{1}; v-- > core_size_;) {
      if (reached[v] == 0) continue;
      for (const arc<T>& a : up_[v])
        sweep<shortest_path>(isa_, row(a.other), {&a.weight, 1, 1}, row(v));
    }
  }

  /// Each source enters the core at a few vertices of its own, so here the lanes run along the
  /// targets instead, and each square of results is transposed into the panel.
  void cross_core(std::size_t sources, matrix_view<T> panel,
                  const std::vector<std::uint8_t>& reached) const {
    constexpr std::size_t width = panel_lanes<T>;
    std::vector<edge<T>> found;
    for (vertex v = 0; v < core_size_; ++v) {
      for (vertex lane = 0; reached[v] != 0 && lane < sources; ++lane) {
        if (panel.row(v)[lane] != infinity<T>) found.push_back({lane, v, panel.row(v)[lane]});
      }
    }
    const auto entries = adjacency<T>::of_edges(width, found);
    const scratch_matrix<T> square(width, width);
    for (std::size_t first = 0; first < core_size_; first += width) {
      pull(isa_, square.view(), {0, width}, entries,
           core_.slice({0, core_size_}, {first, first + width}));
      transpose(isa_, square.view(),
                panel.slice_rows({first, std::min(core_size_, first + width)}));
    }
  }

  std::size_t core_size_;
  isa isa_;
  block_matrix<T> core_;
  adjacency<T> up_;
  adjacency<T> down_;
};

template <weight_type T>
panel_solver_ptr<T> prepare(elimination /*method*/, problem<T>& input, demand wanted) {
  elimination_plan<T> plan(input, wanted);
  plan.advance(unlimited);
  wanted.check(plan.bytes(), "elimination");
  return std::make_unique<elimination_solver<T>>(plan.graph(), input.crew());
}

} // namespace detail
} // namespace apsp
