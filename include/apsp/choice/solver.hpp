#pragma once

// The one solver, behind `solve`, `row_solver` and all that is built on those. It owns the problem
// and what has been prepared of it. Under `auto` it searches until the searches that were made and
// asked for would have paid for preparing; it then prepares, once.

#include <apsp/methods/johnson.hpp>
#include <apsp/sinks/stream.hpp>

#include <memory>

namespace apsp::detail {

/// Any method, borrowed.
template <weight_type T, class S = shortest_path>
class method_ref {
public:
  template <method<T, S> M>
  explicit method_ref(const M& chosen) noexcept
      : chosen_(&chosen),
        call_([](const void* own, problem<T, S>& input, const request<T>& wanted) {
          return prepare(*static_cast<const M*>(own), input, wanted);
        }) {}

  prepared<T> operator()(problem<T, S>& input, const request<T>& wanted) const {
    return call_(chosen_, input, wanted);
  }

private:
  const void* chosen_;
  prepared<T> (*call_)(const void*, problem<T, S>&, const request<T>&);
};

template <weight_type T, class S = shortest_path>
class solver {
public:
  /// It borrows all three.
  solver(const edge_source<T>& edges, const options& settings, method_ref<T, S> chosen)
      : threads(settings), input(threads, edges, settings), given_(edges), prepare_(chosen) {}

  team threads;
  problem<T, S> input;
  /// The one that served the last call.
  std::string_view method = "auto";
  std::size_t preparations = 0;

  [[nodiscard]] run_info info() const noexcept {
    return {method, threads.isa(), threads.granted()};
  }
  [[nodiscard]] const prepared<T>* ready() const noexcept {
    return ready_.method.empty() ? nullptr : &ready_;
  }

  /// The whole matrix, as its only call.
  [[gnu::always_inline]] run_info all_rows(const sink<T>& out, double free_bytes,
                                           untouched_pages pages = {}) {
    const double n = real(input.given_vertices());
    request<T> wanted{workload::of(cost_model::of<T>(threads), n, n), out.cells.distances, pages};
    wanted.work.free_bytes = free_bytes;
    threads.in_region([&] {
      const prepared<T> made = prepare_(input, wanted);
      method = made.method;
      if (made.rows.data() != out.cells.distances.data() || out.visit || made.rows.rows() == 0 ||
          !input.has_final_values())
        drain(made, out);
    });
    threads.finish();
    return info();
  }

  /// No other call may start while what it returns lives: one from inside a callback could replace
  /// the engine that the outer call is using.
  [[nodiscard]] std::unique_ptr<bool, void (*)(bool*)> start(std::span<const std::size_t> sources) {
    if (is_busy_) throw invalid_input("a row_solver cannot be used from its own callback");
    for (const std::size_t v : sources) check_vertex(v, input.given_vertices());
    threads.restart();
    threads.resize(input.vertices() * input.vertices() / cost_model::cells_per_thread);
    return {&(is_busy_ = true), [](bool* flag) { *flag = false; }};
  }

  [[nodiscard]] double budget_bytes() const {
    const std::size_t given = input.settings().memory_budget;
    if (given > 0) return real(given);
    const double whole =
        real(input.vertices()) * real(input.vertices()) * cell_bytes<T>(input.settings());
    return 16 * whole < small_amount ? small_amount : recently_available_memory() / 2;
  }

  [[nodiscard]] workload workload_of(std::size_t sources, std::size_t columns,
                                     bool is_full = true) const {
    // Roughly the share of a hierarchy that lies above some target.
    const double swept = 4 * __builtin_sqrt(real(columns) / real(input.vertices() + 1));
    return workload::of(cost_model::of<T>(threads), real(sources), real(columns),
                        is_full && input.needs_whole_panels() ? 1 : std::min(1.0, swept));
  }

  void expect(const workload& work) {
    expected_ = asked_;
    expected_.add(work);
  }
  [[nodiscard]] const workload& planned_work() const {
    return expected_.sources > asked_.sources ? expected_ : asked_;
  }

  /// Counts the work of a call, prepares if the time has come, and sets the threads. Returns
  /// whether the call is best served by searches.
  [[gnu::noinline]] bool plan(const workload& call, untouched_pages pages = {}) {
    const stream_budget<T> budget(input, budget_bytes());
    asked_.add(call);
    if (ready() == nullptr || !ready_.is_final) {
      const engine<T>* const before = ready_.panels.get();
      ready_ =
          prepare_(input, {budget.bounded(planned_work()), {}, pages, ready() ? &ready_ : nullptr});
      if (ready_.panels.get() != before || ready_.is_dense()) pipe_.reset(), ++preparations;
    }
    // A panel costs too much for a few sources, however well it has paid for many.
    const features& known = features_of(input);
    const double searching = estimate_dijkstra(known, call).asking;
    const double by_engine = ready_.estimate ? ready_.estimate(known, call).asking : 0;
    method = searching < by_engine ? johnson::name : ready_.method;
    const double time = ready_.estimate ? std::min(searching, by_engine) : searching;
    threads.resize(threads_for(time));
    threads.limit(budget.workers(ready_, threads.size()));
    return searching < by_engine || !(ready_.panels || ready_.is_dense());
  }

