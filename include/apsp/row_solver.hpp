#pragma once

#include <apsp/choice/automatic.hpp>
#include <apsp/choice/flow_finder.hpp>
#include <apsp/choice/near_pairs.hpp>
#include <apsp/choice/pair_finder.hpp>
#include <apsp/choice/plan.hpp>
#include <apsp/sinks/matrix.hpp>
#include <apsp/sinks/statistics_collector.hpp>

#include <memory>
#include <vector>

namespace apsp {

template <weight_type T>
class row_solver;

/// The shortest paths from the nearest of some seeds, by vertex.
template <weight_type T>
class forest {
public:
  [[nodiscard]] std::span<const T> distances() const noexcept { return {distances_.data(), size_}; }

  /// These two are empty unless paths were asked for. A seed is its own nearest, unless a negative
  /// path leads to it. Where there is no path, both are `no_predecessor`.
  [[nodiscard]] std::span<const std::int32_t> predecessors() const noexcept {
    return {vertices_.data(), path_size_};
  }
  [[nodiscard]] std::span<const std::int32_t> nearest_seeds() const noexcept {
    return {vertices_.data() + path_size_, path_size_};
  }

private:
  friend class row_solver<T>;

  forest(std::size_t n, bool paths)
      : size_(n), path_size_(paths ? n : 0), distances_(n), vertices_(2 * path_size_) {}

  std::size_t size_;
  std::size_t path_size_;
  detail::buffer<T> distances_;
  detail::buffer<std::int32_t> vertices_;
};

/// Shortest paths without the n x n result, within `options::memory_budget`.
///
/// It borrows the graph, which must outlive it and not change. What a method prepares is kept for
/// later calls. Calls use all threads, so one object serves one caller at a time.
template <weight_type T>
class row_solver {
public:
  using vertex_list = std::vector<std::size_t>;

  /// Checks the graph as `solve` does.
  template <graph_input G>
  explicit row_solver(const G& g, options settings = {})
      : row_solver(g, automatic{}, std::move(settings)) {}

  /// A dense method keeps its whole matrix, which must then fit the budget.
  template <graph_input G, method<T> M>
  row_solver(const G& g, M chosen, options settings = {})
      : row_solver(std::make_shared<const M>(std::move(chosen)), detail::edge_source<T>(g),
                   settings) {}

  template <class... Rest>
  explicit row_solver(const graph<T>&& temporary, Rest&&...) = delete;
  row_solver(const row_solver&) = delete;
  row_solver& operator=(const row_solver&) = delete;
  ~row_solver();

  [[nodiscard]] std::size_t vertices() const noexcept;

  [[nodiscard]] bool has_negative_edges() const noexcept;

  /// The method is the one that served the last call.
  [[nodiscard]] run_info info() const noexcept;

  /// Says that so many more rows are to come, in any number of calls, so that it plans for all.
  void expect(std::size_t sources) { expect(sources, vertices()); }
  void expect(std::size_t sources, std::size_t targets);

  /// Takes a copy of new weights for the same edges, by their numbers; `infinity` closes one. What
  /// it has found of the graph's structure is kept. If it throws, it is as it was.
  void reweight(std::span<const T> weights);

  /// The plan for all that has been asked for and expected, or if that is nothing, for the whole
  /// matrix. It may analyse the graph, but prepares nothing.
  [[nodiscard]] plan explain();

  /// Visits the rows of `sources` in that order, on the calling thread.
  template <std::invocable<const row<T>&> Visit>
  void for_each_row(const vertex_list& sources, Visit&& visit) {
    stream(sources, nullptr,
           {.in_order = [&](const row<T>& r, std::size_t /*place*/) { visit(r); }});
  }

  template <std::invocable<const row<T>&> Visit>
  void for_each_row(Visit&& visit) {
    for_each_row(all(), visit);
  }

  /// Visits the rows of `sources` in no set order, from all threads at once, as they are made. If
  /// there is an `in_order`, each then goes to that as it would in `for_each_row`.
  template <std::invocable<const row<T>&> Visit, std::invocable<const row<T>&>... InOrder>
  void parallel_for_each_row(const vertex_list& sources, Visit&& visit, InOrder&&... in_order) {
    stream(sources, nullptr,
           {[&](const row<T>& r, std::size_t /*place*/) { visit(r); },
            [&](const row<T>& r, std::size_t /*place*/) { in_order(r); }...});
  }

