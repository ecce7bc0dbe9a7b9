#pragma once

// A search on the caller's own edges, with nothing prepared. It stops once it has all that a query
// wants, and its time follows what it reaches.
//
// Where an edge is negative or a sum may not fit, it adds up the caller's weights in wide
// arithmetic, and orders the vertices by distance less potential. Under onward potentials that is a
// lower bound on all that lies behind a vertex, so a limit cuts the search off just as well.

#include <apsp/graph/dijkstra.hpp>
#include <apsp/pipe/query.hpp>
#include <apsp/pipe/row.hpp>

#include <vector>

namespace apsp::detail {

/// One thread's.
template <weight_type T>
class tree_search {
public:
  explicit tree_search(const problem<T>& input)
      : input_(input), is_wide_(input.is_reweighted() || input.may_saturate() || input.cycles()) {}

  /// The vertices that it leaves out. Set them before each search.
  cycle_marks marks;
  /// Of all searches so far.
  std::size_t settled_count = 0;
  std::size_t scanned_count = 0;
  [[nodiscard]] double time() const {
    return cost_model::search(real(settled_count), real(scanned_count));
  }

  /// For `most`: do not stop at the last target.
  static constexpr std::size_t exhaustive = std::numeric_limits<std::size_t>::max();

  /// From all the seeds at once. It ends after the `most` nearest targets and any that tie with
  /// them, or after all if that is 0. Throws `overflow` if a distance to one does not fit.
  void run(std::span<const vertex> seeds, const query<T>& wanted, std::size_t most,
           bool with_paths) {
    distances_.resize(input_.vertices(), infinity<T>);
    if (with_paths) before_.resize(input_.vertices());
    search({distances_.data(), with_paths ? before_.data() : nullptr}, seeds, wanted, most);
  }

  /// Cells of the caller's, one for each vertex. The last two may be null; `origins` get the seed
  /// that each path starts at, and need `before`.
  struct cells {
    T* distances;
    std::int32_t* before;
    std::int32_t* origins = nullptr;
  };

  /// The same for whole rows, with no memory of its own but the queue. Returns false if it cannot.
  bool run_in_place(const cells& out, std::span<const vertex> seeds, const query<T>& wanted) {
    if (is_wide_ || !wanted.are_all()) return false;
    fill(out.distances, input_.vertices(), infinity<T>);
    for (std::int32_t* const vertices : {out.before, out.origins}) {
      if (vertices != nullptr) fill(vertices, input_.vertices(), no_predecessor);
    }
    search(out, seeds, wanted, 0);
    return true;
  }

  /// Nearest first, but for negative edges; each after its predecessor.
  [[nodiscard]] const std::vector<vertex>& settled() const noexcept { return settled_; }
  /// Infinite unless it is settled and fits.
  [[nodiscard]] T distance(vertex v) const noexcept { return distances_[v]; }
  /// Only if it is settled.
  [[nodiscard]] std::int32_t before(vertex v) const noexcept { return before_[v]; }

  [[nodiscard]] bool is_reached(vertex v) const noexcept {
    return is_wide_ ? keys_[v] != unreached : distances_[v] != infinity<T>;
  }
  [[nodiscard]] wide<T> exact(vertex v) const noexcept {
    return is_wide_ ? exact_[v] : distances_[v];
  }

  /// For an edge into a vertex that is settled. The margin follows the sizes of the weights on the
  /// two paths, however much those cancel.
  [[nodiscard]] bool is_tight(tie_rule<T> ties, vertex u, T w, vertex v) const noexcept {
    if (!is_reached(u)) return false;
    if (!is_wide_) return ties.is_tight(extended<shortest_path>(distances_[u], w), distances_[v]);
    const wide<T> size = std::max(sizes_[u] + magnitude(wide<T>{w}), sizes_[v]);
    wide<T> raised = size;
    ties.raise(raised);
    return exact_[u] + w - exact_[v] <= raised - size;
  }

private:
  static constexpr wide<T> unreached = beyond_all_paths<T>;

  /// Counts the targets off, and lowers the limit when there are enough.
  struct countdown {
    const query<T>& wanted;
    vertex own; // the first seed as a target, which is not counted
    std::size_t left;
    wide<T> limit;
    wide<T> farthest = -unreached;

    [[nodiscard]] bool counts(vertex v) const { return wanted.is_target(v) && v != own; }
    void take(wide<T> distance) {
      farthest = std::max(farthest, distance);
      if (--left == 0) limit = farthest;
    }
  };

  [[gnu::noinline]] void search(const cells& into, std::span<const vertex> seeds,
                                const query<T>& wanted, std::size_t most) {
    forget();
    const vertex own = seeds.size() == 1 ? input_.arrival(seeds[0]) : no_vertex;
    const std::size_t others = wanted.distinct() - (own != no_vertex && wanted.is_target(own));
    countdown count{wanted, own, most == 0 || (most != exhaustive && most > others) ? others : most,
                    wanted.limit == infinity<T> ? unreached : wanted.limit};
    if (count.left == 0) count.limit = 0;
    for (std::size_t i = 0; into.before != nullptr && i < seeds.size(); ++i)
      into.before[seeds[i]] = no_predecessor;
    is_dirty_ = true;
    is_wide_ ? search_wide(into.distances, into.before, seeds, count)
             : search_plain(into, seeds, count);
    is_dirty_ = false;
  }

