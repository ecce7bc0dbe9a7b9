#pragma once

// The weights of an elimination: what its sweeps need, from an order that is already chosen.
// Vertices are positions in the elimination tree, where "above" means earlier.
//
//  1. From the leaves up, each vertex weighs its shortcuts through the vertices below it.
//  2. The core is closed by the dense solver.
//  3. From the top down, each vertex drops the shortcuts that a detour matches or beats. Its
//     neighbours form a clique whose true distances are known by then, and give it its own.

#include <apsp/graph/elimination_tree.hpp>
#include <apsp/kernels/dense_closure.hpp>
#include <apsp/simd/panel.hpp>

#include <array>
#include <vector>

namespace apsp::detail {

template <weight_type T>
struct hierarchy {
  /// Padded to whole panels, since its rows are read as panel rows.
  scratch_matrix<T> core;
  /// The edges to vertices above, and the edges from them.
  adjacency<T> up;
  adjacency<T> down;
};

template <weight_type T>
class hierarchy_builder {
public:
  hierarchy_builder(team& threads, const minimum_degree& g, const elimination_tree& tree,
                    const adjacency<T>& out, adjacency<T> in)
      : threads_(threads), order_(tree.order), core_size_(tree.core_size), out_(out),
        in_(std::move(in)), starts_(g.vertices() + 1), above_(g.fill()), weights_(g.fill()),
        below_(g.vertices(), [&](const auto& add) {
          for (const vertex v : g.eliminated()) {
            const vertex lower = order_.position(v);
            for (const vertex u : g.clique(v)) add(order_.position(u), lower, 0);
          }
        }) {
    // Turning the lists round again sorts them.
    std::vector<vertex> sizes(g.vertices());
    for (std::size_t p = core_size_; p < g.vertices(); ++p) {
      const std::size_t size = g.clique(order_.vertex_at(p)).size();
      starts_[p + 1] = starts_[p] + size;
      widest_ = std::max(widest_, size);
    }
    for (vertex p = 0; p < g.vertices(); ++p) {
      for (arc<vertex>& lower : below_[p]) {
        lower.weight = sizes[lower.other]++;
        above_[starts_[lower.other] + lower.weight] = p;
      }
    }
  }

  [[gnu::cold]] hierarchy<T> build(const elimination_tree& tree) {
    const std::size_t n = out_.rows();
    const elimination_tree::division parts =
        tree.divided(threads_.size() > 1 ? n / (4 * threads_.size()) + 16 : n);
    std::vector<workspace> spaces(threads_.size());

    threads_.for_each(parts.branches.size(), [&](std::size_t b, std::size_t worker) {
      for (std::size_t p = parts.branches[b].last; p-- > parts.branches[b].first;)
        weigh_shortcuts(p, ready(spaces[worker]));
    });
    for (std::size_t i = parts.trunk.size(); i-- > 0;)
      weigh_shortcuts(parts.trunk[i], ready(spaces[0]));

    hierarchy<T> built{{core_size_, round_up(core_size_, panel_lanes<T>)}, {}, {}};
    core_ = built.core.view();
    threads_.for_each(ceil_div(core_size_, core_band), [&](std::size_t job, std::size_t worker) {
      weigh_core(nth_piece(job, core_band, core_size_), ready(spaces[worker]));
    });
    below_ = {};
    in_ = {};
    close_part(threads_, core_.slice_cols({0, core_size_}), threads_.size());

    for (const vertex p : parts.trunk) filter(p, ready(spaces[0]));
    threads_.for_each(parts.branches.size(), [&](std::size_t b, std::size_t worker) {
      for (std::size_t p = parts.branches[b].first; p < parts.branches[b].last; ++p)
        filter(p, ready(spaces[worker]));
    });
    above_ = {};
    weights_ = {};
    threads_.for_each(2, [&](std::size_t side, std::size_t /*worker*/) {
      std::vector<std::vector<edge<T>>> kept(spaces.size());
      for (std::size_t i = 0; i < kept.size(); ++i) kept[i].swap(spaces[i].kept[side]);
      (side == outward ? built.up : built.down) = adjacency<T>::of_edges(n, kept);
    });
    return built;
  }

private:
  /// The weights between a vertex and one above it. Either may be infinite.
  using link = std::array<T, 2>;
  enum : std::uint8_t { outward, inward };
  static constexpr link no_link = {infinity<T>, infinity<T>};
  static constexpr vertex no_place = ~vertex{0};
  static constexpr std::size_t vertex_steps = 64; // beside those for its links
  static constexpr std::size_t core_band = cache_line / sizeof(T);

  /// One thread's.
  struct alignas(cache_line) workspace {
    buffer<link> by_position;
    buffer<vertex> place; // by position, among the members of the clique at hand
    buffer<link> clique;  // the rows of it that are `known`
    buffer<vertex> known;
    std::size_t known_rows = 0;
    buffer<T> standing;
    std::array<std::vector<edge<T>>, 2> kept;
  };

  [[gnu::noinline]] workspace& ready(workspace& own) const {
    if (own.place.data() != nullptr) return own;
    const std::size_t n = out_.rows();
    own = {buffer<link>(n),
           buffer<vertex>(n),
           buffer<link>(widest_ * widest_),
           buffer<vertex>(widest_),
           0,
           buffer<T>(widest_),
           {}};
    std::fill_n(own.by_position.data(), n, no_link);
    std::fill_n(own.place.data(), n, no_place);
    return own;
  }

