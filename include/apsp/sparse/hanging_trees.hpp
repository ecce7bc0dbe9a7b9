#pragma once

// For a demand that is a product. A vertex with only one neighbour sends and gets everything
// through that, so its supply and need can be added to the neighbour's, and it can be left out.
// Whole trees fold into their roots that way, and their own flows follow by arithmetic.

#include <apsp/pipe/flow_demand.hpp>
#include <apsp/pipe/flow_network.hpp>

namespace apsp::detail {

template <weight_type T>
class hanging_trees {
public:
  /// It changes the demand's supplies and needs.
  [[gnu::cold]] hanging_trees(std::span<const numbered_edge<T>> edges, tie_rule<T> ties,
                              flow_demand& demand)
      : is_folded(demand.needs.size()), through_(demand.needs.size()), edges_(edges), ties_(ties),
        demand_(demand), own_supplies_(demand.supplies), own_needs_(demand.needs),
        incident_(demand.needs.size(), [&](const auto& add) {
          for (std::uint32_t i = 0; i < edges.size(); ++i) {
            add(edges[i].from, edges[i].to, i);
            add(edges[i].to, edges[i].from, i);
          }
        }) {
    std::vector<vertex> neighbours(incident_.rows()), seen_from(incident_.rows(), no_vertex);
    for (vertex v = 0; v < incident_.rows(); ++v) {
      for (const arc<vertex>& a : incident_[v])
        neighbours[v] += std::exchange(seen_from[a.other], v) != v ? 1U : 0U;
    }
    for (vertex start = 0; start < incident_.rows(); ++start) {
      for (vertex v = start; neighbours[v] == 1; --neighbours[v = leaves_.back().parent]) {
        neighbours[v] = 0;
        fold(v);
      }
    }
  }

  std::vector<std::uint8_t> is_folded;

  /// Adds the flows in the trees, by the edges' places and by vertex. The last two are as a
  /// `flow_sender` has them.
  [[gnu::cold]] void unfold(std::span<double> edge_flows, std::span<double> vertex_flows,
                            std::vector<double> needs_reached,
                            std::vector<double> supplies_arrived) const {
    for (auto own = leaves_.rbegin(); own != leaves_.rend(); ++own) {
      const auto [v, parent, goes_up, comes_down] = *own;
      const double supply = demand_.supplies[v], need = demand_.needs[v];
      needs_reached[v] =
          goes_up ? needs_reached[parent] + demand_.needs[parent] - (comes_down ? need : 0) : 0;
      supplies_arrived[v] =
          comes_down ? supplies_arrived[parent] + demand_.supplies[parent] - (goes_up ? supply : 0)
                     : 0;
      share(v, parent, supply * needs_reached[v], edge_flows, v);
      share(parent, v, need * supplies_arrived[v], edge_flows, v);
    }
    for (std::size_t v = 0; v < vertex_flows.size(); ++v) {
      const double supply_below = demand_.supplies[v] - own_supplies_[v],
                   need_below = demand_.needs[v] - own_needs_[v];
      vertex_flows[v] +=
          through_[v] + supply_below * needs_reached[v] + need_below * supplies_arrived[v];
    }
  }

private:
  struct leaf {
    vertex own;
    vertex parent = 0;
    bool goes_up = false;
    bool comes_down = false;
  };

  void fold(vertex v) {
    leaf own{v};
    for (const auto [other, i] : incident_[v]) {
      if (is_folded[other] != 0) continue;
      own.parent = other;
      (edges_[i].from == v ? own.goes_up : own.comes_down) = true;
    }
    const vertex p = own.parent;
    const double supply = own.goes_up ? demand_.supplies[v] : 0,
                 need = own.comes_down ? demand_.needs[v] : 0;
    // Between this branch and those that were folded before it.
    through_[p] += supply * (demand_.needs[p] - own_needs_[p]) +
                   need * (demand_.supplies[p] - own_supplies_[p]);
    demand_.supplies[p] += supply;
    demand_.needs[p] += need;
    is_folded[v] = 1;
    leaves_.push_back(own);
  }

  /// Among the lightest edges between two vertices, of which `end` is one.
  void share(vertex from, vertex to, double flow, std::span<double> edge_flows, vertex end) const {
    const auto for_each_edge = [&](const auto& visit) {
      for (const auto [other, i] : incident_[end]) {
        if (edges_[i].from == from && edges_[i].to == to) visit(i, edges_[i].weight.given);
      }
    };
    T lightest = infinity<T>;
    for_each_edge([&](std::size_t /*i*/, T w) { lightest = std::min(lightest, w); });
    const auto is_tied = [&](T w) {
      return w == lightest || (lightest >= 0 && ties_.is_tight(w, lightest));
    };
    double tied = 0;
    for_each_edge([&](std::size_t /*i*/, T w) { tied += is_tied(w) ? 1 : 0; });
    for_each_edge([&](std::size_t i, T w) { edge_flows[i] += is_tied(w) ? flow / tied : 0; });
  }

  std::vector<double> through_;
  std::span<const numbered_edge<T>> edges_;
  tie_rule<T> ties_;
  flow_demand& demand_;
  std::vector<double> own_supplies_;
  std::vector<double> own_needs_;
  adjacency<vertex> incident_; // the other end of each edge, and its place
  std::vector<leaf> leaves_;   // in the order of their folding
};

} // namespace apsp::detail
