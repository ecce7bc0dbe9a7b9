#pragma once

// An independent check: Bellman-Ford from each source, in wide arithmetic, on the caller's own
// weights. It shares no kernel with any method. A claimed distance only steers the order of the
// search, so that a right row costs one scan of the edges and a wrong row is still worked out.
// Where negative cycles are marked, it takes the entry's word for the vertices that are on one.

#include <apsp/entry/problem.hpp>
#include <apsp/result/result.hpp>

#include <atomic>
#include <string>
#include <vector>

namespace apsp {

/// What `validate` found. It converts to true if the result is right.
struct validation {
  /// Names the wrong pair and what is wrong with it; empty if nothing is.
  std::string fault = {};
  std::size_t from = 0;
  std::size_t to = 0;

  explicit operator bool() const noexcept { return fault.empty(); }
};

namespace detail {

/// First in, first out.
class vertex_queue {
public:
  [[nodiscard]] bool empty() const noexcept {
    return head_ == leaving_.size() && arriving_.empty();
  }
  void push(vertex v) { arriving_.push_back(v); }

  vertex pop() {
    if (head_ == leaving_.size()) {
      leaving_.swap(arriving_);
      arriving_.clear();
      head_ = 0;
    }
    return leaving_[head_++];
  }

private:
  std::vector<vertex> leaving_;
  std::vector<vertex> arriving_;
  std::size_t head_ = 0;
};

struct vertex_kind {
  bool is_on_cycle = false;
  bool is_zone = false;
};

template <weight_type T, class S>
class row_checker {
public:
  /// `potential_size` is the size of the most negative distance, which rounding is relative to.
  row_checker(const adjacency<T>& out, wide<T> potential_size, std::span<const vertex_kind> kinds)
      : out_(out), potential_size_(potential_size), kinds_(kinds) {}

  validation operator()(const row<T>& claim) {
    search(claim);
    for (std::size_t v = 0; v < labels_.size(); ++v) {
      if (!agrees(claim.distances[v], labels_[v])) {
        const std::string truth = labels_[v].marked    ? "marked"
                                  : labels_[v].reached ? describe(labels_[v].value)
                                                       : "no path";
        const T claimed = claim.distances[v];
        return wrong(claim, v,
                     message("the distance is ", claimed == none ? "no path" : describe(claimed),
                             " but should be ", truth));
      }
    }
    return claim.predecessors.empty() ? validation{} : check_predecessors(claim);
  }

private:
  static constexpr T none = S::template none<T>;

  struct label {
    wide<T> value = 0;
    wide<T> size = 0; // the sum of the sizes of the path's weights
    vertex hops = 0;
    bool reached = false;
    bool queued = false;
    bool marked = false;
  };
  static constexpr label behind_cycle = {.reached = true, .marked = true};

  [[nodiscard]] std::span<const arc<T>> ways_on(const row<T>& claim, vertex u) const {
    return kinds_[u].is_zone && u != claim.source ? std::span<const arc<T>>() : out_[u];
  }

  static std::string describe(wide<T> value) {
    return fits<T>(value) || !is_shortest<S> ? message(static_cast<T>(value))
                                             : message(static_cast<double>(value));
  }

  static validation wrong(const row<T>& claim, std::size_t v, const std::string& what) {
    return {message("from vertex ", claim.source, " to vertex ", v, " (counting from 0): ", what),
            claim.source, v};
  }

  static label extend(const label& from, T w) {
    if constexpr (is_shortest<S>) {
      return {from.value + w, from.size + magnitude<wide<T>>(w), from.hops + 1, true};
    } else {
      const T value = extended<S>(static_cast<T>(from.value), S::edge(w));
      return {value, fits<T>(value) ? magnitude<wide<T>>(value) : 0, from.hops + 1, value != none};
    }
  }

  /// Gains within one rounding do not count, or a cycle that is zero up to rounding would spin.
  static bool improves(const label& next, const label& old) {
    if (!next.reached || !old.reached) return next.reached;
    if (next.marked || old.marked) return !old.marked;
    return is_shortest<S> ? next.value < old.value - epsilon<T> * next.size
                          : better<S>(static_cast<T>(next.value), static_cast<T>(old.value));
  }

