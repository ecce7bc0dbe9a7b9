#pragma once

// The update for an edge (u, v) that is heavier or gone (Ramalingam and Reps, 1996). For each
// source that may have used it, one search finds the vertices that lose their path, and another
// attaches them again from their neighbours. Both look only at those vertices.
//
// A pair costs far more this way than in vector lanes, so the repair gives up if there are many.

#include <apsp/graph/dijkstra.hpp>
#include <apsp/graph/edge_source.hpp>
#include <apsp/result/result.hpp>
#include <apsp/schedule/cost_model.hpp>

#include <atomic>
#include <vector>

namespace apsp::detail {

template <weight_type T>
class heavier_edge {
public:
  /// `g` still has the edge at its `old` weight. Nothing is changed before `apply`.
  heavier_edge(const graph<T>& g, const result_cells<T>& cells, vertex u, vertex v, T old, T w)
      : g_(g), d_(cells.distances), before_(cells.predecessors), u_(u), v_(v), old_(old), w_(w),
        least_(*cells.lightest),
        // It grows with the length of a path, and with the potentials if edges are negative.
        rounding_(2 * epsilon<T> * static_cast<wide<T>>(d_.rows() + 16)) {
    for (vertex s = 0; s < d_.rows(); ++s) {
      if (s != v && leads_to(s, u, old, v)) sources_.push_back(s);
    }
    find_targets();
  }

  /// The rows and the columns that may change.
  [[nodiscard]] const std::vector<std::size_t>& sources() const noexcept { return sources_; }
  [[nodiscard]] const std::vector<std::size_t>& targets() const noexcept { return targets_; }

  /// Works out the changes, unless that would cost over `time`. Throws `overflow` if one does not
  /// fit.
  bool repair(team& threads, double time) {
    if (sources_.empty()) return true;
    if (!list_edges(time)) return false;
    const double allowed = time * real(threads.size()) / step_cost;
    std::atomic<std::size_t> steps = 0, done = 0;
    std::atomic<bool> too_slow = false;
    searches_.assign(threads.size(), search{this});
    // In a scattered order, so that the first few sources stand for all.
    const std::size_t count = sources_.size();
    std::size_t stride = count * 5 / 8 + 1;
    while (gcd(stride, count) != 1) ++stride;
    threads.for_each(count, [&](std::size_t job, std::size_t worker) {
      if (too_slow) return;
      const double spent =
          real(steps += searches_[worker].run(static_cast<vertex>(sources_[job * stride % count])));
      if (spent > allowed * std::min(1.0, 0.05 + real(++done) / real(count))) too_slow = true;
      threads.advance(0);
    });
    return !too_slow;
  }

  void apply() const noexcept {
    for (const search& s : searches_) {
      for (const change& c : s.changes) {
        d_(c.source, c.target) = c.distance;
        if (has_paths()) before_(c.source, c.target) = c.predecessor;
      }
    }
  }

private:
  /// Looking along one edge. A vertex takes two trips through a heap and a scattered write.
  static constexpr double step_cost = 3 * cost_model::scalar_step;
  static constexpr auto vertex_steps =
      static_cast<std::size_t>(3 * cost_model::heap_visit / step_cost);

  struct change {
    vertex source;
    vertex target;
    T distance;
    std::int32_t predecessor;
  };

  [[nodiscard]] bool has_paths() const noexcept { return before_.rows() > 0; }

  /// Whether the path from `s` to `y` may end with the edge from `x` of weight `w`.
  [[nodiscard]] bool leads_to(vertex s, vertex x, T w, vertex y) const {
    if (has_paths()) return before_.row(s)[y] == static_cast<std::int32_t>(x);
    const T to_x = d_.row(s)[x];
    return to_x != infinity<T> &&
           wide<T>{to_x} + w <= d_.row(s)[y] + slack(magnitude<wide<T>>(to_x), w);
  }

  [[nodiscard]] wide<T> slack(wide<T> size, T w) const {
    return rounding_ * (size + magnitude<wide<T>>(w) - least_);
  }

  /// Whoever reaches a vertex by the edge, `u` can too.
  void find_targets() {
    wide<T> farthest = 0;
    for (const std::size_t s : sources_)
      farthest = std::max(farthest, magnitude<wide<T>>(d_(s, u_)));
    for (vertex t = 0; t < d_.rows(); ++t) {
      const T from_v = d_(v_, t);
      if (from_v != infinity<T> &&
          wide<T>{old_} + from_v <=
              d_(u_, t) + 8 * slack(farthest + magnitude<wide<T>>(from_v), old_))
        targets_.push_back(t);
    }
  }