  /// The same two, for rows that have a cell for each of `targets` alone.
  template <std::invocable<const row<T>&> Visit>
  void for_each_row(const vertex_list& sources, const vertex_list& targets, Visit&& visit) {
    stream(sources, &targets,
           {.in_order = [&](const row<T>& r, std::size_t /*place*/) { visit(r); }});
  }

  template <std::invocable<const row<T>&> Visit, std::invocable<const row<T>&>... InOrder>
  void parallel_for_each_row(const vertex_list& sources, const vertex_list& targets, Visit&& visit,
                             InOrder&&... in_order) {
    stream(sources, &targets,
           {[&](const row<T>& r, std::size_t /*place*/) { visit(r); },
            [&](const row<T>& r, std::size_t /*place*/) { in_order(r); }...});
  }

  /// A row-major matrix with a row for each source and a column for each target.
  [[nodiscard]] std::vector<T> distances(const vertex_list& sources, const vertex_list& targets);

  /// Fills the caller's table, which must have just what the options ask for. Pairs beyond `limit`
  /// get no path.
  void table_into(const table_view<T>& out, const vertex_list& sources, T limit = infinity<T>) {
    fill(out, sources, nullptr, limit);
  }
  void table_into(const table_view<T>& out, const vertex_list& sources, const vertex_list& targets,
                  T limit = infinity<T>) {
    fill(out, sources, &targets, limit);
  }

  /// One search from all the `seeds` at once, as far as `limit`. It never prepares anything.
  [[nodiscard]] forest<T> search(const vertex_list& seeds, T limit = infinity<T>);

  /// For each i, the pair from `sources[i]` to `targets[i]`, with what the options ask for.
  [[nodiscard]] pair_table<T> pairs(const vertex_list& sources, const vertex_list& targets);

  /// As `result::path`. It needs `options::paths`.
  [[nodiscard]] vertex_list path(std::size_t from, std::size_t to);

  /// An edge for each pair of distinct vertices at most `limit` apart, weighted by their distance,
  /// in order of source and then target.
  [[nodiscard]] graph<T> within(T limit) { return within(limit, all()); }
  [[nodiscard]] graph<T> within(T limit, const vertex_list& sources) {
    return collect_near(sources, nullptr, limit, {});
  }

  /// An edge from each source to each of the `k` nearest other vertices that it reaches, or of
  /// those among `targets` and within `limit`. They are in the order of `sources`, then of
  /// distance, then of target.
  [[nodiscard]] graph<T> nearest(std::size_t k) { return nearest(k, all()); }
  [[nodiscard]] graph<T> nearest(std::size_t k, const vertex_list& sources) {
    return collect_near(sources, nullptr, infinity<T>, k);
  }
  [[nodiscard]] graph<T> nearest(std::size_t k, const vertex_list& sources,
                                 const vertex_list& targets, T limit = infinity<T>) {
    return collect_near(sources, &targets, limit, k);
  }

  /// The same pairs, as they come: `visit` gets a list of them at a time, on the calling thread.
  template <std::invocable<std::span<const edge<T>>> Visit>
  void within(T limit, const vertex_list& sources, Visit&& visit) {
    find_near(sources, nullptr, limit, {}, [&](std::span<const edge<T>> pairs) { visit(pairs); });
  }
  template <std::invocable<std::span<const edge<T>>> Visit>
  void nearest(std::size_t k, const vertex_list& sources, const vertex_list& targets, T limit,
               Visit&& visit) {
    find_near(sources, &targets, limit, k, [&](std::span<const edge<T>> pairs) { visit(pairs); });
  }

  [[nodiscard]] apsp::statistics<T> statistics(extra_figures wanted = {});

  [[nodiscard]] apsp::betweenness betweenness(const betweenness_options& wanted = {});

  /// Puts demand on the shortest paths, tied ones sharing equally. Each class of it is a matrix
  /// with a row for each source and a column for each target.
  [[nodiscard]] std::vector<link_loads> loads(const std::vector<matrix_view<const double>>& classes,
                                              const vertex_list& sources,
                                              const vertex_list& targets);