  /// Readies the pipe for these rows, within a call. Each would take `share` of a whole search.
  pipe<T>& pipe_for(std::size_t sources, const query<T>& wanted, double share = 1,
                    untouched_pages pages = {}) {
    workload call = workload_of(sources, wanted.columns(), wanted.is_full);
    call.searches *= share;
    const bool by_search = plan(call, pages);
    own_pipe().set_query(wanted, by_search);
    return *pipe_;
  }

  /// A solver for the same edges with other `weights`. It takes over the analysis, and expects as
  /// much work as this one has had. If it throws, this one is as it was.
  [[gnu::cold]] std::unique_ptr<solver> reweighted(std::span<const T> weights) {
    const auto call = start({});
    typename edge_source<T>::own_weights copy;
    auto next =
        std::make_unique<solver>(given_.with_weights(weights, copy), input.settings(), prepare_);
    next->own_weights_ = std::move(copy);
    next->expected_ = asked_.sources > 0 ? asked_ : expected_;
    // In a matrix, any cell may have become an edge.
    if (!given_.is_dense()) (next->input.analysis() = std::move(input.analysis())).forget_weights();
    return next;
  }

  /// As many as pay for work that would take so long on all.
  [[nodiscard]] std::size_t threads_for(double time) const {
    return static_cast<std::size_t>(
        std::min(time * real(threads.size()) / cost_model::time_per_thread, 1e9));
  }

  void stream(std::span<const std::size_t> sources, const query<T>& wanted,
              const row_visitors<T>& visitors) {
    const auto call = start(sources);
    pipe<T>& rows = pipe_for(sources.size(), wanted);
    const stream_budget<T> budget(input, budget_bytes());
    stream_rows(input, rows, sources, budget.chunk_rows(ready_, threads.size()), visitors);
    threads.finish();
  }

  void fill(const row_block<T>& cells, std::span<const std::size_t> sources, const query<T>& wanted,
            untouched_pages pages = {}) {
    const auto call = start(sources);
    const double share = wanted.is_bounded() ? sampled_share(sources, wanted) : 1;
    pipe_for(sources.size(), wanted, share, pages).run(sources, {cells}, threads.remaining());
    threads.finish();
  }

  /// One row, from all the seeds at once.
  void search(std::span<const std::size_t> seeds, const query<T>& wanted, const row_block<T>& cells,
              std::int32_t* origins) {
    const auto call = start(seeds);
    method = johnson::name;
    own_pipe().finisher().search(std::vector<vertex>(seeds.begin(), seeds.end()), wanted, cells,
                                 origins);
    threads.finish();
  }

  /// Of a whole search, what one within these bounds takes. A sample would be most of the work for
  /// a few sources, so those are taken to be quick.
  double sampled_share(std::span<const std::size_t> sources, const query<T>& wanted) {
    const std::size_t samples = std::min<std::size_t>(sources.size() / 16, 16);
    tree_search<T> tree(input);
    for (std::size_t i = 0; i < samples; ++i) {
      const auto source =
          static_cast<vertex>(sources[(2 * i + 1) * sources.size() / (2 * samples)]);
      tree.marks.assign(input.cycles(), {&source, 1});
      tree.run({&source, 1}, wanted, wanted.most, false);
    }
    return tree.time() / real(std::max<std::size_t>(samples, 1)) /
           std::max(search_time(features_of(input)), 1.0);
  }

private:
  [[gnu::noinline]] void drain(const prepared<T>& made, const sink<T>& out) {
    const query<T> wanted(input);
    pipe<T, S> rows(input, made);
    rows.set_query(wanted);
    rows.run(list_of({0, input.given_vertices()}), out, threads.remaining());
  }

  pipe<T>& own_pipe() {
    if (!pipe_) pipe_ = std::make_unique<pipe<T, S>>(input, ready_);
    return *pipe_;
  }

  edge_source<T> given_;
  typename edge_source<T>::own_weights own_weights_;
  method_ref<T, S> prepare_;
  workload asked_;
  workload expected_;
  prepared<T> ready_{.is_final = false};
  std::unique_ptr<pipe<T, S>> pipe_;
  bool is_busy_ = false;
};

} // namespace apsp::detail
