#pragma once

// The edges that flow may take, and the way from distances to a `tight_graph`.

#include <apsp/pipe/prepared.hpp>
#include <apsp/pipe/tie_breaker.hpp>
#include <apsp/pipe/tree_search.hpp>

namespace apsp::detail {

template <weight_type T>
struct numbered_edge {
  vertex from;
  vertex to;
  numbered_weight<T> weight;
};

/// Marks the edges of the `list` that are on a cycle of them alone. Each is an edge's number and
/// ends.
[[gnu::cold]] inline void mark_cycles(std::size_t vertices,
                                      const std::vector<edge<std::uint32_t>>& list,
                                      std::vector<std::uint8_t>& marks) {
  const strong_components components(adjacency<vertex>::of_edges(vertices, list));
  for (const auto [u, v, number] : list)
    marks[number] = components.of(u) == components.of(v) ? 1 : 0;
}

template <weight_type T>
class flow_network {
public:
  /// One thread's.
  struct workspace {
    tree_search<T> tree;
    tight_graph paths = {};
    tight_links<T> tight = {};
    tie_breaker breaker = {};
    std::vector<vertex> rows = {}, outward = {}; // these three are for searches
    std::vector<std::uint8_t> on_cycle = {};
  };

  /// It borrows the edges, which it numbers by their places. Its rows are the `order`'s positions.
  [[gnu::cold]] flow_network(const problem<T>& input, const numbering& order,
                             std::span<const numbered_edge<T>> edges,
                             std::span<const std::uint8_t> is_left_out)
      : input_(input), ties_(input.ties()), vertices_(input.vertices()), rows_(input.vertices()),
        is_left_out_(is_left_out), on_zero_cycle_(edges.size()) {
    if (edges.size() > max_vertices)
      throw invalid_input(message("flows can use at most ", max_vertices, " edges"));
    for (vertex v = 0; v < rows_.size(); ++v) vertices_[rows_[v] = order.position(v)] = v;
    const auto for_each_kept = [&](const auto& visit) {
      for (std::uint32_t i = 0; i < edges.size(); ++i) {
        if (is_left_out[edges[i].from] == 0 && is_left_out[edges[i].to] == 0) visit(edges[i], i);
      }
    };
    out_ = {rows_.size(), [&](const auto& add) {
              for_each_kept([&](const numbered_edge<T>& e, std::uint32_t i) {
                add(rows_[e.from], rows_[e.to], {e.weight.reduced, e.weight.given, i});
              });
            }};
    std::vector<edge<std::uint32_t>> zeros;
    for_each_kept([&](const numbered_edge<T>& e, std::uint32_t i) {
      if (e.weight.reduced == 0) zeros.push_back({e.from, e.to, i});
    });
    if (!zeros.empty()) mark_cycles(rows_.size(), zeros, on_zero_cycle_);
    has_zero_cycles_ = std::ranges::count(on_zero_cycle_, 1) > 0;
  }

  [[nodiscard]] std::span<const vertex> vertices() const noexcept { return vertices_; }
  [[nodiscard]] const vertex* rows() const noexcept { return rows_.data(); }

  void find_tight(matrix_view<const T> panel, tight_links<T>& found) const {
    dispatch<tight_links<T>>(input_.isa(), out_, ties_, panel, &found);
    found.sort_rows();
  }

  /// For the lanes from `first` on. Returns false if rounding has left no sound graph.
  [[gnu::noinline]] bool from_panel(std::size_t first, std::span<const vertex> sources,
                                    workspace& own) const {
    const tight_links<T>& found = own.tight;
    tight_graph& g = own.paths;
    const auto all = static_cast<tight_graph::lanes>((std::uint64_t{1} << sources.size()) - 1);
    g.sources.assign(sources.begin(), sources.end());
    g.outward = found.outward;
    g.rows.resize(found.rows.size());
    g.links.resize(found.rows.back().first + 1);
    std::uint32_t size = 0;
    for (std::size_t v = 0; v < vertices_.size(); ++v) {
      const auto reached = static_cast<tight_graph::lanes>(found.rows[v].reachable >> first) & all;
      g.rows[v] = {size, is_left_out_[vertices_[v]] != 0 ? 0 : reached};
      for (std::size_t i = found.rows[v].first; i < found.rows[v + 1].first; ++i) {
        const tight_link<T>& l = found.links[i];
        g.links[size] = {l.to, static_cast<tight_graph::lanes>(l.lanes >> first) & all,
                         static_cast<std::uint32_t>(l.number)};
        size += g.links[size].tight != 0 ? 1U : 0U;
      }
    }
    g.rows.back() = {size, 0};
    g.links.resize(size);
    if (has_zero_cycles_) own.breaker.run(g, on_zero_cycle_);
    return g.schedule();
  }

  /// The rows are the vertices that the search settles, in that order.
  [[gnu::noinline]] void from_search(vertex source, const query<T>& no_targets,
                                     workspace& own) const {
    tight_graph& g = own.paths;
    own.tree.marks.assign(input_.cycles(), {&source, 1});
    own.tree.run({&source, 1}, no_targets, own.tree.exhaustive, false);
    const std::vector<vertex>& settled = own.tree.settled();
    own.rows.resize(rows_.size());
    while (own.outward.size() < settled.size())
      own.outward.push_back(static_cast<vertex>(own.outward.size()));
    for (vertex r = 0; r < settled.size(); ++r) own.rows[settled[r]] = r;
    g.sources.assign(settled.empty() ? 0 : 1, 0);
    g.outward = std::span(own.outward).first(settled.size());
    g.rows.clear();
    g.links.clear();
    for (const vertex u : settled) {
      g.rows.push_back(
          {static_cast<std::uint32_t>(g.links.size()), is_left_out_[u] != 0 ? 0U : 1U});
      for (const arc<numbered_weight<T>>& a : out_[rows_[u]]) {
        const vertex v = vertices_[a.other];
        if (own.tree.is_reached(v) && own.tree.is_tight(ties_, u, a.weight.given, v))
          g.links.push_back({own.rows[v], 1, static_cast<std::uint32_t>(a.weight.number)});
      }
    }
    g.rows.push_back({static_cast<std::uint32_t>(g.links.size()), 0});
    if (g.schedule()) return;
    // A cycle of tight edges weighs nothing, or nothing that rounding has left.
    std::vector<edge<std::uint32_t>> tight;
    for (vertex r = 0; r < g.size(); ++r) {
      for (std::size_t i = g.rows[r].first; i < g.rows[r + 1].first; ++i)
        tight.push_back({r, g.links[i].to, g.links[i].edge});
    }
    own.on_cycle.resize(on_zero_cycle_.size());
    mark_cycles(g.size(), tight, own.on_cycle);
    own.breaker.run(g, own.on_cycle);
    g.schedule();
  }

private:
  const problem<T>& input_;
  tie_rule<T> ties_;
  std::vector<vertex> vertices_;
  std::vector<vertex> rows_;
  std::span<const std::uint8_t> is_left_out_;
  adjacency<numbered_weight<T>> out_;
  std::vector<std::uint8_t> on_zero_cycle_;
  bool has_zero_cycles_ = false;
};

} // namespace apsp::detail
