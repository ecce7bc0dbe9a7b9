#pragma once

// Sparse LU in the min-plus semiring (Planken, de Weerdt and van der Krogt, 2012; Sao, Kannan, Gera
// and Vuduc, 2020). Vertices are eliminated until what is left, the core, is dense enough for the
// blocked solver. Every shortest path then climbs the order by shortcuts, crosses the core in one
// step and descends again, so a panel takes a sparse sweep up, a pass over the core and a full
// sweep down.

#include <apsp/cluster/find_clusters.hpp>
#include <apsp/entry/degrees.hpp>
#include <apsp/graph/vertex_subset.hpp>
#include <apsp/methods/johnson.hpp>
#include <apsp/sparse/hierarchy_oracle.hpp>
#include <apsp/sparse/hierarchy_sweeps.hpp>

#include <vector>

namespace apsp {

struct elimination {
  static constexpr std::string_view name = "elimination";
};

namespace detail {

/// The links take a weight for each side, and the arcs that are kept about as much again.
inline double link_bytes(const order_profile& order, const cost_model& cost) {
  return 3 * order.links * real(cost.weight_bytes);
}

inline double bytes_of(const order_profile& order, const cost_model& cost) {
  return order.remaining * order.remaining * real(cost.weight_bytes) + link_bytes(order, cost);
}

/// If the order were to end here.
inline estimate estimate_order(const features& g, const workload& wanted,
                               const order_profile& order) {
  const cost_model& cost = g.cost;
  const double n = g.vertices, sides = cost.speedups.symmetric ? 1 : 2;
  const double fronts =
      sides * (n * cost.pivot_setup + order.links * cost.link_filter) +
      (1 + sides) * (order.cells * cost.scalar_step / 3 + order.updates * cost.update());
  const double eliminated = std::max(n - order.remaining, 1.0);
  const double arcs = eliminated * __builtin_pow(order.links / eliminated, cost.kept_exponent);
  const double entries =
      std::min(order.remaining, 4 + 2 * __builtin_sqrt(order.cells / eliminated));
  const double panel = (n + arcs + order.remaining * entries) * cost.panel_edge();
  const double top = __builtin_cbrt(order.updates) + entries;
  const double pairs = std::min(wanted.pair_panels * panel,
                                wanted.climbs * (cost.vertex_setup + top * top * cost.climb_cell));
  return {.preparing = 2 * g.pass() + (g.edges * cost.edge_setup + fronts) / cost.threads +
                       cost.closure(order.remaining),
          .asking = (wanted.swept_panels * panel + pairs + panel_output(g, wanted)) / cost.threads,
          .bytes = bytes_of(order, cost),
          .uses = analysis_step::order};
}

/// What an order is likely to come to: the hubs make the core, and the rest has separators about as
/// wide as a search's frontier, unless it is nearly a forest.
inline order_profile forecast_order(const features& g, const degree_profile& degrees) {
  const double n = std::max(g.vertices - degrees.hubs, 1.0), degree = degrees.low_edges / n;
  const double width = g.searches ? g.searches->reach / (g.searches->depth + 1) : n;
  const double branching =
      std::max(degrees.inner_edges / n * (g.cost.speedups.symmetric ? 1 : 1.2) - 2, 0.0);
  const double top = std::min(n, width * std::min(4.0, 2 * branching));
  const double links =
      degrees.low_edges +
      n * std::min(branching, 2 * __builtin_sqrt(branching)) * __builtin_log2(width + 1) +
      top * top;
  return {.remaining = degrees.hubs,
          .links = links,
          .cells = links * 5 + n * degree * degree,
          .updates = top * top * top + n * degree * degree};
}

inline estimate estimate_elimination(const features& g, const workload& wanted) {
  const cost_model& cost = g.cost;
  const double n = g.vertices;
  if (g.order && g.order->is_complete) return estimate_order(g, wanted, *g.order);
  const double patches_at_once =
      std::clamp(n / elimination_order::largest_patch, 1.0, cost.threads);
  // Later weights share the order.
  const double ordering = (2 * g.pass() + g.edges * cost.edge_setup +
                           n * cost.order_vertex * (0.2 + 0.8 / patches_at_once)) /
                          g.weighings;
  const double least = estimate_order(g, wanted, {.links = n}).total() + (g.order ? 0 : ordering);
  if (!g.degrees)
    return {.next = analysis_step::degrees, .hopeful = least, .step_time = g.degrees_time()};

  order_profile best = g.order.value_or(order_profile{.links = n});
  // Vertices of low degree are sure to go, and no later front is smaller than the next.
  best.remaining =
      g.order ? best.degree : std::min(n - n * g.degrees->independent_share, 4 * g.edges / n);
  if (g.order) best.links += (g.order->remaining - best.degree) * best.degree;
  // An edge and its reverse are a link, unless they are in the core.
  best.links = std::max(best.links, (g.degrees->low_edges - best.remaining * best.remaining) / 2);
  // Where short walks meet without the help of hubs, most vertices among them come to be linked.
  if (const double nearby = g.neighbourhood.value_or(n);
      g.degrees->hubs == 0 && least_locality * nearby < n)
    best.links = std::max(best.links, (n - best.remaining) * nearby / 3);
  estimate made =
      g.order ? estimate_order(g, wanted, *g.order) : estimate{.uses = analysis_step::order};
  made.bytes = 0;
  made.next = analysis_step::order;
  made.hopeful = estimate_order(g, wanted, best).total() + (g.order ? 0 : ordering);
  made.step_time = g.order ? ordering / 4 : ordering;
  const double spent = g.spent[static_cast<std::size_t>(analysis_step::order)];
  if (spent < 4 * ordering)
    made.likely =
        estimate_order(g, wanted, forecast_order(g, *g.degrees)).total() + (g.order ? 0 : ordering);
  return made;
}

/// Eliminates while that is cheaper than a larger core, but for at most about so long.
[[gnu::cold]] inline void extend(elimination_order& order, features& known, double bytes,
                                 double time) {
  const cost_model& cost = known.cost;
  const order_profile& now = order.profile();
  const auto pays = [&] {
    if (now.remaining == 0 || link_bytes(now, cost) > bytes) return false;
    const double saved = cost.closure(now.remaining) - cost.closure(now.remaining - 1);
    const double spent = cost_model::pivots(1, now.degree) +
                         cost_model::front(now.degree) * now.groups / now.remaining;
    return spent / cost.threads < saved || bytes_of(now, cost) > bytes;
  };
  for (const double last = now.steps + time / cost.order_step; now.steps < last && pays();)
    order.eliminate();
  known.order = now;
  known.order->is_complete = !pays();
}

template <weight_type T>
[[gnu::cold]] void extend_order(const problem<T>& input, const workload& wanted, double time) {
  features& known = features_of(input);
  // One that is cancelled half way through a step is of no more use.
  std::shared_ptr<elimination_order> order = std::move(input.analysis().order);
  known.order.reset();
  const auto produce = [&](const auto& add) {
    input.all_edges().for_each_run({0, input.vertices()}, [&](std::span<const edge<T>> run) {
      for (const edge<T>& e : run) {
        if (e.from != e.to && e.weight != infinity<T>) add(e.from, e.to);
      }
      input.threads().poll(run.size());
    });
  };
  if (!order)
    order = std::make_shared<elimination_order>(input.threads(), input.vertices(), produce);
  extend(*order, known, wanted.engine_bytes, time);
  input.analysis().order = std::move(order);
}

/// A table on a hierarchy (RPHAST: Delling, Goldberg and Werneck, 2011). Only the vertices above
/// some target are swept, and only those above some source are climbed, each in a panel of that
/// size.
template <weight_type T>
class restricted_elimination final : public engine<T> {
public:
  restricted_elimination(const hierarchy<T>& levels, std::vector<vertex>& targets, isa set)
      : engine<T>({}, 0), levels_(levels),
        swept_(levels.down(), targets, levels.core.view().rows()),
        down_(swept_.part_of(levels.down())), isa_(set) {
    this->rows = swept_.members().size();
    for (vertex& target : targets) target = swept_.rank(target);
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    const matrix_view<const T> core = levels_.core.view();
    const vertex_subset climbed(levels_.up(), sources, core.rows());
    const std::vector<vertex>& members = climbed.members();
    std::array<vertex, panel_lanes<T>> starts{};
    for (std::size_t lane = 0; lane < sources.size(); ++lane)
      starts[lane] = climbed.rank(sources[lane]);
    const scratch_matrix<T> upward(members.size(), panel_lanes<T>);
    std::vector<std::uint8_t> is_written(members.size()), reached(panel.rows());
    climb(isa_, {starts.data(), sources.size()}, core.rows(), climbed.part_of(levels_.up()),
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
  elimination_engine(const problem<T>& input, const front_tree& tree, bool filters)
      : engine<T>(tree.order, input.vertices()), isa_(input.isa()), tree_(tree),
        levels_(hierarchy_builder<T>::build(input, tree, filters)) {
    std::vector<double> above(tree.size());
    for (std::size_t f = 0; f < tree.size(); ++f) {
      const front& own = tree.fronts[f];
      const auto arcs =
          levels_.up()[own.first + own.pivots - 1].data() - levels_.up()[own.first].data();
      above[f] = real(own.pivots) + static_cast<double>(arcs) +
                 (own.parent == no_vertex ? real(own.boundary) * own.boundary : above[own.parent]);
      climb_ += above[f] * own.pivots / real(this->rows);
    }
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    std::vector<std::uint8_t> reached(panel.rows());
    climb(isa_, sources, levels_.core.view().rows(), levels_.up(), panel, reached.data());
    descend<T>(isa_, sources.size(), levels_.core.view(), levels_.down(), panel, reached.data());
  }

  [[nodiscard, gnu::cold]] engine_ptr<T>
  restrict_to_targets(std::vector<vertex>& targets) const override {
    if (4 * targets.size() > this->rows) return nullptr;
    return engine_ptr<T>(new restricted_elimination<T>(levels_, targets, isa_));
  }

  [[nodiscard]] bool prefers_oracle(const cost_model& cost, const workload& pairs) const override {
    const double panel = real(this->rows + levels_.down().arcs()) * cost.panel_edge();
    return pairs.climbs * climb_ * cost.scalar_step < pairs.pair_panels * panel;
  }

  [[nodiscard]] std::unique_ptr<oracle<T>> make_oracle() const override {
    return std::make_unique<hierarchy_oracle<T>>(tree_, levels_);
  }

private:
  isa isa_;
  const front_tree& tree_;
  hierarchy<T> levels_;
  double climb_ = 0; // the steps from a vertex to the top, on average
};

template <>
inline constexpr bool works_by_rows<elimination> = true;

template <weight_type T>
prepared<T> prepare(const elimination& method, problem<T>& input, const request<T>& wanted) {
  features& known = features_of(input);
  analysis& done = input.analysis();
  // Weights that have changed once are likely to change again, before the filter has paid.
  const estimate work = done.fronts ? estimate_elimination(known, wanted.work) : estimate{};
  const bool filters = known.weighings == 1 || !done.fronts ||
                       work.asking > cost_model::filter_pays * work.preparing;
  if (!filters && wanted.earlier != nullptr && wanted.earlier->method == method.name)
    return std::move(*wanted.earlier);
  prepared<T> made = with_engine<T>(method.name, input.threads(), wanted, [&] {
    if (!known.degrees) count_degrees(input, known);
    if (!done.fronts) extend_order(input, wanted.work, unlimited);
    check_budget(bytes_of(known.order.value(), known.cost), wanted.work.engine_bytes, method.name);
    if (!done.fronts)
      done.fronts =
          std::make_shared<front_tree>(input.threads(), *std::exchange(done.order, nullptr));
    return new elimination_engine<T>(input, *done.fronts, filters);
  });
  made.is_final = filters;
  return made;
}

} // namespace detail
} // namespace apsp
