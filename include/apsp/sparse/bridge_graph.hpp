#pragma once

// The two levels of bridge closure: each cluster closed alone, and the graph on the bridges.
// Vertices are positions in the clustering's order. Like a panel, the bridges' matrices have a row
// for each target.

#include <apsp/cluster/clustering.hpp>
#include <apsp/entry/weight_matrix.hpp>
#include <apsp/kernels/dense_closure.hpp>
#include <apsp/sparse/label_sweeps.hpp>

#include <array>
#include <vector>

namespace apsp::detail {

/// The paths that stay inside a cluster, and the edges that do not.
template <weight_type T>
class cluster_closures {
public:
  [[gnu::cold]] cluster_closures(problem<T>& input, const clustering& clusters)
      : blocks_(blocks_of(clusters)) {
    std::size_t cells = 0;
    for (std::size_t c = 0; c < count(); ++c) {
      starts_.push_back(cells);
      cells += blocks_[c].size() * padded_width<T>(blocks_[c].size());
    }
    cells_ = buffer<T>(cells);

    team& threads = input.threads();
    const numbering& order = order_of(clusters);
    const out_edges<T>& edges = input.out();
    std::vector<std::vector<edge<T>>> leaving(count());
    threads.for_each(count(), [&](std::size_t c, std::size_t /*worker*/) {
      const index_range own = blocks_[c];
      const matrix_view<T> d = inside(c);
      clear<shortest_path>(threads, d);
      for (auto from = static_cast<vertex>(own.first); from < own.last; ++from) {
        const vertex u = order.vertex_at(from);
        edges.for_each(u, [&](vertex v, T w) {
          const vertex to = order.position(v);
          w = input.reduced(u, v, w);
          if (!own.contains(to)) return leaving[c].push_back({from, to, w});
          T& cell = d.row(from - own.first)[to - own.first];
          cell = std::min(cell, w);
        });
      }
      fill_diagonal(d, 0);
      close_part(threads, d, count() < threads.size() ? threads.size() : 1);
    });
    for (const std::vector<edge<T>>& list : leaving) {
      for (const edge<T>& e : list) crossings.push_back(e);
    }
  }

  [[nodiscard]] std::size_t count() const noexcept { return blocks_.blocks(); }
  [[nodiscard]] const partition& blocks() const noexcept { return blocks_; }

  [[nodiscard]] matrix_view<T> inside(std::size_t c) const noexcept {
    const std::size_t size = blocks_[c].size();
    return {cells_.data() + starts_[c], size, size,
            static_cast<std::ptrdiff_t>(padded_width<T>(size))};
  }

  /// The edges between clusters, in the order of their sources.
  std::vector<edge<T>> crossings;

private:
  const partition& blocks_;
  std::vector<std::size_t> starts_;
  buffer<T> cells_;
};

/// The distances by way of some of the crossings, whose ends are its outputs and inputs.
template <weight_type T>
class bridge_graph {
public:
  bridge_graph() = default;

  [[gnu::cold]] bridge_graph(team& threads, const cluster_closures<T>& clusters,
                             std::span<const edge<T>> crossings)
      : clusters_(&clusters), isa_(threads.isa()),
        outputs_(clusters.blocks(), crossings, &edge<T>::from),
        inputs_(clusters.blocks(), crossings, &edge<T>::to),
        crossings_(inputs_.places.size(),
                   [&](const auto& add) {
                     for (const edge<T>& e : crossings)
                       add(inputs_.index_of[e.to], outputs_.index_of[e.from], e.weight);
                   }),
        from_inputs_(clusters.count()) {
    threads.for_each(clusters.count(), [&](std::size_t c, std::size_t /*worker*/) {
      const matrix_view<const T> inside = clusters.inside(c);
      const index_range own = inputs_.of_cluster(c);
      from_inputs_[c] = buffer<T>(inside.rows() * own.size());
      transpose(isa_, inside, matrix_view<T>(from_inputs_[c].data(), inside.rows(), own.size()),
                inputs_.places.data() + own.first);
    });
    close(threads);
  }