  /// The same, where each class has an amount for each i, from `sources[i]` to `targets[i]`.
  [[nodiscard]] std::vector<link_loads>
  pair_loads(const std::vector<std::span<const double>>& classes, const vertex_list& sources,
             const vertex_list& targets);

private:
  template <class M>
  row_solver(const std::shared_ptr<const M>& chosen, const detail::edge_source<T>& edges,
             options& settings)
      : row_solver(chosen, detail::method_ref<T>(*chosen), edges, settings) {}
  row_solver(std::shared_ptr<const void> owned, detail::method_ref<T> chosen,
             const detail::edge_source<T>& edges, options& settings);

  [[nodiscard]] vertex_list all() const { return detail::list_of({0, vertices()}); }
  detail::pair_finder<T>& pair_finder();
  void stream(const vertex_list& sources, const vertex_list* targets,
              const detail::row_visitors<T>& visitors);
  void fill(const table_view<T>& out, const vertex_list& sources, const vertex_list* targets,
            T limit);
  void find_near(const vertex_list& sources, const vertex_list* targets, T limit,
                 std::optional<std::size_t> k, detail::pair_visitor<T> visit);
  graph<T> collect_near(const vertex_list& sources, const vertex_list* targets, T limit,
                        std::optional<std::size_t> k);

