#pragma once

// All-pairs shortest paths over MPI. It needs MPI_THREAD_FUNNELED, and the CMake target apsp::mpi.

#include <apsp/apsp.hpp>
#include <apsp/mpi/distributed_matrix.hpp>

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

  /// Each rank checks its share of the edges, and all then call `checked` with that share.
  distributed_solver(MPI_Comm comm, function_ref<edge_source<T>()> edges,
                     function_ref<void(world&, index_range)> checked, const options& settings)
      : ranks_(comm), settings_(settings) {
    ranks_.together([&] {
      if (!settings.along.empty() || settings.negative_cycles == on_negative_cycle::mark)
        throw invalid_input("sums along the paths and marked cycles are not available over MPI");
      input_.emplace(threads_.emplace(settings), edges(), settings,
                     typename problem<T>::unchecked{});
    });
    for (const std::size_t n : ranks_.gather(input().vertices())) {
      if (n != input().vertices())
        throw invalid_input("the ranks were given graphs of different sizes");
    }
    weight_summary<T> own;
    ranks_.together([&] { input().check(own_sources(), own); });
    checked(ranks_, own_sources());
    weight_summary<T> all;
    for (const weight_summary<T>& part : ranks_.gather(own)) all.merge(part);
    ranks_.together([&] { input().accept(all); });
  }

  /// Each rank keeps a part of the matrix.
  mpi::run_info solve(const blocked<>& method, visitor visit) {
    partition blocks;
    ranks_.together([&] {
      require_memory(matrix_bytes() / real(ranks_.size()) * neighbours_);
      blocks = method.blocks.blocks() == 0
                   ? even_partition()
                   : choose_partition<kernels::tuned>(input(), method.blocks);
    });
    distributed_matrix<T> matrix(ranks_, input(), std::move(blocks));
    matrix.close();
    deliver(matrix, visit);
    return finished(method.name, matrix.received());
  }

  /// Each rank streams its share of the rows.
  template <method<T> M>
    requires works_by_rows<M> mpi::run_info solve(const M& chosen, visitor visit) {
      prepared<T> ready;
      ranks_.together([&] { ready = prepare(chosen, input(), own_request()); });
      return stream(ready, visit);
    }

  mpi::run_info solve(const named_method& chosen, visitor visit) {
    mpi::run_info info{};
    visit_method(chosen, [&]<class M>(const M& known) {
      if constexpr (works_by_rows<M> || std::same_as<M, blocked<>>) {
        info = solve(known, visit);
      } else {
        throw invalid_input(message(known.name, " does not run over MPI"));
      }
    });
    return info;
  }

  /// Streams if every rank has a way to that beats the dense solver. A rank may not copy a dense
  /// input into lists, so only a sparse one is planned for.
  mpi::run_info solve(const automatic& method, visitor visit) {
    constexpr double most_density = 1.0 / 16;
    const double n = real(input().vertices());
    const double ranks = real(ranks_.size());
    prepared<T> ready;
    ranks_.together([&] {
      if (real(input().weights().edges) > most_density * n * n) return;
      const double dense = matrix_bytes() / ranks < memory_per_rank()
                               ? cost_model::of<T>(input().threads()).closure(n) / ranks
                               : unlimited;
      request<T> wanted = own_request();
      wanted.work.matrix_bytes = 0;
      chooser<T> planned(input(), wanted, method.clusters);
      const decision made = planned.choose();
      if (made.of(*made.winner).total() < dense) ready = planned.build(*made.winner);
    });
    const std::vector<int> votes = ranks_.gather(ready.method.empty() ? 0 : 1);
    if (std::find(votes.begin(), votes.end(), 0) == votes.end()) return stream(ready, visit);
    ready = {};
    return solve(blocked{}, visit);
  }