  /// Fills the panel's rows for the first `targets(c)` vertices of each cluster `c`.
  void solve(std::span<const vertex> sources, matrix_view<T> panel,
             function_ref<std::size_t(std::size_t)> targets) const {
    const std::size_t outputs = outputs_.places.size();
    const scratch_matrix<T> at_outputs(outputs, panel_lanes<T>);
    const scratch_matrix<T> at_inputs(crossings_.rows(), panel_lanes<T>);
    reach_outputs(sources, at_outputs.view());
    pull(isa_, at_inputs.view(), {0, crossings_.rows()}, crossings_, at_outputs.view());
    const auto rows_of = [&](std::size_t c) {
      return panel.slice_rows(
          {clusters_->blocks()[c].first, clusters_->blocks()[c].first + targets(c)});
    };
    // A target in the source's own cluster may be reached without leaving it.
    std::vector<std::uint8_t> has_sources(clusters_->count());
    for_each_run(sources, [&](std::size_t c, index_range lanes, const vertex* places) {
      has_sources[c] = 1;
      fill_rows(rows_of(c), infinity<T>);
      transpose(isa_, clusters_->inside(c), rows_of(c).slice_cols(lanes), places);
    });
    for (std::size_t c = 0; c < clusters_->count(); ++c) {
      const index_range own = inputs_.of_cluster(c);
      product<shortest_path>(isa_, rows_of(c), {from_inputs_[c].data(), targets(c), own.size()},
                             at_inputs.view().slice_rows(own),
                             has_sources[c] != 0 ? write_mode::improve : write_mode::replace);
    }
  }

private:
  /// One end of every crossing, each vertex once and in order.
  struct bridge_list {
    bridge_list() = default;
    [[gnu::cold]] bridge_list(const partition& blocks, std::span<const edge<T>> crossings,
                              vertex edge<T>::*end)
        : index_of(blocks.total()) {
      for (const edge<T>& e : crossings) index_of[e.*end] = 1;
      for (std::size_t c = 0; c < blocks.blocks(); ++c) {
        for (auto p = static_cast<vertex>(blocks[c].first); p < blocks[c].last; ++p) {
          if (std::exchange(index_of[p], static_cast<vertex>(places.size())) == 0) continue;
          places.push_back(static_cast<vertex>(p - blocks[c].first));
        }
        starts.push_back(places.size());
      }
    }

    [[nodiscard]] index_range of_cluster(std::size_t c) const { return {starts[c], starts[c + 1]}; }

    std::vector<vertex> index_of; // by position
    std::vector<vertex> places;   // within their clusters
    std::vector<std::size_t> starts = {0};
  };

  /// Visits (to, from, weight) for each way from one output, over a crossing, to one in cluster
  /// `c`.
  template <class Visit>
  void for_each_hop(std::size_t c, const Visit& visit) const {
    const index_range inputs = inputs_.of_cluster(c);
    const index_range outputs = outputs_.of_cluster(c);
    for (std::size_t i = inputs.first; i < inputs.last; ++i) {
      const T* const inside = clusters_->inside(c).row(inputs_.places[i]);
      for (auto o = static_cast<vertex>(outputs.first); o < outputs.last; ++o) {
        for (const arc<T>& a : crossings_[i])
          visit(o, a.other, extended<shortest_path>(a.weight, inside[outputs_.places[o]]));
      }
    }
  }

  /// Many small clusters make the bridge graph sparse, and sweeps then beat the blocked solver.
  void close(team& threads) {
    const std::size_t outputs = outputs_.places.size();
    between_ = {outputs, round_up(outputs, panel_lanes<T>)};
    if (close_by_sweeps(threads)) return;
    const matrix_view<T> d = between_.view().slice_cols({0, outputs});
    clear<shortest_path>(threads, d);
    threads.for_each(clusters_->count(), [&](std::size_t c, std::size_t /*worker*/) {
      for_each_hop(c, [&](vertex to, vertex from, T w) { d(to, from) = std::min(d(to, from), w); });
    });
    fill_diagonal(d, 0);
    close_part(threads, d, threads.size());
  }