  [[nodiscard]] bool agrees(T claimed, const label& truth) const {
    if (!truth.reached || claimed == none) return !truth.reached && claimed == none;
    if (truth.marked) return claimed == minus_infinity<T>;
    const wide<T> tolerance =
        epsilon<T> * static_cast<wide<T>>(2 * (truth.hops + 16)) * (truth.size + potential_size_);
    return claimed == truth.value ||
           (truth.hops > 0 && magnitude(claimed - truth.value) <= tolerance);
  }

  void search(const row<T>& claim) {
    labels_.assign(out_.rows(), label{});
    labels_[claim.source] = {
        S::template unit<T>, 0, 0, true, true, kinds_[claim.source].is_on_cycle};
    queue_.push(static_cast<vertex>(claim.source));
    while (!queue_.empty() || !confirmed_.empty()) {
      const vertex u = (confirmed_.empty() ? queue_ : confirmed_).pop();
      if (std::exchange(labels_[u].queued, false)) scan(claim, u);
    }
  }

  void scan(const row<T>& claim, vertex u) {
    for (const arc<T>& a : ways_on(claim, u)) {
      if (kinds_[a.other].is_zone && a.other == claim.source) continue;
      const bool is_marked =
          labels_[u].marked || (kinds_[a.other].is_on_cycle && !kinds_[a.other].is_zone);
      const label next = is_marked ? behind_cycle : extend(labels_[u], a.weight);
      if (!improves(next, labels_[a.other]) || next.hops >= labels_.size()) continue;
      const bool was_queued = labels_[a.other].queued;
      labels_[a.other] = next;
      labels_[a.other].queued = true;
      if (agrees(claim.distances[a.other], next)) {
        confirmed_.push(a.other);
      } else if (!was_queued) {
        queue_.push(a.other);
      }
    }
  }

  validation check_predecessors(const row<T>& claim) {
    enum state : std::uint8_t { no_edge, has_edge, on_walk, rooted };
    std::vector<std::uint8_t> states(labels_.size(), no_edge);
    for (vertex u = 0; u < labels_.size(); ++u) {
      for (const arc<T>& a : ways_on(claim, u)) {
        if (claim.predecessors[a.other] != static_cast<std::int32_t>(u) || !labels_[u].reached)
          continue;
        if (agrees(claim.distances[a.other], extend(labels_[u], a.weight)))
          states[a.other] = has_edge;
      }
    }
    for (std::size_t v = 0; v < labels_.size(); ++v) {
      const bool needs_one = labels_[v].reached && !labels_[v].marked && v != claim.source;
      if (needs_one ? states[v] == no_edge : claim.predecessors[v] != no_predecessor) {
        return wrong(claim, v,
                     message("the predecessor is ", claim.predecessors[v],
                             needs_one ? ", but no best path ends with an edge from there"
                                       : ", but there should be none"));
      }
      if (!needs_one) states[v] = rooted;
    }
    const auto before = [&](std::size_t v) {
      return static_cast<std::size_t>(claim.predecessors[v]);
    };
    for (std::size_t v = 0; v < labels_.size(); ++v) {
      std::size_t x = v;
      for (; states[x] == has_edge; x = before(x)) states[x] = on_walk;
      if (states[x] == on_walk) return wrong(claim, x, "the predecessors form a loop");
      for (x = v; states[x] == on_walk; x = before(x)) states[x] = rooted;
    }
    return {};
  }

  const adjacency<T>& out_;
  wide<T> potential_size_;
  std::span<const vertex_kind> kinds_;
  std::vector<label> labels_;
  vertex_queue confirmed_; // scanned first: their labels match the claim
  vertex_queue queue_;
};

/// The edges that rows are checked against.
template <weight_type T, class S>
struct checked_edges {
  /// Only those for which `keep(u, v, w)`.
  checked_edges(const problem<T, S>& input, function_ref<bool(vertex, vertex, T)> keep)
      : out(input.given_vertices(), [&](const auto& add) {
          input.uncut_edges().for_each([&](vertex u, vertex to, T w) {
            if (const vertex v = input.given(to); u != v && keep(u, v, w)) add(u, v, w);
          });
        }) {
    for (std::size_t v = 0; v < input.vertices(); ++v)
      potential_size = std::max(potential_size, -input.potential(v));
    for (vertex v = 0; v < input.given_vertices(); ++v)
      kinds.push_back({input.cycles() != nullptr && input.cycles()->has(v), input.arrival(v) != v});
  }