private:
  problem<T>& input() { return *input_; }

  /// Blocks small enough for every rank to get several, sized to even out the grid's columns.
  partition even_partition() {
    const std::size_t n = input().vertices();
    const std::size_t count = round_up(default_partition<T>(n, 8 * ranks_.size()).blocks(),
                                       rank_grid(ranks_.size()).cols);
    return n == 0 ? partition()
                  : partition::uniform(n, round_up(ceil_div(n, count), cache_line / sizeof(T)));
  }

  index_range own_sources() {
    const std::size_t n = input().given_vertices();
    return nth_piece(ranks_.rank(), ceil_div(n, ranks_.size()), n);
  }

  double matrix_bytes() { return real(input().vertices()) * real(input().vertices()) * sizeof(T); }

  [[nodiscard]] double memory_per_rank() const {
    return settings_.memory_budget > 0 ? real(settings_.memory_budget) : machine_share_;
  }

  stream_budget<T> budget() {
    return {input(), settings_.memory_budget > 0 ? memory_per_rank() : memory_per_rank() / 2};
  }
  request<T> own_request() {
    return {budget().bounded(workload::of(cost_model::of<T>(input().threads()),
                                          real(std::max<std::size_t>(own_sources().size(), 1)),
                                          real(input().vertices())))};
  }

  mpi::run_info stream(const prepared<T>& ready, visitor visit) {
    ranks_.together([&] {
      team& threads = input().threads();
      const query<T> wanted(input());
      pipe<T> rows(input(), ready);
      rows.set_query(wanted);
      threads.limit(budget().workers(ready, threads.size()));
      stream_rows(input(), rows, list_of(own_sources()), budget().chunk_rows(ready, threads.size()),
                  {.in_order = [&](const row<T>& r, std::size_t /*place*/) { visit(r); }});
    });
    return finished(ready.method, 0);
  }

  /// Each rank finds the edges that no detour beats among its own rows, and all get all of them.
  edge_lists<T> share_useful_edges(distributed_matrix<T>& matrix) {
    edge_lists<T> kept(ranks_.size());
    tie_rule<T> ties;
    ranks_.together([&] { ties = input().ties(); });
    matrix.for_each_batch([&](index_range sources, matrix_view<const T> rows) {
      input().for_each_edge(sources, [&](vertex u, vertex v, T w) {
        if (ties.is_tight(w, rows(u - sources.first, v))) kept[ranks_.rank()].push_back({u, v, w});
      });
    });
    for (std::size_t rank = 0; rank < ranks_.size(); ++rank) ranks_.share(kept[rank], rank);
    return kept;
  }

  void deliver(distributed_matrix<T>& matrix, visitor visit) {
    edge_lists<T> edges;
    if (input().wants_paths()) edges = share_useful_edges(matrix);
    prepared<T> batch;
    std::unique_ptr<pipe<T>> rows;
    std::optional<query<T>> wanted;
    ranks_.together([&] {
      rows = std::make_unique<pipe<T>>(input(), batch, std::move(edges));
      rows->set_query(wanted.emplace(input()));
    });
    // The visitor may use MPI-IO, so it stays on this thread; a batch is one panel in any case.
    input().threads().limit(1);
    matrix.for_each_batch([&](index_range sources, matrix_view<T> closed) {
      batch.rows = closed;
      batch.first_source = sources.first;
      sources.last = std::clamp(input().given_vertices(), sources.first, sources.last); // no twins
      rows->run(list_of(sources),
                {.visit = [&](const row<T>& r, std::size_t /*place*/) { visit(r); }}, 0);
    });
  }

  mpi::run_info finished(std::string_view method, std::size_t received) {
    ranks_.together([this] { input().threads().finish(); });
    return {{method, input().isa(), input().threads().granted()}, received};
  }

  world ranks_;
  const options& settings_;
  double neighbours_ = real(ranks_.ranks_on_this_machine()); // they share its memory
  double machine_share_ = available_memory() / neighbours_;
  std::optional<team> threads_;
  std::optional<problem<T>> input_;
};

} // namespace detail

namespace mpi {

/// Solves `g` on all ranks of `comm`, and visits each row of the answer on exactly one of them, in
/// no particular order. Every rank calls this with the same graph, method and `paths`.
///
/// The method is `blocked<>`, or one that works by rows. `visit` must not
/// communicate. If anything throws on one rank, `visit` included, all ranks throw.
template <graph_input G, class M, std::invocable<const row<detail::weight_of<G>>&> Visit>
run_info for_each_row(MPI_Comm comm, const G& g, const M& chosen, Visit&& visit,
                      const options& settings = {}) {
  using T = detail::weight_of<G>;
  return detail::distributed_solver<T>(
             comm, [&] { return detail::edge_source<T>(g); },
             [&]([[maybe_unused]] world& ranks, [[maybe_unused]] index_range own) {
               if constexpr (requires { after_check(g, ranks, own); }) after_check(g, ranks, own);
             },
             settings)
      .solve(chosen, [&](const row<T>& r) { visit(r); });
}

template <graph_input G, std::invocable<const row<detail::weight_of<G>>&> Visit>
run_info for_each_row(MPI_Comm comm, const G& g, Visit&& visit, const options& settings = {}) {
  return for_each_row(comm, g, automatic{}, visit, settings);
}

} // namespace mpi
} // namespace apsp
