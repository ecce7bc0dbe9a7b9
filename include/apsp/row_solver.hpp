#pragma once

#include <apsp/choice/automatic.hpp>
#include <apsp/sinks/row_session.hpp>
#include <apsp/sinks/statistics.hpp>
#include <apsp/sparse/within_limit.hpp>

#include <functional>
#include <memory>
#include <vector>

namespace apsp {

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
      : row_solver(
            [m = std::move(chosen)](detail::problem<T>& input, const detail::demand<T>& wanted) {
              return prepare(m, input, wanted);
            },
            detail::edge_source<T>(g), std::move(settings), erased{}) {}

  template <class... Rest>
  explicit row_solver(const graph<T>&& temporary, Rest&&...) = delete;
  row_solver(const row_solver&) = delete;
  row_solver& operator=(const row_solver&) = delete;
  ~row_solver();

  [[nodiscard]] std::size_t vertices() const noexcept;

  /// The method is the one that served the last call.
  [[nodiscard]] run_info info() const noexcept;

  /// Visits the rows of `sources` in that order, on the calling thread.
  template <std::invocable<const row<T>&> Visit>
  void for_each_row(const vertex_list& sources, Visit&& visit) {
    stream(sources, {.in_order = [&](const row<T>& r) { visit(r); }});
  }

  template <std::invocable<const row<T>&> Visit>
  void for_each_row(Visit&& visit) {
    for_each_row(detail::list_of({0, vertices()}), visit);
  }

  /// Visits the rows of `sources` in no set order, from all threads at once, as they are made.
  template <std::invocable<const row<T>&> Visit>
  void parallel_for_each_row(const vertex_list& sources, Visit&& visit) {
    stream(sources, {.on_worker = [&](const row<T>& r) { visit(r); }});
  }

  /// The same, after which each row goes to `in_order` as it would in `for_each_row`.
  template <std::invocable<const row<T>&> Visit, std::invocable<const row<T>&> InOrder>
  void parallel_for_each_row(const vertex_list& sources, Visit&& visit, InOrder&& in_order) {
    stream(sources, {[&](const row<T>& r) { visit(r); }, [&](const row<T>& r) { in_order(r); }});
  }

  /// A row-major matrix with a row for each source and a column for each target.
  [[nodiscard]] std::vector<T> distances(const vertex_list& sources, const vertex_list& targets);

  /// An edge for each pair of distinct vertices at most `limit` apart, weighted by their distance,
  /// in order of source and then target.
  [[nodiscard]] graph<T> within(T limit);

  [[nodiscard]] apsp::statistics<T> statistics();

private:
  struct erased {};

  row_solver(detail::any_method<T> chosen, const detail::edge_source<T>& edges, options settings,
             erased /*tag*/);

  void stream(const vertex_list& sources, const detail::row_visitors<T>& visitors);

  std::unique_ptr<detail::row_session<T>> session_;
};

template <graph_input G, class... Rest>
row_solver(const G&, Rest...) -> row_solver<detail::weight_of<G>>;
template <graph_input G>
row_solver(const G&, options) -> row_solver<detail::weight_of<G>>;
template <graph_input G, class M>
row_solver(const G&, M, options) -> row_solver<detail::weight_of<G>>;

// These are defined apart, so that apsp::compiled can stand in for them.

template <weight_type T>
row_solver<T>::row_solver(detail::any_method<T> chosen, const detail::edge_source<T>& edges,
                          options settings, erased /*tag*/)
    : session_(std::make_unique<detail::row_session<T>>(std::move(chosen), edges,
                                                        std::move(settings))) {}

template <weight_type T>
row_solver<T>::~row_solver() = default;

template <weight_type T>
std::size_t row_solver<T>::vertices() const noexcept {
  return session_->input.vertices();
}

template <weight_type T>
run_info row_solver<T>::info() const noexcept {
  return {session_->method, session_->input.isa(), session_->input.granted_threads()};
}

template <weight_type T>
void row_solver<T>::stream(const vertex_list& sources, const detail::row_visitors<T>& visitors) {
  session_->call(sources, [&](detail::pipe<T>& rows, std::size_t chunk_rows, double share) {
    detail::stream_rows(session_->input, rows, sources, chunk_rows, share, visitors);
  });
}

template <weight_type T>
std::vector<T> row_solver<T>::distances(const vertex_list& sources, const vertex_list& targets) {
  for (const std::size_t v : targets) detail::check_vertex(v, vertices());
  detail::require_memory(detail::real(sources.size()) * detail::real(targets.size()) * sizeof(T));
  std::vector<T> table(sources.size() * targets.size());
  session_->call(sources, [&](detail::pipe<T>& rows, std::size_t /*chunk_rows*/, double share) {
    rows.run(sources, {{table.data(), sources.size(), targets.size()}}, share, &targets);
  });
  return table;
}

template <weight_type T>
graph<T> row_solver<T>::within(T limit) {
  if (!(limit <= infinity<T>)) throw invalid_input("the distance limit is NaN");
  session_->restart();
  detail::problem<T>& input = session_->input;
  // Searches also pass by any overflow beyond the limit, which whole rows would run into.
  if (!input.is_reweighted() && limit != infinity<T> &&
      (detail::restorer<T>::is_needed(input) || detail::balls_are_small(input, limit))) {
    session_->method = johnson::name;
    return detail::search_balls(input, limit);
  }
  graph<T> pairs(vertices());
  for_each_row([&](const row<T>& r) {
    for (std::size_t v = 0; v < r.distances.size(); ++v) {
      if (r.distances[v] <= limit && r.distances[v] != infinity<T> && v != r.source)
        pairs.add_edge(r.source, v, r.distances[v]);
    }
  });
  return pairs;
}

template <weight_type T>
statistics<T> row_solver<T>::statistics() {
  std::vector<totals<T>> rows(vertices());
  parallel_for_each_row(detail::list_of({0, vertices()}), [&](const row<T>& r) {
    rows[r.source] = totals<T>::of(r.distances, r.source, session_->input.isa());
  });
  return apsp::statistics<T>::of(rows);
}

} // namespace apsp