  explicit checked_edges(const problem<T, S>& input)
      : checked_edges(input, [](vertex /*u*/, vertex /*v*/, T /*w*/) { return true; }) {}

  [[nodiscard]] row_checker<T, S> checker() const { return {out, potential_size, kinds}; }

  adjacency<T> out;
  wide<T> potential_size = 0;
  std::vector<vertex_kind> kinds;
};

/// The fault of the first wrong row.
template <weight_type T, class S>
validation check_rows(team& threads, const checked_edges<T, S>& edges, const result<T, S>& r) {
  std::vector<row_checker<T, S>> checkers(threads.size(), edges.checker());
  std::vector<validation> verdicts(r.vertices());
  std::atomic<bool> failed = false;
  threads.for_each(r.vertices(), [&](std::size_t u, std::size_t worker) {
    if (failed) return;
    verdicts[u] = checkers[worker](row_of(r, u));
    if (!verdicts[u]) failed = true;
    threads.advance(1 / static_cast<double>(r.vertices()));
  });
  for (const validation& verdict : verdicts) {
    if (!verdict) return verdict;
  }
  return {};
}

template <weight_type T, class S>
validation validate_all(const edge_source<T>& edges, const result<T, S>& r,
                        const options& settings) {
  if (r.vertices() != edges.vertices())
    return {message("the result has ", r.vertices(), " vertices, but the graph has ",
                    edges.vertices())};
  const options checking = as_solved(r, settings);
  team threads(checking);
  const problem<T, S> input(threads, edges, checking);
  // If all rows are right without the edges that a claimed detour beats, those detours are real,
  // and the edges could change nothing. On a dense graph that saves a factor of n.
  const auto unbeaten = [d = r.distances()](vertex u, vertex v, T w) {
    return !better<S>(d(u, v), is_shortest<S> ? w : S::edge(w));
  };
  if (check_rows(threads, checked_edges<T, S>(input, unbeaten), r)) return {};
  return check_rows(threads, checked_edges<T, S>(input), r);
}

} // namespace detail

/// Checks every distance of `r`, and its predecessors if it has them, against the graph.
template <graph_input G, class S>
[[nodiscard]] validation validate(const G& g, const result<detail::weight_of<G>, S>& r,
                                  const options& settings = {}) {
  return detail::validate_all(detail::edge_source<detail::weight_of<G>>(g), r, settings);
}

/// The same for rows that come one at a time, from any number of threads. It keeps a copy of the
/// edges, and scans them all for each row.
template <weight_type T>
class row_validator {
public:
  template <graph_input G>
  explicit row_validator(const G& g, on_negative_cycle cycles = on_negative_cycle::raise)
      : row_validator(g, options{.negative_cycles = cycles}) {}

  /// `settings` are those that the rows were solved with.
  template <graph_input G, std::same_as<options> Options>
  row_validator(const G& g, const Options& settings)
      : edges_(copy_edges(detail::edge_source<T>(g), settings)) {}

  [[nodiscard]] validation operator()(const row<T>& claim) const;

private:
  using edges = detail::checked_edges<T, shortest_path>;
  static edges copy_edges(const detail::edge_source<T>& source, const options& settings);

  edges edges_;
};

template <graph_input G, class... Rest>
row_validator(const G&, Rest...) -> row_validator<detail::weight_of<G>>;

template <weight_type T>
auto row_validator<T>::copy_edges(const detail::edge_source<T>& source, const options& settings)
    -> edges {
  detail::team one({.threads = 1});
  return edges(detail::problem<T>(one, source, settings));
}

template <weight_type T>
validation row_validator<T>::operator()(const row<T>& claim) const {
  const std::size_t n = edges_.out.rows();
  detail::check_vertex(claim.source, n);
  if (claim.distances.size() != n ||
      (!claim.predecessors.empty() && claim.predecessors.size() != n))
    throw invalid_input(detail::message("the row does not have the graph's ", n, " vertices"));
  return edges_.checker()(claim);
}

} // namespace apsp