  void search_plain(const cells& into, std::span<const vertex> seeds, countdown& count) {
    const out_edges<T>& out = input_.out();
    const bool lists = into.distances == distances_.data();
    std::int32_t* const before = into.before;
    std::int32_t* const origins = into.origins;
    T limit = count.limit < unreached ? static_cast<T>(count.limit) : infinity<T>;
    plain_.labels = into.distances;
    for (const vertex seed : seeds) plain_.offer(seed, 0);
    std::size_t settled = 0, scanned = 0;
    plain_.run(infinity<T>, [&](vertex u, T distance) {
      if (distance > limit) return false;
      if (lists) settled_.push_back(u);
      if (origins != nullptr)
        origins[u] =
            before[u] == no_predecessor ? static_cast<std::int32_t>(u) : origins[before[u]];
      if (count.counts(u) && --count.left == 0) limit = distance;
      out.for_each(u, [&](vertex v, T w) {
        ++scanned;
        const T next = extended<shortest_path>(distance, w);
        if (next > limit || !plain_.offer(v, next)) return;
        if (before != nullptr) before[v] = static_cast<std::int32_t>(u);
        out.prefetch(v);
      });
      if (++settled % between_polls == 0) input_.threads().poll(8 * between_polls);
      return true;
    });
    finish(settled, scanned);
  }

  void search_wide(T* distances, std::int32_t* before, std::span<const vertex> seeds,
                   countdown& count) {
    const out_edges<T>& out = input_.out();
    const bool may_stop = count.limit != unreached || count.left < input_.given_vertices() - 1;
    const wide<T>* const onward =
        input_.is_reweighted() && may_stop ? input_.onward_potentials().data() : nullptr;
    const auto potential = [&](vertex v) { return onward ? onward[v] : input_.potential(v); };
    keys_.resize(input_.vertices(), unreached);
    exact_.resize(input_.vertices());
    sizes_.resize(input_.vertices());
    wide_.labels = keys_.data();
    for (const vertex seed : seeds) {
      if (!marks.contains(seed) && wide_.offer(seed, -potential(seed)))
        exact_[seed] = sizes_[seed] = 0;
    }
    std::size_t scanned = 0;
    wide_.run(unreached, [&](vertex u, wide<T> key) {
      const wide<T> distance = exact_[u];
      const wide<T> rounding = 2 * epsilon<T> * (magnitude(distance) + magnitude(key));
      if (may_stop && key - rounding > count.limit) return false;
      settled_.push_back(u);
      if (input_.holds(distance)) distances[u] = static_cast<T>(distance);
      if (count.counts(u) && (input_.holds(distance) ? distances[u] : distance) <= count.limit) {
        if (!input_.holds(distance)) input_.report_overflow(seeds[0], u);
        count.take(distances[u]);
      }
      out.for_each(u, [&](vertex v, T w) {
        ++scanned;
        // Rounding must not make a key fall.
        if (marks.contains(v) || !wide_.offer(v, std::max(key, distance + w - potential(v))))
          return;
        exact_[v] = distance + w;
        sizes_[v] = sizes_[u] + magnitude(wide<T>{w});
        if (before != nullptr) before[v] = static_cast<std::int32_t>(u);
      });
      if (settled_.size() % between_polls == 0) input_.threads().poll(8 * between_polls);
      return true;
    });
    finish(settled_.size(), scanned);
  }

  void finish(std::size_t settled, std::size_t scanned) {
    settled_count += settled;
    scanned_count += scanned;
    input_.threads().poll(scanned + 8);
  }

  /// Undoes the last search.
  void forget() {
    if (is_dirty_) { // it threw
      plain_.clear();
      wide_.clear();
      std::fill(keys_.begin(), keys_.end(), unreached);
      std::fill(distances_.begin(), distances_.end(), infinity<T>);
    }
    for (const vertex v : settled_) {
      if (!keys_.empty()) keys_[v] = unreached;
      if (!distances_.empty()) distances_[v] = infinity<T>;
    }
    settled_.clear();
  }

  static constexpr std::size_t between_polls = 4096;

  const problem<T>& input_;
  bool is_wide_;
  bool is_dirty_ = false;
  dijkstra<T, by_bits> plain_;
  dijkstra<wide<T>> wide_;
  std::vector<T> distances_;
  std::vector<std::int32_t> before_;
  std::vector<vertex> settled_;
  std::vector<wide<T>> keys_;
  std::vector<wide<T>> exact_;
  std::vector<wide<T>> sizes_; // of the weights on each path, added up
};

} // namespace apsp::detail
