#pragma once

// Bridge closure. Close each cluster alone, then the small graph on the output bridges. A path
// that leaves its cluster is
//
//     (source to an output bridge) ⊗ (on to another) ⊗ (a bridge edge) ⊗ (input bridge to target)
//
// so each block of the result is written once, by one thin product. The papers' algorithms revisit
// the whole matrix for every cluster.
//
// Like a panel, every matrix here has a row for each target.

#include <apsp/entry/clusters.hpp>
#include <apsp/entry/weight_matrix.hpp>
#include <apsp/kernels/tuned.hpp>
#include <apsp/methods/multi_source.hpp>
#include <apsp/schedule/blocked_order.hpp>

#include <array>
#include <vector>

namespace apsp {

/// Finds clusters if given none.
struct bridge_closure {
  clustering clusters = {};
};

namespace detail {

template <weight_type T>
class bridge_solver final : public panel_solver<T> {
public:
  /// The time and the dense storage that a clustering would take, at most.
  struct estimate {
    double cost = 0;
    double bytes = 0;

    estimate(const clustering& clusters, const cost_model<T>& model, demand wanted) {
      double outputs = 0;
      double updates = 0; // for each source
      for (std::size_t c = 0; c < clusters.clusters(); ++c)
        outputs += real(clusters[c].outputs.size());
      for (std::size_t c = 0; c < clusters.clusters(); ++c) {
        const double size = real(clusters[c].members.size());
        cost += 1.5 * model.closure(size);
        bytes += size * size * sizeof(T);
        updates +=
            size * (real(clusters[c].inputs.size()) + 4 +
                    outputs * real(clusters[c].outputs.size()) / real(clusters.labels().size()));
      }
      cost +=
          model.closure(outputs) + real(wanted.sources) * updates * model.update() / model.threads;
      bytes += outputs * outputs * sizeof(T);
    }
  };

  bridge_solver(problem<T>& input, clustering clusters)
      : panel_solver<T>("bridge-closure", order_of(clusters)), clusters_(std::move(clusters)),
        isa_(input.isa()) {
    number_bridges();
    close_clusters(input);
    close_bridges(input.crew());
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    const scratch_matrix<T> at_outputs(outputs_, panel_lanes<T>);
    const scratch_matrix<T> at_inputs(crossings_.rows(), panel_lanes<T>);
    reach_outputs(sources, at_outputs.view());
    pull(isa_, at_inputs.view(), {0, crossings_.rows()}, crossings_, at_outputs.view());
    for (const part& p : parts_) {
      multiply(panel.slice_rows(p.positions), p.closure, p.inputs,
               at_inputs.view().slice_rows({p.first_input, p.first_input + p.inputs.size()}),
               write_mode::replace);
    }
    // A target in the source's own cluster may be reached without leaving it.
    for_each_run(sources, [&](const part& p, index_range lanes) {
      relax_from_inside(p, {0, p.positions.size()}, sources, lanes, panel.slice_rows(p.positions));
    });
  }

private:
  struct part {
    index_range positions;
    index_range inputs; // these two count from the cluster's start
    index_range outputs;
    std::size_t first_input; // these two count the bridges of all clusters
    std::size_t first_output;
    block_matrix<T> closure = {};
  };

  [[nodiscard]] const part& part_at(std::size_t position) const {
    return parts_[clusters_.labels()[this->order().vertex_at(position)]];
  }

  void number_bridges() {
    parts_.reserve(clusters_.clusters());
    for (std::size_t c = 0; c < clusters_.clusters(); ++c) {
      const cluster own = clusters_[c];
      parts_.push_back({blocks_of(clusters_)[c], own.inputs, own.outputs, inputs_, outputs_});
      inputs_ += own.inputs.size();
      outputs_ += own.outputs.size();
    }
  }

  void close_clusters(problem<T>& input) {
    const out_edges<T>& edges = input.original();
    std::vector<std::vector<edge<T>>> crossings(parts_.size());
    input.crew().for_each(parts_.size(), [&](std::size_t c, std::size_t /*worker*/) {
      part& p = parts_[c];
      const partition blocks = default_partition<T>(
          p.positions.size(), parts_.size() < input.crew().threads() ? input.crew().threads() : 1);
      p.closure = {blocks, blocks};
      clear<shortest_path>(input.crew(), p.closure);
      for (std::size_t i = 0; i < p.positions.size(); ++i) {
        const vertex u = this->order().vertex_at(p.positions.first + i);
        p.closure(i, i) = 0;
        edges.for_each(u, [&](vertex v, T w) {
          const std::size_t to = this->order().position(v);
          w = input.reduced(u, v, w);
          if (p.positions.contains(to)) {
            T& cell = p.closure(to - p.positions.first, i);
            cell = std::min(cell, w);
          } else {
            crossings[c].push_back(
                {static_cast<vertex>(part_at(to).first_input + to - part_at(to).positions.first),
                 static_cast<vertex>(p.first_output + i - p.outputs.first), w});
          }
        });
      }
      close_blocked<shortest_path>({&input.crew(), 0}, p.closure, kernels::tuned());
    });
    crossings_ = adjacency<T>::of_edges(inputs_, crossings);
  }

