#pragma once

// Sends demand over a `tight_graph`, and adds up the flows.

#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/pipe/flow_demand.hpp>
#include <apsp/pipe/flows.hpp>
#include <apsp/pipe/tight_graph.hpp>

#include <array>

namespace apsp::detail {

/// A number of paths, which may be far beyond a `double`: the mantissa times 2 to the exponent.
struct path_count {
  double mantissa = 0;
  std::int64_t exponent = 0;

  /// Its share of one that is no smaller.
  [[nodiscard]] double over(path_count whole) const noexcept {
    return scaled_to(whole.exponent) / whole.mantissa;
  }

  void operator+=(path_count more) noexcept {
    constexpr int most_bits = 256;
    const std::int64_t common = std::max(exponent, more.exponent);
    *this = {scaled_to(common) + more.scaled_to(common), common};
    if (mantissa > 0x1p256) *this = {scaled_to(exponent + most_bits), exponent + most_bits};
  }

private:
  [[nodiscard]] double scaled_to(std::int64_t larger) const noexcept {
    return larger == exponent
               ? mantissa
               : __builtin_ldexp(
                     mantissa, static_cast<int>(std::max<std::int64_t>(exponent - larger, -2000)));
  }
};

/// One thread's.
class flow_sender {
public:
  /// The vertex of each row of a graph, and the row of each vertex. That may be any row or none, if
  /// the vertex has none of its own.
  struct row_map {
    std::span<const vertex> vertices;
    const vertex* rows;
  };

  flow_sender(const flow_demand& demand, std::size_t edges, isa set)
      : totals(demand.class_count(), {std::vector<double>(2 * edges)}),
        needs_reached(demand.needs.size()), supplies_arrived(demand.needs.size()), demand_(demand),
        isa_(set) {}

  /// For each class, with its `edges` by slot.
  std::vector<link_loads> totals;
  /// Of a product, by vertex: the needs of the others that it reaches, if it is a source, and the
  /// supplies of the others that reach it.
  std::vector<double> needs_reached;
  std::vector<double> supplies_arrived;

  /// `places` are those of the lanes' sources in the demand.
  [[gnu::noinline]] void send(const tight_graph& g, row_map map, std::span<const vertex> places) {
    if (demand_.is_product()) add_reach(g, map, places);
    if (places.size() > 1 && send_in_lanes(g, map, places)) return;
    for (std::size_t lane = 0; lane < places.size(); ++lane) send_alone(g, map, places[lane], lane);
  }

  /// Another thread's sums.
  [[gnu::noinline]] void add(const flow_sender& other) {
    const auto add_all = [](std::vector<double>& sums, const std::vector<double>& more) {
      for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += more[i];
    };
    add_all(needs_reached, other.needs_reached);
    add_all(supplies_arrived, other.supplies_arrived);
    for (std::size_t k = 0; k < totals.size(); ++k) {
      add_all(totals[k].edges, other.totals[k].edges);
      totals[k].unserved += other.totals[k].unserved;
      totals[k].unserved_pairs += other.totals[k].unserved_pairs;
    }
  }

private:
  void add_reach(const tight_graph& g, row_map map, std::span<const vertex> places) {
    const auto all = static_cast<tight_graph::lanes>((std::uint64_t{1} << places.size()) - 1);
    double supply = 0, common_needs = 0;
    for (const vertex place : places) supply += demand_.supplies[demand_.sources[place]];
    needs_.resize(g.size());
    for (std::size_t r = 0; r < g.size(); ++r) {
      const vertex v = map.vertices[r];
      const bool is_common = g.rows[r].reached == all;
      common_needs += is_common ? demand_.needs[v] : 0;
      supplies_arrived[v] += is_common ? supply : 0;
      needs_[r] = demand_.needs[v];
      for (auto left = is_common ? 0 : g.rows[r].reached; left != 0; left &= left - 1) {
        const std::size_t source =
            demand_.sources[places[static_cast<std::size_t>(std::countr_zero(left))]];
        needs_reached[source] += demand_.needs[v];
        supplies_arrived[v] += demand_.supplies[source];
      }
    }
    for (const vertex place : places) {
      const std::size_t source = demand_.sources[place];
      needs_reached[source] += common_needs - demand_.needs[source];
      supplies_arrived[source] -= demand_.supplies[source];
    }
  }

  static vertex row_in(const tight_graph& g, row_map map, vertex v, std::size_t lane) noexcept {
    const vertex r = map.rows[v];
    return r < g.size() && map.vertices[r] == v && (g.rows[r].reached >> lane) % 2 != 0 ? r
                                                                                        : no_vertex;
  }