  static void lower(T& value, T a, T b) noexcept { value = relaxed<shortest_path>(value, a, b); }

  [[nodiscard]] std::span<const vertex> above(std::size_t p) const noexcept {
    return {above_.data() + starts_[p], above_.data() + starts_[p + 1]};
  }

  /// The best links of `p` by its own edges and through each vertex below. Whoever reads one resets
  /// it.
  link* gather_links(std::size_t p, workspace& own) const {
    link* const best = own.by_position.data();
    for (const std::size_t side : {outward, inward}) {
      for (const arc<T>& a : (side == outward ? out_ : in_)[order_.vertex_at(p)]) {
        if (const vertex q = order_.position(a.other); q < p) lower(best[q][side], a.weight, 0);
      }
    }
    std::size_t steps = vertex_steps;
    for (const auto [x, place] : below_[p]) {
      steps += place;
      const vertex* const others = &above_[starts_[x]];
      const link* const links = &weights_[starts_[x]];
      const link to_p = links[place];
      for (std::size_t i = 0; i < place; ++i) {
        link& l = best[others[i]];
        lower(l[outward], to_p[inward], links[i][outward]);
        lower(l[inward], links[i][inward], to_p[outward]);
      }
    }
    threads_.poll(steps);
    return best;
  }

  [[gnu::noinline]] void weigh_shortcuts(std::size_t p, workspace& own) {
    link* const best = gather_links(p, own);
    for (std::size_t i = starts_[p]; i < starts_[p + 1]; ++i)
      weights_[i] = std::exchange(best[above_[i]], no_link);
  }

  void weigh_core(index_range rows, workspace& own) {
    for (std::size_t p = rows.first; p < rows.last; ++p) {
      link* const best = gather_links(p, own);
      for (std::size_t q = 0; q < p; ++q) {
        core_.row(p)[q] = best[q][outward];
        core_.row(q)[p] = best[q][inward];
        best[q] = no_link;
      }
      core_.row(p)[p] = 0;
      std::fill(core_.row(p) + core_size_, core_.row(p) + core_.cols(), infinity<T>);
    }
  }

  /// The true distances between `members[from]` and each of the members. Few are ever asked for.
  const link* clique_row(std::span<const vertex> members, std::size_t from, workspace& own) const {
    std::size_t slot = 0;
    while (slot < own.known_rows && own.known[slot] != from) ++slot;
    link* const row = &own.clique[slot * members.size()];
    if (slot < own.known_rows) return row;
    own.known[own.known_rows++] = static_cast<vertex>(from);

    const vertex p = members[from];
    std::size_t i = 0;
    if (p < core_size_) {
      for (; i < members.size() && members[i] < core_size_; ++i)
        row[i] = {core_.row(p)[members[i]], core_.row(members[i])[p]};
    } else {
      // Its own list has all the members before it, among others that land on the place for itself.
      for (std::size_t at = starts_[p]; at < starts_[p + 1]; ++at)
        row[std::min<std::size_t>(own.place[above_[at]], from)] = weights_[at];
      i = from;
      row[i++] = {0, 0};
    }
    // Each later member has all those before it in its own list.
    for (; i < members.size(); ++i) {
      const vertex* at = &above_[starts_[members[i]] + from];
      for (std::size_t size = above(members[i]).size() - i + 1; size > 1; size -= size / 2)
        at += at[size / 2] <= p ? size / 2 : 0;
      const link theirs = weights_[static_cast<std::size_t>(at - above_.data())];
      row[i] = {theirs[inward], theirs[outward]};
    }
    return row;
  }

  /// Keeps the lightest link, strikes out those it leads to as cheaply, and so on.
  void filter(std::size_t p, workspace& own) {
    const std::span<const vertex> members = above(p);
    link* const links = &weights_[starts_[p]];
    own.known_rows = 0;
    for (vertex i = 0; i < members.size(); ++i) own.place[members[i]] = i;
    T* const standing = own.standing.data();
    for (const std::size_t side : {outward, inward}) {
      T lightest = infinity<T>;
      for (std::size_t i = 0; i < members.size(); ++i)
        lightest = std::min(lightest, standing[i] = links[i][side]);
      while (lightest != infinity<T>) {
        const T w = std::exchange(lightest, infinity<T>);
        std::size_t best = 0;
        while (standing[best] != w) ++best;
        own.kept[side].push_back({static_cast<vertex>(p), members[best], w});
        const link* const onward = clique_row(members, best, own);
        for (std::size_t i = 0; i < members.size(); ++i) {
          const T detour = extended<shortest_path>(w, onward[i][side]);
          const T left[] = {standing[i], infinity<T>}; // a branch would be a coin toss
          lightest = std::min(lightest, standing[i] = left[detour <= standing[i] ? 1 : 0]);
          links[i][side] = std::min(links[i][side], detour);
        }
      }
    }
    for (const vertex q : members) own.place[q] = no_place;
    threads_.poll(vertex_steps + members.size() * own.known_rows);
  }

  team& threads_;
  const numbering& order_;
  std::size_t core_size_;
  std::size_t widest_ = 0;  // of the cliques
  const adjacency<T>& out_; // these two are in the caller's numbering
  adjacency<T> in_;
  std::vector<std::size_t> starts_; // of each vertex's links
  buffer<vertex> above_;            // ascending
  buffer<link> weights_;
  adjacency<vertex> below_; // the vertices that have a link to this one, and its place among theirs
  matrix_view<T> core_;
};

} // namespace apsp::detail