  std::shared_ptr<const void> method_;
  options settings_;
  std::unique_ptr<detail::solver<T>> solver_;
  std::unique_ptr<detail::pair_finder<T>> pairs_;
};

template <graph_input G, class... Rest>
row_solver(const G&, Rest...) -> row_solver<detail::weight_of<G>>;
template <graph_input G>
row_solver(const G&, options) -> row_solver<detail::weight_of<G>>;
template <graph_input G, class M>
row_solver(const G&, M, options) -> row_solver<detail::weight_of<G>>;

// These are defined apart, so that apsp::compiled can stand in for them.

template <weight_type T>
row_solver<T>::row_solver(std::shared_ptr<const void> owned, detail::method_ref<T> chosen,
                          const detail::edge_source<T>& edges, options& settings)
    : method_(std::move(owned)), settings_(std::move(settings)),
      solver_(std::make_unique<detail::solver<T>>(edges, settings_, chosen)) {}

template <weight_type T>
row_solver<T>::~row_solver() = default;

template <weight_type T>
std::size_t row_solver<T>::vertices() const noexcept {
  return solver_->input.given_vertices();
}

template <weight_type T>
bool row_solver<T>::has_negative_edges() const noexcept {
  return solver_->input.weights().lightest < 0;
}

template <weight_type T>
run_info row_solver<T>::info() const noexcept {
  return solver_->info();
}

template <weight_type T>
void row_solver<T>::expect(std::size_t sources, std::size_t targets) {
  const auto call = solver_->start({});
  solver_->expect(solver_->workload_of(sources, targets));
}

template <weight_type T>
plan row_solver<T>::explain() {
  using namespace detail;
  const auto call = solver_->start({});
  const workload asked = solver_->planned_work();
  const request<T> wanted{
      stream_budget<T>(solver_->input, solver_->budget_bytes())
          .bounded(asked.sources > 0 ? asked : solver_->workload_of(vertices(), vertices()))};
  const clustering unknown;
  plan told = describe(chooser<T>(solver_->input, wanted, unknown).choose(), wanted.work);
  const prepared<T>* const ready = solver_->ready();
  if (ready != nullptr && ready->method != told.method &&
      (ready->is_final || ready->estimate == nullptr)) {
    told.reason =
        message(ready->estimate != nullptr ? "it is prepared already" : "it needed no plan",
                ". A plan would now take ", told.method, ": ", told.reason);
    told.method = ready->method;
  }
  return told;
}

template <weight_type T>
void row_solver<T>::stream(const vertex_list& sources, const vertex_list* targets,
                           const detail::row_visitors<T>& visitors) {
  solver_->stream(sources, detail::query<T>(solver_->input, targets), visitors);
}

template <weight_type T>
void row_solver<T>::fill(const table_view<T>& out, const vertex_list& sources,
                         const vertex_list* targets, T limit) {
  const detail::query<T> wanted(solver_->input, targets, limit);
  detail::check_table(out, sources.size(), wanted.columns(), settings_);
  solver_->fill({out}, sources, wanted);
}

template <weight_type T>
std::vector<T> row_solver<T>::distances(const vertex_list& sources, const vertex_list& targets) {
  detail::query<T> wanted(solver_->input, &targets);
  wanted.is_full = false;
  detail::require_memory(detail::real(sources.size()) * detail::real(targets.size()) * sizeof(T));
  std::vector<T> table(sources.size() * targets.size());
  solver_->fill({{{table.data(), sources.size(), targets.size()}}}, sources, wanted);
  return table;
}

template <weight_type T>
forest<T> row_solver<T>::search(const vertex_list& seeds, T limit) {
  forest<T> found(vertices(), settings_.paths);
  std::int32_t* const before = found.vertices_.data();
  solver_->search(seeds, detail::query<T>(solver_->input, nullptr, limit),
                  {{{found.distances_.data(), 1, found.size_}, {before, 1, found.path_size_}}},
                  settings_.paths ? before + found.path_size_ : nullptr);
  return found;
}

template <weight_type T>
auto row_solver<T>::path(std::size_t from, std::size_t to) -> vertex_list {
  if (!settings_.paths)
    throw invalid_input("this row_solver finds no paths: make it with {.paths = true}");
  pair_table<T> found;
  pair_finder().find({{&from, 1}, {&to, 1}, found, false});
  return {found.vertices.begin(), found.vertices.end()};
}

template <weight_type T>
pair_table<T> row_solver<T>::pairs(const vertex_list& sources, const vertex_list& targets) {
  pair_table<T> found;
  pair_finder().find({sources, targets, found});
  return found;
}

template <weight_type T>
detail::pair_finder<T>& row_solver<T>::pair_finder() {
  if (!pairs_) pairs_ = std::make_unique<detail::pair_finder<T>>(*solver_);
  return *pairs_;
}

template <weight_type T>
void row_solver<T>::reweight(std::span<const T> weights) {
  std::unique_ptr<detail::solver<T>> next = solver_->reweighted(weights);
  pairs_.reset();
  solver_ = std::move(next);
}

template <weight_type T>
void row_solver<T>::find_near(const vertex_list& sources, const vertex_list* targets, T limit,
                              std::optional<std::size_t> k, detail::pair_visitor<T> visit) {
  if (k == 0U) throw invalid_input("the number of nearest vertices must be at least 1");
  detail::query<T> wanted(solver_->input, targets, limit);
  wanted.drop_repeats();
  wanted.is_full = false;
  wanted.most = std::min(k.value_or(0), std::max<std::size_t>(wanted.distinct(), 1));
  detail::near_pairs<T>(*solver_, sources, wanted, visit).run();
}

template <weight_type T>
graph<T> row_solver<T>::collect_near(const vertex_list& sources, const vertex_list* targets,
                                     T limit, std::optional<std::size_t> k) {
  graph<T> pairs(vertices());
  find_near(sources, targets, limit, k, [&](std::span<const edge<T>> some) {
    for (const edge<T>& e : some) pairs.add_edge(e.from, e.to, e.weight);
  });
  return pairs;
}

template <weight_type T>
statistics<T> row_solver<T>::statistics(extra_figures wanted) {
  statistics_collector<T> collector(vertices(), wanted, settings_);
  parallel_for_each_row(all(), [&](const row<T>& r) { collector.add(r.source, r.distances); });
  return collector.figures();
}

template <weight_type T>
betweenness row_solver<T>::betweenness(const betweenness_options& wanted) {
  return detail::flow_finder<T>(*solver_).betweenness(wanted);
}

template <weight_type T>
std::vector<link_loads> row_solver<T>::loads(const std::vector<matrix_view<const double>>& classes,
                                             const vertex_list& sources,
                                             const vertex_list& targets) {
  return detail::flow_finder<T>(*solver_).loads(classes, sources, targets);
}

template <weight_type T>
std::vector<link_loads>
row_solver<T>::pair_loads(const std::vector<std::span<const double>>& classes,
                          const vertex_list& sources, const vertex_list& targets) {
  return detail::flow_finder<T>(*solver_).pair_loads(classes, sources, targets);
}

} // namespace apsp