  /// Visits the rows that a lane has demand for, and notes what it cannot reach.
  template <std::invocable<vertex, double> Visit>
  void for_each_amount(const tight_graph& g, row_map map, std::size_t place, std::size_t lane,
                       std::size_t k, const Visit& visit) {
    demand_.for_each(place, k, [&](vertex v, double amount) {
      if (const vertex r = row_in(g, map, v, lane); r != no_vertex) return visit(r, amount);
      totals[k].unserved += amount;
      ++totals[k].unserved_pairs;
    });
  }

  /// Returns false, with nothing done, if there are too many paths for that.
  bool send_in_lanes(const tight_graph& g, row_map map, std::span<const vertex> places) {
    constexpr double most_paths = 1e120;
    if (amounts_.view().rows() != g.size())
      amounts_ = {g.size(), flow_lanes}, counts_ = {g.size(), flow_lanes};
    const matrix_view<double> amounts = amounts_.view();
    // Without ties, one row of ones stands for all.
    const matrix_view<double> counts =
        g.has_ties ? counts_.view()
                   : matrix_view(counts_.view().data(), g.size(), flow_lanes, 0, 1);
    fill(counts.data(), g.has_ties ? g.size() * flow_lanes : flow_lanes, g.has_ties ? 0 : 1);
    for (std::size_t lane = 0; lane < places.size(); ++lane) counts(g.sources[lane], lane) = 1;
    double largest = 1;
    if (g.has_ties) dispatch<count_routine>(isa_, std::span(g.steps), counts, &largest);
    if (largest > most_paths) return false;

    for (std::size_t k = 0; k < totals.size(); ++k) {
      demand_.is_product() ? seed_product(g, map, places, counts) : fill_rows(amounts, 0);
      for (std::size_t lane = 0; !demand_.is_product() && lane < places.size(); ++lane) {
        for_each_amount(g, map, places[lane], lane, k, [&](vertex r, double amount) {
          amounts.row(r)[lane] += amount / counts.row(r)[lane];
        });
      }
      dispatch<return_routine>(isa_, std::span(g.steps), counts, amounts, totals[k].edges.data());
    }
    return true;
  }

  void seed_product(const tight_graph& g, row_map map, std::span<const vertex> places,
                    matrix_view<const double> counts) {
    std::array<double, flow_lanes> supplies{};
    for (std::size_t lane = 0; lane < places.size(); ++lane)
      supplies[lane] = demand_.supplies[demand_.sources[places[lane]]];
    dispatch<product_routine>(isa_, supplies.data(), std::span<const double>(needs_), counts,
                              amounts_.view());
    for (std::size_t lane = 0; lane < places.size(); ++lane) {
      const vertex own = row_in(g, map, demand_.own_arrivals[places[lane]], lane);
      if (own != no_vertex) amounts_.view()(own, lane) = 0;
    }
  }

  void send_alone(const tight_graph& g, row_map map, std::size_t place, std::size_t lane) {
    const auto is_own = [lane](const flow_step& step) { return (step.lanes >> lane) % 2 != 0; };
    paths_.assign(g.size(), {});
    if (g.size() > 0) paths_[g.sources[lane]] = {1}; // a source on a negative cycle has no rows
    for (std::size_t i = g.steps.size(); i-- > 0;) {
      if (is_own(g.steps[i])) paths_[g.steps[i].to] += paths_[g.steps[i].from];
    }
    for (std::size_t k = 0; k < totals.size(); ++k) {
      flows_.assign(g.size(), 0);
      for (std::size_t r = 0; demand_.is_product() && r < g.size(); ++r) {
        if (map.vertices[r] != demand_.own_arrivals[place])
          flows_[r] = demand_.supplies[demand_.sources[place]] * needs_[r];
      }
      if (!demand_.is_product())
        for_each_amount(g, map, place, lane, k,
                        [&](vertex r, double amount) { flows_[r] += amount; });
      for (const flow_step& step : g.steps) {
        if (!is_own(step)) continue;
        const double flow = flows_[step.to] * paths_[step.from].over(paths_[step.to]);
        flows_[step.from] += flow;
        totals[k].edges[step.slot] += flow;
      }
    }
  }

  const flow_demand& demand_;
  isa isa_;
  std::vector<double> needs_; // by row
  scratch_matrix<double> counts_, amounts_;
  std::vector<path_count> paths_; // these two are for one lane alone
  std::vector<double> flows_;
};

} // namespace apsp::detail