  [[gnu::cold]] bool close_by_sweeps(team& threads) {
    const std::size_t outputs = outputs_.places.size();
    const auto cost = cost_model::of<T>(threads);
    const double dense = cost.closure(real(outputs));
    double hops = 0;
    for (std::size_t c = 0; c < clusters_->count(); ++c) {
      for (std::size_t i = inputs_.of_cluster(c).first; i < inputs_.of_cluster(c).last; ++i)
        hops += real(crossings_[i].size() * outputs_.of_cluster(c).size());
    }
    const double panels = real(ceil_div(outputs, panel_lanes<T>)) / cost.threads;
    if (hops * (8 * cost.edge_setup + 3 * panels * cost.panel_edge()) >= dense) return false;
    const auto all_hops = [&](const auto& add) {
      for (std::size_t c = 0; c < clusters_->count(); ++c) for_each_hop(c, add);
    };
    const label_sweeps<T> sweeps(outputs, all_hops, threads);
    if (sweeps.panel_cost(dense / panels) * panels >= dense) return false;
    threads.for_each_piece(outputs, panel_lanes<T>, [&](index_range sources) {
      const scratch_matrix<T> panel(outputs, panel_lanes<T>);
      sweeps.solve(source_batch<T>(sources).positions(), panel.view());
      copy(panel.view(),
           between_.view().slice_cols({sources.first, sources.first + panel_lanes<T>}));
    });
    return true;
  }

  /// Visits each run of lanes whose sources share a cluster, with their places in it.
  void for_each_run(std::span<const vertex> sources,
                    function_ref<void(std::size_t, index_range, const vertex*)> visit) const {
    std::array<vertex, panel_lanes<T>> places{};
    for (index_range lanes; lanes.first < sources.size(); lanes.first = lanes.last) {
      const std::size_t c = clusters_->blocks().block_of(sources[lanes.first]);
      const index_range own = clusters_->blocks()[c];
      for (; lanes.last < sources.size() && own.contains(sources[lanes.last]); ++lanes.last)
        places[lanes.size()] = static_cast<vertex>(sources[lanes.last] - own.first);
      visit(c, lanes, places.data());
    }
  }

  void reach_outputs(std::span<const vertex> sources, matrix_view<T> at_outputs) const {
    constexpr std::size_t line = cache_line / sizeof(T);
    fill_rows(at_outputs, infinity<T>);
    for_each_run(sources, [&](std::size_t c, index_range lanes, const vertex* places) {
      const index_range own = outputs_.of_cluster(c);
      const scratch_matrix<T> at_own(own.size(), panel_lanes<T>);
      fill_rows(at_own.view(), infinity<T>);
      for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
        const T* const inside = clusters_->inside(c).row(places[lane]);
        for (std::size_t o = 0; o < own.size(); ++o)
          at_own.view()(o, lanes.first + lane) = inside[outputs_.places[own.first + o]];
      }
      const index_range whole_vectors{lanes.first / line * line, round_up(lanes.last, line)};
      product<shortest_path>(isa_, at_outputs.slice_cols(whole_vectors),
                             between_.view().slice_cols(own),
                             at_own.view().slice_cols(whole_vectors));
    });
  }

  const cluster_closures<T>* clusters_ = nullptr;
  isa isa_ = isa::scalar;
  bridge_list outputs_;
  bridge_list inputs_;
  adjacency<T> crossings_;             // by input, from outputs
  std::vector<buffer<T>> from_inputs_; // each cluster's columns for its inputs
  scratch_matrix<T> between_;          // the outputs
};

} // namespace apsp::detail
