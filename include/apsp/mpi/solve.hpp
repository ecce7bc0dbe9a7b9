#pragma once

// All-pairs shortest paths over MPI. It needs MPI_THREAD_FUNNELED, and the CMake target apsp::mpi.

#include <apsp/mpi/distributed_matrix.hpp>
#include <apsp/row_solver.hpp>

namespace apsp {
namespace mpi {

/// A dense matrix of weights that is read a row at a time, so that no rank need hold it.
template <weight_type T>
struct matrix_rows {
  using value_type = T;

  std::size_t vertices;
  /// Writes the weights of one row. It may be asked for any row, repeatedly, by many threads.
  std::function<void(std::size_t row, T* weights)> read;

  explicit operator detail::edge_source<T>() const { return {vertices, read}; }
};

struct run_info : apsp::run_info {
  /// The bytes of matrix that this rank received from others.
  std::size_t bytes_received;
};

} // namespace mpi

namespace detail {

template <weight_type T>
class distributed_solver {
public:
  using visitor = function_ref<void(const row<T>&)>;

  /// Each rank checks its share of the edges.
  distributed_solver(MPI_Comm comm, function_ref<edge_source<T>()> edges, const options& settings)
      : ranks_(comm), settings_(settings) {
    ranks_.together([&] { input_.emplace(edges(), settings, typename problem<T>::unchecked{}); });
    for (const std::size_t n : ranks_.gather(input().vertices())) {
      if (n != input().vertices())
        throw invalid_input("the ranks were given graphs of different sizes");
    }
    edge_survey<T> own;
    ranks_.together([&] { own = input().survey(own_sources()); });
    edge_survey<T> all;
    for (const edge_survey<T>& part : ranks_.gather(own)) all.merge(part);
    ranks_.together([&] { input().accept(all); });
  }

  /// Each rank keeps a part of the matrix.
  mpi::run_info solve(const blocked<>& method, visitor visit) {
    partition blocks;
    ranks_.together([&] {
      require_memory(result_bytes<T>(input().vertices(), false) / real(ranks_.size()) *
                     neighbours_);
      blocks = method.blocks.blocks() == 0
                   ? even_partition()
                   : choose_partition<kernels::tuned>(input(), method.blocks);
    });
    distributed_matrix<T> matrix(ranks_, input(), std::move(blocks));
    matrix.close();
    deliver(matrix, visit);
    return finished("blocked", matrix.received());
  }

  template <panel_method<T> M>
  mpi::run_info solve(const M& method, visitor visit) {
    return solve_by_rows(
        [&](problem<T>& own, demand wanted) { return prepare(method, own, wanted); }, visit);
  }

  mpi::run_info solve(const automatic& method, visitor visit) {
    return solve_either_way(
        [&](problem<T>& own, demand wanted, double dense) {
          return auction<T>(method, own, wanted, dense).run();
        },
        visit);
  }

  /// Each rank streams its share of the rows.
  mpi::run_info solve_by_rows(function_ref<panel_solver_ptr<T>(problem<T>&, demand)> prepare_solver,
                              visitor visit) {
    panel_solver_ptr<T> solver;
    ranks_.together([&] { solver = prepare_solver(input(), own_demand()); });
    return stream(*solver, visit);
  }

  /// Streams if every rank has a bid that beats the dense price. A rank may not copy a dense input
  /// into lists, so only a sparse one is put up for bids.
  mpi::run_info solve_either_way(
      function_ref<panel_solver_ptr<T>(problem<T>&, demand, double dense_price)> best_bid,
      visitor visit) {
    constexpr double most_density = 1.0 / 16;
    const double n = real(input().vertices());
    const double share = n * n * sizeof(T) / real(ranks_.size());
    const double memory = memory_per_rank();
    panel_solver_ptr<T> solver;
    ranks_.together([&] {
      if (real(input().weights().edges) > most_density * n * n) return;
      const double dense = share < memory
                               ? cost_model<T>(input().crew()).closure(n) / real(ranks_.size())
                               : unlimited;
      solver = best_bid(input(), own_demand(), dense);
    });
    const std::vector<int> votes = ranks_.gather(solver ? 1 : 0);
    if (std::find(votes.begin(), votes.end(), 0) == votes.end()) return stream(*solver, visit);
    solver.reset();
    return solve(blocked{}, visit);
  }

private:
  problem<T>& input() { return *input_; }

  /// Blocks small enough for every rank to get several, sized to even out the grid's columns.
  partition even_partition() {
    const std::size_t n = input().vertices();
    const std::size_t count = round_up(default_partition<T>(n, 8 * ranks_.size()).blocks(),
                                       rank_grid(ranks_.size()).cols);
    return n == 0 ? partition() : partition::uniform(n, round_up(ceil_div(n, count), tile_cols<T>));
  }

