#pragma once

// What the planner knows of a graph and of the work. It sets estimates, never distances, and none
// of it depends on the type of the weights.

#include <apsp/cluster/clustering.hpp>

#include <apsp/schedule/cost_model.hpp>

#include <array>
#include <memory>
#include <optional>

namespace apsp::detail {

/// The ways to learn more of a graph. Each fills in a profile of the `features`.
enum class analysis_step : std::uint8_t {
  degrees,
  lists,
  reach,
  probe,
  locality,
  light_edges,
  clusters,
  order,
  none
};

struct degree_profile {
  /// The vertices of far more than the median degree; the edges that leave the others, and those of
  /// them that lead to no hub.
  double hubs = 0;
  double low_edges = 0;
  double inner_edges = 0;
  /// The vertices that elimination is sure of: an independent set has a third as many (Caro and
  /// Wei), and more follow.
  double independent_share = 0;
};

/// Of a few searches.
struct search_profile {
  double settled = 0; ///< on average
  double scanned = 0;
  double depth = 0; ///< the most edges on a path, and the vertices that its search reached
  double reach = 0;
  double light_share = 1; ///< of the edges, those that weigh less than a typical distance
};

struct cluster_profile {
  double closures = 0; ///< their time
  double updates = 0;  ///< for each source
  double bytes = 0;
};

/// Of an order of elimination, as far as it has been found.
struct order_profile {
  double remaining = 0; ///< vertices, and the groups that they form
  double groups = 0;
  double degree = 0; ///< of the group that would go next
  /// So far: the supernodes, the links of their pivots, the cells of their boundaries, and the
  /// updates to eliminate them.
  double supernodes = 0;
  double links = 0;
  double cells = 0;
  double updates = 0;
  double steps = 0; ///< of finding it
  bool is_complete = false;
};

struct features {
  cost_model cost = {};
  double vertices = 0;
  double edges = 0;
  double stored = 0;    ///< the weights that a pass reads
  double weighings = 1; ///< the sets of weights that have shared its analysis
  bool is_matrix = false;
  bool has_lists = false; ///< of the edges by vertex, if only the caller's own
  bool has_equal_weights = false;
  bool needs_whole_panels = false; ///< for paths or sums

  std::optional<degree_profile> degrees = {};
  /// The vertices that one source reaches, at least.
  std::optional<double> least_reach = {};
  std::optional<search_profile> searches = {};
  /// How many of a vertex's edges are shortest paths, typically.
  std::optional<double> needed_edges = {};
  /// The vertices that short walks stay among.
  std::optional<double> neighbourhood = {};
  std::optional<cluster_profile> clusters = {};
  std::optional<order_profile> order = {};
  /// The searches for pairs so far, which may be near or far, and their time.
  double pair_searches = 0;
  double pair_search_time = 0;
  /// The time that each step has taken.
  std::array<double, static_cast<std::size_t>(analysis_step::none)> spent = {};

  /// On one thread. Long stretches of a matrix without edges go by quickly.
  [[nodiscard]] double pass() const {
    return (stored / 16 + std::min(stored, 16 * edges)) * cost.edge_pass;
  }
  /// Of a matrix, only a sample of the rows is read.
  [[nodiscard]] double degrees_time() const {
    return is_matrix ? stored / 16 * cost.edge_pass : pass();
  }
};

/// The rows that are asked for, over any number of calls, and the memory that there is.
struct workload {
  double sources = 0;
  double searches = 0; ///< fewer, if a limit would cut each short
  double cells = 0;
  double panels = 0;
  double swept_panels = 0; ///< fewer, if each can be restricted to a few targets
  /// For lists of pairs, either of these in place of swept panels.
  double pair_panels = 0;
  double climbs = 0;
  /// The most that an engine's own matrices may take, and that a whole matrix may.
  double engine_bytes = unlimited;
  double matrix_bytes = unlimited;
  /// What the machine has to spare. `auto` keeps within it; a method that was named need not.
  double free_bytes = unlimited;

  /// One call's.
  static workload of(const cost_model& cost, double sources, double columns,
                     double swept_share = 1) {
    const double panels = __builtin_ceil(sources / cost.lanes() / cost.threads) * cost.threads;
    return {sources, sources, sources * columns, panels, panels * swept_share};
  }

  void add(const workload& call) {
    sources += call.sources;
    searches += call.searches;
    cells += call.cells;
    panels += call.panels;
    swept_panels += call.swept_panels;
    pair_panels += call.pair_panels;
    climbs += call.climbs;
  }
};

/// What becomes of any engine's panels, on one thread.
inline double panel_output(const features& g, const workload& wanted) {
  return wanted.cells * 2 * g.cost.cell();
}

/// The time that a method would still take, in nanoseconds.
struct estimate {
  double preparing = unlimited;
  double asking = 0;
  double bytes = 0; ///< beside the answer
  /// If the `next` step is not `none`: the least total that it could reveal, and its own time.
  analysis_step next = analysis_step::none;
  double hopeful = unlimited;
  double step_time = 0;
  /// The total that it expects that step to reveal, if it has grounds.
  double likely = unlimited;
  /// The step whose findings it prepares from.
  analysis_step uses = analysis_step::none;

  [[nodiscard]] double total() const { return std::min(preparing + asking, unlimited); }
};

using estimator = estimate (*)(const features&, const workload&);

class elimination_order;
class front_tree;

/// What has been worked out of a graph's structure.
struct analysis {
  features known;
  clustering clusters;
  /// The second takes the place of the first, once that is complete.
  std::shared_ptr<elimination_order> order;
  std::shared_ptr<const front_tree> fronts;

  /// Other weights may open other edges, which can change the bridges; and an order that is not
  /// finished would go on with the old solver's threads. The rest still serves for estimates.
  void forget_weights() {
    ++known.weighings;
    known.spent = {};
    known.has_lists = false;
    known.needed_edges.reset();
    known.clusters.reset();
    if (!fronts) known.order.reset();
    order.reset();
  }
};

} // namespace apsp::detail
