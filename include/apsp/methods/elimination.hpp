#pragma once

// Sparse LU in the min-plus semiring (Planken, de Weerdt and van der Krogt, 2012; Sao, Kannan, Gera
// and Vuduc, 2020). Vertices are eliminated until what is left, the core, is dense enough for the
// blocked solver. Every shortest path then climbs the order by shortcuts, crosses the core in one
// step and descends again, so a panel takes a sparse sweep up, a pass over the core and a full
// sweep down.

#include <apsp/entry/degrees.hpp>
#include <apsp/graph/vertex_subset.hpp>
#include <apsp/methods/johnson.hpp>
#include <apsp/sparse/hierarchy.hpp>
#include <apsp/sparse/hierarchy_sweeps.hpp>

#include <vector>

namespace apsp {

struct elimination {
  static constexpr std::string_view name = "elimination";
};

namespace detail {

/// Listing, weighing and filtering so many shortcuts, which join so many pairs of neighbours.
inline double shortcut_time(const cost_model& cost, double shortcuts, double pairs) {
  return (22 * shortcuts + 1.8 * pairs) * cost.scalar_step / cost.threads;
}

inline double bytes_of(const order_profile& order, const cost_model& cost) {
  const double weight = real(cost.weight_bytes);
  return std::max(order.remaining * order.remaining * weight, order.fill * (16 + 2 * weight));
}

inline estimate estimate_elimination(const features& g, const workload& wanted) {
  const cost_model& cost = g.cost;
  const double n = g.vertices;
  const auto asking = [&](double arcs) {
    return (arcs * wanted.swept_panels * cost.panel_edge() + panel_output(g, wanted)) /
           cost.threads;
  };
  const double setup = g.edges * 2 * cost.edge_setup + n * cost.vertex_setup;
  if (!g.degrees) {
    return {.next = analysis_step::degrees,
            .hopeful = setup + asking(2 * n),
            .step_time = degrees_time(g)};
  }
  const double cheap = n * std::max(g.degrees->share_below[6], g.degrees->independent_share);
  estimate made{.next = analysis_step::order, .step_time = setup, .uses = analysis_step::order};
  made.hopeful = setup + cost.closure(n - cheap) + asking(2 * n);
  if (!g.order) return made;
  const order_profile& order = *g.order;
  const double gone = n - order.remaining;
  const double degree = order.fill / std::max(gone, 1.0);
  const double shortcuts = shortcut_time(cost, order.fill, order.pairs);
  made.preparing = shortcuts + cost.closure(order.remaining);
  made.asking = asking(gone * (1 + std::min(degree, 6.0)) + order.remaining * (3 + 2 * degree));
  made.bytes = bytes_of(order, cost);
  made.hopeful = shortcuts + cost.closure(order.degree) + made.asking;
  if (order.is_complete) made.next = analysis_step::none;
  if (!order.is_complete) made.bytes = 0;
  return made;
}

/// Eliminates while that is cheaper than a larger core, for about so long. Returns how long.
template <weight_type T>
[[gnu::cold]] double extend_order(const problem<T>& input, const workload& wanted, double time) {
  analysis& done = input.analysis();
  const cost_model cost = features_of(input).cost;
  if (!done.order) {
    done.order.emplace(adjacency<vertex>(input.vertices(), [&](const auto& add) {
      input.for_each_edge({0, input.vertices()}, [&](vertex u, vertex v, T /*w*/) {
        add(u, v, 0);
        add(v, u, 0);
      });
    }));
  }
  minimum_degree& graph = *done.order;
  order_profile& order = done.known.order.emplace();
  const double before = real(graph.steps()) * cost.scalar_step;
  while (true) {
    order = {real(graph.remaining()), graph.remaining() > 0 ? real(graph.choose()) : 0,
             real(graph.fill()), real(graph.pairs()), true};
    const double saved = cost.closure(order.remaining) - cost.closure(order.remaining - 1);
    if (graph.remaining() == 0 || order.fill * (16 + 2 * sizeof(T)) > wanted.engine_bytes ||
        (shortcut_time(cost, order.degree, order.degree * order.degree) > saved &&
         bytes_of(order, cost) <= wanted.engine_bytes))
      break;
    order.is_complete = false;
    if (real(graph.steps()) * cost.scalar_step - before > time) break;
    graph.eliminate();
    if (graph.remaining() % 256 == 0) input.threads().advance(0);
  }
  return real(graph.steps()) * cost.scalar_step - before;
}

/// A table on a hierarchy (RPHAST: Delling, Goldberg and Werneck, 2011). Only the vertices above
/// some target are swept, and only those above some source are climbed, each in a panel of that
/// size.
template <weight_type T>
class restricted_elimination final : public engine<T> {
public:
  restricted_elimination(const hierarchy<T>& levels, std::vector<vertex>& targets, isa set)
      : engine<T>({}, 0), levels_(levels), swept_(levels.down, targets, levels.core.view().rows()),
        down_(swept_.part_of(levels.down)), isa_(set) {
    this->rows = swept_.members().size();
    for (vertex& target : targets) target = swept_.rank(target);
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    const matrix_view<const T> core = levels_.core.view();
    const vertex_subset climbed(levels_.up, sources, core.rows());
    const std::vector<vertex>& members = climbed.members();
    std::array<vertex, panel_lanes<T>> starts{};
    for (std::size_t lane = 0; lane < sources.size(); ++lane)
      starts[lane] = climbed.rank(sources[lane]);
    const scratch_matrix<T> upward(members.size(), panel_lanes<T>);
    std::vector<std::uint8_t> is_written(members.size()), reached(panel.rows());
    climb(isa_, {starts.data(), sources.size()}, core.rows(), climbed.part_of(levels_.up),
          upward.view(), is_written.data());
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (is_written[i] == 0 || !swept_.contains(members[i])) continue;
      std::copy_n(upward.view().row(i), panel_lanes<T>, panel.row(swept_.rank(members[i])));
      reached[swept_.rank(members[i])] = 1;
    }
    descend<T>(isa_, sources.size(), core, down_, panel, reached.data());
  }

private:
  const hierarchy<T>& levels_;
  vertex_subset swept_;
  adjacency<T> down_;
  isa isa_;
};

template <weight_type T>
class elimination_engine final : public engine<T> {
public:
  elimination_engine(const problem<T>& input, const elimination_tree& tree)
      : engine<T>(tree.order, input.vertices()), isa_(input.isa()) {
    const adjacency<T> out(input.vertices(), [&](const auto& add) {
      input.for_each_edge({0, input.vertices()}, add);
    });
    levels_ =
        hierarchy_builder<T>(input.threads(), *input.analysis().order, tree, out, out.reversed())
            .build(tree);
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    std::vector<std::uint8_t> reached(panel.rows());
    climb(isa_, sources, levels_.core.view().rows(), levels_.up, panel, reached.data());
    descend<T>(isa_, sources.size(), levels_.core.view(), levels_.down, panel, reached.data());
  }

  [[nodiscard, gnu::cold]] engine_ptr<T>
  restrict_to_targets(std::vector<vertex>& targets) const override {
    if (4 * targets.size() > this->rows) return nullptr;
    return engine_ptr<T>(new restricted_elimination<T>(levels_, targets, isa_));
  }

private:
  isa isa_;
  hierarchy<T> levels_;
};

template <>
inline constexpr bool works_by_rows<elimination> = true;

template <weight_type T>
prepared<T> prepare(const elimination& method, problem<T>& input, const request<T>& wanted) {
  return with_engine<T>(method.name, input.threads(), wanted, [&] {
    features& known = features_of(input);
    if (!known.degrees) count_degrees(input, known);
    extend_order(input, wanted.work, unlimited);
    check_budget(bytes_of(known.order.value(), known.cost), wanted.work.engine_bytes, method.name);
    return new elimination_engine<T>(input, elimination_tree(*input.analysis().order));
  });
}

} // namespace detail
} // namespace apsp