  index_range own_sources() {
    return nth_piece(ranks_.rank(), ceil_div(input().vertices(), ranks_.size()),
                     input().vertices());
  }

  [[nodiscard]] double memory_per_rank() const {
    return settings_.memory_budget > 0 ? real(settings_.memory_budget) : machine_share_;
  }

  stream_budget<T> budget() {
    return {input(), settings_.memory_budget > 0 ? memory_per_rank() : memory_per_rank() / 2};
  }
  demand own_demand() {
    return {std::max<std::size_t>(own_sources().size(), 1), budget().solver_bytes()};
  }

  mpi::run_info stream(const panel_solver<T>& solver, visitor visit) {
    ranks_.together([&] {
      const finisher<T, shortest_path> finish_panel(input(), solver.order(),
                                                    useful_edges(input(), solver.order()));
      stream_rows(input(), solver, finish_panel, budget(), list_of(own_sources()),
                  list_of({0, input().vertices()}), visit);
    });
    return finished(solver.name(), 0);
  }

  /// Each rank finds the edges that no detour beats among its own rows, and all get all of them.
  edge_lists<T> share_useful_edges(distributed_matrix<T>& matrix) {
    edge_lists<T> kept(ranks_.size());
    matrix.for_each_batch([&](index_range sources, matrix_view<const T> rows) {
      input().for_each_edge(sources, [&](vertex u, vertex v, T w) {
        if (w <= rows(u - sources.first, v)) kept[ranks_.rank()].push_back({u, v, w});
      });
    });
    for (std::size_t rank = 0; rank < ranks_.size(); ++rank) ranks_.share(kept[rank], rank);
    return kept;
  }

  void deliver(distributed_matrix<T>& matrix, visitor visit) {
    const std::size_t n = input().vertices();
    const bool needed = finisher<T, shortest_path>::is_needed(input());
    const numbering order;
    edge_lists<T> edges;
    if (input().wants_paths()) edges = share_useful_edges(matrix);
    std::optional<finisher<T, shortest_path>> finish_panel;
    scratch_matrix<T> panel;
    scratch_matrix<std::int32_t> before, before_rows;
    ranks_.together([&] {
      finish_panel.emplace(input(), order, std::move(edges));
      panel = {needed ? n : 0, panel_lanes<T>};
      before = {input().wants_paths() ? n : 0, panel_lanes<T>};
      before_rows = {panel_lanes<T>, before.view().rows()};
    });
    matrix.for_each_batch([&](index_range sources, matrix_view<T> rows) {
      if (needed) {
        transpose(input().isa(), rows, panel.view().slice_cols({0, sources.size()}));
        if ((*finish_panel)(source_batch<T>(sources).positions(), panel.view(), before.view()))
          transpose(input().isa(), panel.view(), rows);
        transpose(input().isa(), before.view(), before_rows.view().slice_rows({0, sources.size()}));
      }
      for (std::size_t i = 0; i < sources.size(); ++i)
        visit({sources.first + i,
               {rows.row(i), n},
               {before_rows.view().row(i), before_rows.view().cols()}});
    });
  }

  mpi::run_info finished(std::string_view method, std::size_t received) {
    ranks_.together([this] { input().crew().finish(); });
    return {{method, input().isa(), input().granted_threads()}, received};
  }

  world ranks_;
  const options& settings_;
  double neighbours_ = real(ranks_.ranks_on_this_machine()); // they share its memory
  double machine_share_ = available_memory() / neighbours_;
  std::optional<problem<T>> input_;
};

} // namespace detail

namespace mpi {

/// Solves `g` on all ranks of `comm`, and visits each row of the answer on exactly one of them, in
/// no particular order. Every rank calls this with the same graph, method and `paths`.
///
/// The method is `automatic`, `blocked<>`, or one that `row_solver` takes. `visit` must not
/// communicate. If anything throws on one rank, `visit` included, all ranks throw.
template <graph_input G, class M, std::invocable<const row<detail::weight_of<G>>&> Visit>
run_info for_each_row(MPI_Comm comm, const G& g, const M& chosen, Visit&& visit,
                      const options& settings = {}) {
  using T = detail::weight_of<G>;
  return detail::distributed_solver<T>(
             comm, [&] { return detail::edge_source<T>(g); }, settings)
      .solve(chosen, [&](const row<T>& r) { visit(r); });
}

template <graph_input G, std::invocable<const row<detail::weight_of<G>>&> Visit>
run_info for_each_row(MPI_Comm comm, const G& g, Visit&& visit, const options& settings = {}) {
  return for_each_row(comm, g, automatic{}, visit, settings);
}

} // namespace mpi
} // namespace apsp
