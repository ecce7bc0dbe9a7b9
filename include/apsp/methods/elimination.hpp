#pragma once

// Sparse LU in the min-plus semiring (Planken, de Weerdt and van der Krogt, 2012; Sao, Kannan, Gera
// and Vuduc, 2020). Vertices are eliminated until what is left, the core, is dense enough for the
// blocked solver. Every shortest path then climbs the order by shortcuts, crosses the core in one
// step and descends again, so a panel takes a sparse sweep up, a pass over the core and a full
// sweep down.

#include <apsp/entry/census.hpp>
#include <apsp/pipe/prepared.hpp>
#include <apsp/sparse/hierarchy_table.hpp>

#include <vector>

namespace apsp {

struct elimination {
  static constexpr std::string_view name = "elimination";
};

namespace detail {

/// Roughly the share of the vertices that lie above some target, and so are swept.
template <weight_type T>
double swept_share(const demand<T>& wanted, std::size_t vertices) {
  return std::min(1.0, 4 * __builtin_sqrt(wanted.targets / real(vertices)));
}

/// An order of elimination in progress, which can be priced before any weight is touched.
template <weight_type T>
class elimination_plan {
public:
  elimination_plan(problem<T>& input, const demand<T>& wanted, dense_speedups expected)
      : out_(input.out()), in_(out_.reversed()), graph_(out_, in_), threads_(input.threads()),
        cost_(threads_, expected), wanted_(wanted) {}

  /// Eliminates while that is cheaper than a larger core, until it has `spent` its `budget`.
  /// Returns whether it is worth going on.
  bool advance(double budget) {
    while (graph_.remaining() > 0) {
      const double degree = real(graph_.choose());
      const double core = real(graph_.remaining());
      const double saved =
          cost_.closure(core) - cost_.closure(core - 1) + 0.1 * degree * sweep_edge_cost();
      if (shortcut_cost(degree, degree * degree) > saved && core_bytes() <= wanted_.bytes) break;
      if (fill_bytes() > wanted_.bytes) break;
      if (spent() > budget) return true;
      graph_.eliminate();
      if (graph_.remaining() % 256 == 0) threads_.advance(0);
    }
    return false;
  }

  [[nodiscard]] double spent() const { return real(graph_.steps()) * cost_.scalar_step; }

  /// What is left to do if elimination stops here.
  [[nodiscard]] double cost() const {
    if (bytes() > wanted_.bytes) return unlimited;
    constexpr double most_kept = 6;
    const double gone = real(graph_.eliminated().size());
    const double degree = real(graph_.fill()) / std::max(gone, 1.0);
    const double sweep =
        gone * (1 + std::min(degree, most_kept)) + real(graph_.remaining()) * (3 + 2 * degree);
    return shortcut_cost(real(graph_.fill()), real(graph_.pairs())) +
           cost_.closure(real(graph_.remaining())) + sweep * sweep_edge_cost();
  }

  [[nodiscard]] double bytes() const { return std::max(core_bytes(), fill_bytes()); }

  [[nodiscard]] elimination_tree tree() const { return elimination_tree(graph_); }

  /// It uses the plan up, so that large graphs need not hold both.
  [[nodiscard]] hierarchy<T> weigh(const elimination_tree& tree) {
    hierarchy_builder<T> builder(threads_, graph_, tree, out_, std::move(in_));
    graph_ = {};
    return builder.build(tree);
  }

private:
  /// Listing, weighing and filtering so many shortcuts, which join so many pairs of neighbours.
  [[nodiscard]] double shortcut_cost(double shortcuts, double pairs) const {
    return (22 * shortcuts + 1.8 * pairs) * cost_.scalar_step / cost_.threads;
  }

  [[nodiscard]] double fill_bytes() const {
    return real(graph_.fill() * (4 * sizeof(vertex) + 2 * sizeof(T)));
  }
  [[nodiscard]] double core_bytes() const {
    return real(graph_.remaining()) * real(graph_.remaining()) * sizeof(T);
  }
  [[nodiscard]] double sweep_edge_cost() const {
    return wanted_.panels() * swept_share(wanted_, out_.rows()) * cost_.panel_edge() /
           cost_.threads;
  }

  const adjacency<T>& out_;
  adjacency<T> in_;
  minimum_degree graph_;
  team& threads_;
  cost_model<T> cost_;
  demand<T> wanted_;
};

template <weight_type T>
class elimination_solver final : public panel_solver<T> {
public:
  elimination_solver(const problem<T>& input, elimination_plan<T>& plan)
      : elimination_solver(plan, plan.tree(), input.isa()) {}

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    std::vector<std::uint8_t> reached(panel.rows());
    climb(isa_, sources, core_size_, levels_.up, panel, reached.data());
    descend<T>(isa_, sources.size(), levels_.core.view(), levels_.down, panel, reached.data());
  }

  [[nodiscard, gnu::cold]] std::unique_ptr<const table_solver<T>>
  narrowed(std::span<const vertex> targets) const override {
    if (4 * targets.size() > levels_.down.rows()) return nullptr;
    return std::unique_ptr<const table_solver<T>>(new hierarchy_table<T>(levels_, targets, isa_));
  }

private:
  elimination_solver(elimination_plan<T>& plan, const elimination_tree& tree, isa set)
      : panel_solver<T>(elimination::name, tree.order), core_size_(tree.core_size), isa_(set),
        levels_(plan.weigh(tree)) {}

  std::size_t core_size_;
  isa isa_;
  hierarchy<T> levels_;
};

template <>
inline constexpr bool works_by_rows<elimination> = true;

template <weight_type T>
prepared<T> prepare(const elimination& method, problem<T>& input, const demand<T>& wanted) {
  return prepared<T>::by_panels(input.threads(), wanted, [&] {
    elimination_plan<T> plan(input, wanted, census(input).speedups);
    plan.advance(unlimited);
    wanted.check(plan.bytes(), wanted.bytes, method.name);
    return make_solver<elimination_solver>(input, plan);
  });
}

} // namespace detail
} // namespace apsp