  /// Visits (to, from, weight) for each way from one output bridge, over an edge, to the next.
  void for_each_hop(function_ref<void(vertex, vertex, T)> visit) const {
    for (const part& p : parts_) {
      for (std::size_t o = 0; o < p.outputs.size(); ++o) {
        for (std::size_t i = 0; i < p.inputs.size(); ++i) {
          const T inside = p.closure(p.outputs.first + o, i);
          for (const arc<T>& a : crossings_[p.first_input + i]) {
            visit(static_cast<vertex>(p.first_output + o), a.other,
                  extended<shortest_path>(a.weight, inside));
          }
        }
      }
    }
  }

  /// Many small clusters make the bridge graph sparse, and sweeps then beat the blocked solver.
  void close_bridges(team& crew) {
    const cost_model<T> cost(crew);
    const double dense = cost.closure(real(outputs_));
    double hops = 0;
    for (const part& p : parts_) {
      for (std::size_t i = 0; i < p.inputs.size(); ++i)
        hops += real(crossings_[p.first_input + i].size() * p.outputs.size());
    }
    const double panels = demand{outputs_}.panels<T>() / cost.threads;
    if (hops * (8 * cost.edge_setup + panels * cost.panel_edge()) < dense) {
      const label_sweeps<T> sweeps({outputs_, [&](const auto& add) { for_each_hop(add); }}, crew);
      if (sweeps.panel_cost(dense / panels) * panels < dense) {
        bridges_ = pair_table<T>::of_panels(outputs_, panel_lanes<T>, {}).cells;
        return fill_panels<T>(crew, 0, bridges_,
                              [&](std::span<const vertex> sources, matrix_view<T> panel) {
                                sweeps.solve(sources, panel);
                              });
      }
    }
    const partition blocks = default_partition<T>(outputs_, crew.threads());
    bridges_ = {blocks, blocks};
    clear<shortest_path>(crew, bridges_);
    for (std::size_t o = 0; o < outputs_; ++o) bridges_(o, o) = 0;
    for_each_hop(
        [&](vertex to, vertex from, T w) { bridges_(to, from) = std::min(bridges_(to, from), w); });
    close_blocked<shortest_path>({&crew, 0}, bridges_, kernels::tuned());
  }

  /// The product of a[:, depth] and b, into whole rows of `c` if it replaces them.
  void multiply(matrix_view<T> c, const block_matrix<T>& a, index_range depth,
                matrix_view<const T> b, write_mode mode) const {
    if (depth.size() == 0 && mode == write_mode::replace) fill_rows(c, infinity<T>);
    for_each_part(a.cols(), depth, [&](index_range k) {
      product<shortest_path>(isa_, c, a.slice({0, c.rows()}, k),
                             b.slice_rows({k.first - depth.first, k.last - depth.first}),
                             std::exchange(mode, write_mode::improve));
    });
  }

  /// Visits each run of lanes whose sources share a cluster.
  void for_each_run(std::span<const vertex> sources,
                    function_ref<void(const part&, index_range)> visit) const {
    for (index_range lanes; lanes.first < sources.size(); lanes.first = lanes.last) {
      const part& p = part_at(sources[lanes.first]);
      while (lanes.last < sources.size() && p.positions.contains(sources[lanes.last])) ++lanes.last;
      visit(p, lanes);
    }
  }

  /// Relaxes a row for each of `targets` with the paths that stay inside the cluster.
  static void relax_from_inside(const part& p, index_range targets, std::span<const vertex> sources,
                                index_range lanes, matrix_view<T> rows) {
    if (targets.size() == 0) return;
    std::array<matrix_view<const T>, panel_lanes<T>> columns;
    for (std::size_t lane = lanes.first; lane < lanes.last; ++lane) {
      const std::size_t source = sources[lane] - p.positions.first;
      columns[lane] = p.closure.slice(targets, {source, source + 1});
    }
    for (std::size_t t = 0; t < targets.size(); ++t) {
      T* const row = rows.row(t);
      for (std::size_t lane = lanes.first; lane < lanes.last; ++lane)
        row[lane] = std::min(row[lane], *columns[lane].row(t));
    }
  }

  void reach_outputs(std::span<const vertex> sources, matrix_view<T> at_outputs) const {
    constexpr std::size_t line = cache_line / sizeof(T);
    fill_rows(at_outputs, infinity<T>);
    for_each_run(sources, [&](const part& p, index_range lanes) {
      const scratch_matrix<T> at_own(p.outputs.size(), panel_lanes<T>);
      fill_rows(at_own.view(), infinity<T>);
      relax_from_inside(p, p.outputs, sources, lanes, at_own.view());
      const index_range whole_vectors{lanes.first / line * line, round_up(lanes.last, line)};
      multiply(at_outputs.slice_cols(whole_vectors), bridges_,
               {p.first_output, p.first_output + p.outputs.size()},
               at_own.view().slice_cols(whole_vectors), write_mode::improve);
    });
  }

  clustering clusters_;
  isa isa_;
  std::vector<part> parts_;
  std::size_t inputs_ = 0;
  std::size_t outputs_ = 0;
  adjacency<T> crossings_;  // by input bridge, from output bridges
  block_matrix<T> bridges_; // between output bridges
};

template <weight_type T>
panel_solver_ptr<T> prepare(const bridge_closure& method, problem<T>& input, demand wanted) {
  clustering clusters = choose_clusters(input, method.clusters);
  const double bytes =
      typename bridge_solver<T>::estimate(clusters, cost_model<T>(input.crew()), wanted).bytes;
  wanted.check(bytes, "closing these clusters");
  require_memory(bytes);
  return std::make_unique<bridge_solver<T>>(input, std::move(clusters));
}

} // namespace detail
} // namespace apsp