  /// Only the edges into the targets matter.
  bool list_edges(double time) {
    std::vector<std::uint8_t> behind(d_.rows());
    for (const std::size_t t : targets_) behind[t] = 1;
    std::vector<edge<T>> into, among;
    const auto add = [&](const edge<T>& e) {
      if (behind[e.to] == 0 || e.weight == infinity<T> || e.from == e.to) return;
      into.push_back({e.to, e.from, e.weight});
      if (behind[e.from] != 0) among.push_back(e);
    };
    add({u_, v_, w_});
    for (const edge<T>& e : g_.edges()) {
      if (e.from != u_ || e.to != v_) add(e);
      if (real(into.size()) * 4 * cost_model::edge_setup > time) return false;
    }
    in_ = adjacency<T>::of_edges(d_.rows(), into);
    out_ = adjacency<T>::of_edges(d_.rows(), among);
    return true;
  }

  /// One thread's work, a source at a time.
  struct search {
    enum state : std::uint8_t { untouched, suspected, lost, attached };
    static constexpr wide<T> none = beyond_all_paths<T>;

    const heavier_edge* update;
    std::vector<change> changes = {};
    std::vector<std::uint8_t> states = std::vector<std::uint8_t>(update->d_.rows());
    std::vector<wide<T>> label = std::vector<wide<T>>(states.size());
    std::vector<vertex> parent = std::vector<vertex>(states.size());
    std::vector<vertex> seen = {};
    std::vector<wide<T>> keys = std::vector<wide<T>>(states.size(), none);
    dijkstra<wide<T>> queue = {};
    std::size_t steps = 0;

    /// Returns the steps that it took.
    std::size_t run(vertex s) {
      steps = 0;
      queue.labels = keys.data();
      find_lost(s);
      attach_lost(s);
      for (const vertex t : seen) {
        if (states[t] == lost) changes.push_back({s, t, infinity<T>, no_predecessor});
        states[t] = untouched;
        keys[t] = none;
      }
      steps += vertex_steps * seen.size();
      seen.clear();
      return steps;
    }

    /// Nearest first, so that whatever could keep a vertex at its distance has been decided.
    void find_lost(vertex s) {
      const T* const d = update->d_.row(s);
      const auto suspect = [&](vertex t) {
        states[t] = suspected;
        seen.push_back(t);
        queue.offer(t, d[t]);
      };
      suspect(update->v_);
      queue.run(none, [&](vertex x, wide<T> /*key*/) {
        keys[x] = none;
        if (has_other_way(d, x)) return true;
        states[x] = lost;
        steps += update->out_[x].size();
        for (const arc<T>& a : update->out_[x]) {
          if (states[a.other] == untouched && a.other != s &&
              update->leads_to(s, x, a.weight, a.other))
            suspect(a.other);
        }
        return true;
      });
    }

    /// With paths, the tree itself says who is lost; with negative edges, nearer is not earlier.
    bool has_other_way(const T* d, vertex x) {
      if (update->has_paths() || update->least_ < 0) return false;
      steps += update->in_[x].size();
      return std::any_of(update->in_[x].begin(), update->in_[x].end(), [&](const arc<T>& a) {
        const wide<T> clearly_nearer = d[x] - 2 * update->slack(d[x], 0);
        return states[a.other] != lost && d[a.other] < clearly_nearer &&
               extended<shortest_path>(d[a.other], shortest_path::edge(a.weight)) <= d[x];
      });
    }

    /// Dijkstra's algorithm in the order of the rise in distance, which no edge lowers, even a
    /// negative one.
    void attach_lost(vertex s) {
      const T* const d = update->d_.row(s);
      const auto offer = [&](vertex from, vertex t, wide<T> distance) {
        if (states[t] != lost || !queue.offer(t, distance - d[t])) return;
        label[t] = distance;
        parent[t] = from;
      };
      for (const vertex t : seen) {
        if (states[t] < lost) continue;
        steps += update->in_[t].size();
        for (const arc<T>& a : update->in_[t]) {
          if (states[a.other] < lost && d[a.other] != infinity<T>)
            offer(a.other, t, wide<T>{d[a.other]} + a.weight);
        }
      }
      queue.run(none, [&](vertex x, wide<T> /*rise*/) {
        states[x] = attached;
        changes.push_back(
            {s, x, checked_distance<T>(label[x], s, x), static_cast<std::int32_t>(parent[x])});
        steps += update->out_[x].size();
        for (const arc<T>& a : update->out_[x]) offer(x, a.other, label[x] + a.weight);
        return true;
      });
    }
  };

  const graph<T>& g_;
  matrix_view<T> d_;
  matrix_view<std::int32_t> before_;
  vertex u_;
  vertex v_;
  T old_;
  T w_;
  T least_;
  wide<T> rounding_;
  std::vector<std::size_t> sources_;
  std::vector<std::size_t> targets_;
  adjacency<T> in_;  // of the changed graph, into the targets
  adjacency<T> out_; // and among them
  std::vector<search> searches_;
};

} // namespace apsp::detail
