#pragma once

// The one way from a method to the caller. Each batch of sources passes through once, on one
// thread, while it is still in cache: the method fills a panel, predecessors and sums are found in
// it, it is transposed into rows in the sink, and those are finished. Panels, vertex orders and
// potentials end here.

#include <apsp/pipe/path_finder.hpp>
#include <apsp/pipe/row_finisher.hpp>
#include <apsp/pipe/scratch_block.hpp>
#include <apsp/pipe/useful_edges.hpp>
#include <apsp/simd/transpose.hpp>

#include <algorithm>
#include <optional>

namespace apsp::detail {

/// Gets a row, and its place among the sources that were asked for.
template <weight_type T>
using row_visitor = function_ref<void(const row<T>&, std::size_t place)>;

/// Where rows go: to `visit`, on the thread that made them, or else into `cells`, which has one for
/// each source in the order asked for.
template <weight_type T>
struct sink {
  row_block<T> cells = {};
  std::optional<row_visitor<T>> visit = {};
};

inline std::vector<std::size_t> list_of(index_range range) {
  std::vector<std::size_t> list(range.size());
  for (std::size_t i = 0; i < list.size(); ++i) list[i] = range.first + i;
  return list;
}

/// A source by its position in a method's order, and its place in the sink.
using placed_source = std::pair<vertex, vertex>;

[[gnu::noinline]] inline std::vector<placed_source> in_order(const numbering& order,
                                                             std::span<const std::size_t> sources) {
  std::vector<placed_source> queue(sources.size());
  bool are_all = !order.is_identity() && sources.size() == order.size();
  for (vertex place = 0; place < sources.size(); ++place) {
    queue[place] = {order.position(sources[place]), place};
    are_all = are_all && sources[place] == place;
  }
  for (vertex p = 0; are_all && p < queue.size(); ++p) queue[p] = {p, order.vertex_at(p)};
  if (!std::is_sorted(queue.begin(), queue.end())) std::sort(queue.begin(), queue.end());
  return queue;
}

template <weight_type T, class S = shortest_path>
class pipe {
public:
  /// It borrows both. The rows of `ready` may move on between runs, and it must then be given the
  /// `useful` edges.
  [[gnu::cold]] pipe(const problem<T, S>& input, const prepared<T>& ready,
                     std::optional<edge_lists<T>> useful = {})
      : input_(input), ready_(ready), useful_(std::move(useful)),
        workspaces_(input.threads().granted()) {
    if constexpr (is_shortest<S>) {
      if (input.sum_count() > 0) summer_.emplace(input, ready);
    }
  }
  pipe(const pipe&) = delete;
  pipe& operator=(const pipe&) = delete;
  [[gnu::cold, gnu::noinline]] ~pipe() = default;

  /// Rows will be for this query, which it borrows; and will be searches if `by_search`, whatever
  /// is prepared.
  [[gnu::cold, gnu::noinline]] void set_query(const query<T>& wanted, bool by_search = false) {
    wanted_ = &wanted;
    by_search_ = by_search || !(ready_.panels || ready_.is_dense());
    restricted_.reset();
    if (by_search_) return;
    is_full_ = wanted.is_full && input_.needs_whole_panels();
    if (is_full_ && input_.wants_paths() && !paths_) find_useful_edges();
    target_rows_.resize(wanted.are_all() ? 0 : wanted.columns());
    for (std::size_t j = 0; j < target_rows_.size(); ++j)
      target_rows_[j] = ready_.order().position(wanted.target(j));
    if (ready_.panels && !wanted.are_all() && !is_full_)
      restricted_ = ready_.panels->restrict_to_targets(target_rows_);
  }

  [[nodiscard]] std::size_t columns() const noexcept { return wanted_->columns(); }

  /// Sends the rows of `sources` to `out`. That is `share` of the progress.
  [[gnu::noinline]] void run(std::span<const std::size_t> sources, const sink<T>& out,
                             double share) {
    if (sources.empty()) return;
    team& threads = input_.threads();
    const std::vector<placed_source> queue =
        in_order(by_search_ ? callers_order : ready_.order(), sources);
    // A panel costs much the same however few lanes it has, so they are split only for idle
    // threads.
    const std::size_t step =
        std::min(lanes, ceil_div(queue.size(), threads.size() * (by_search_ ? 16 : 1)));
    if (by_search_) input_.out(); // on all threads
    threads.for_each(ceil_div(queue.size(), step), [&](std::size_t job, std::size_t worker) {
      const index_range part = nth_piece(job, step, queue.size());
      const auto batch = std::span(queue).subspan(part.first, part.size());
      by_search_ ? search(batch, out, workspaces_[worker]) : pass(batch, out, workspaces_[worker]);
      threads.advance(share * real(part.size()) / real(queue.size()));
    });
  }

  /// The calling thread's.
  row_finisher<T>& finisher() requires is_shortest<S> { return finisher(workspaces_[0]); }

private:
  static constexpr std::size_t lanes = panel_lanes<T>;
  /// So many rows are made at a time, and are still in cache when they are finished and visited.
  static constexpr std::size_t band =
      std::min(lanes, std::max(cache_line / sizeof(T), max_square_side));

  struct workspace {
    scratch_block<T> panels, rows;
    std::unique_ptr<std::conditional_t<is_shortest<S>, row_finisher<T>, int>> finisher;
  };

  row_finisher<T>& finisher(workspace& own) const requires is_shortest<S> {
    if (!own.finisher)
      own.finisher = std::make_unique<row_finisher<T>>(input_, summer_ ? &*summer_ : nullptr);
    return *own.finisher;
  }

  row_block<T> scratch_rows(std::size_t count, workspace& own) const {
    const row_block<T> rows = own.rows.sized(input_, count, columns());
    return wanted_->is_full ? rows : row_block<T>{{rows.distances}};
  }

  void find_useful_edges() {
    edge_lists<T> lists = useful_ ? std::move(*useful_) : useful_edges(input_, ready_);
    adjacency<T> out = adjacency<T>::of_edges(lists.empty() ? 0 : input_.vertices(), lists);
    lists.clear();
    paths_.emplace(std::move(out), ready_.order(), input_.ties(), input_.isa());
  }

  void search([[maybe_unused]] std::span<const placed_source> batch,
              [[maybe_unused]] const sink<T>& out, [[maybe_unused]] workspace& own) const {
    if constexpr (is_shortest<S>) {
      for (const placed_source& source : batch) {
        const row_block<T> cells =
            out.visit ? scratch_rows(1, own).one(0) : out.cells.one(source.second);
        finisher(own).search({&source.first, 1}, *wanted_, cells);
        if (out.visit) (*out.visit)(cells.as_row(source.first), source.second);
      }
    }
  }

  void pass(std::span<const placed_source> batch, const sink<T>& out, workspace& own) const {
    std::array<vertex, lanes> positions{}, places{};
    for (std::size_t lane = 0; lane < batch.size(); ++lane)
      std::tie(positions[lane], places[lane]) = batch[lane];
    const std::span<const vertex> sources(positions.data(), batch.size());
    const row_block<T> made = ready_.panels || is_full_ ? fill(sources, own) : row_block<T>{};
    if (is_full_ && paths_) (*paths_)(sources, made.distances, made.predecessors);
    lane_bits<T> unsummed = 0;
    bool finishes = false;
    if constexpr (is_shortest<S>) {
      if (is_full_ && summer_) unsummed = (*summer_)(sources, made);
      finishes = row_finisher<T>::is_needed(input_, *wanted_);
    }

    const row_block<T> rows = out.visit ? scratch_rows(band, own) : out.cells;
    for (std::size_t b = 0; b < ceil_div(batch.size(), band); ++b) {
      const index_range part = nth_piece(b, band, batch.size());
      transpose_out(made, part, rows, out.visit ? nullptr : &places[part.first]);
      for (std::size_t lane = part.first; lane < part.last; ++lane) {
        const vertex source = ready_.order().vertex_at(positions[lane]);
        row_block<T> cells = rows.one(out.visit ? lane - part.first : places[lane]);
        if (ready_.is_dense()) copy_own_row(source, cells, out.visit && !finishes);
        if constexpr (is_shortest<S>) {
          if (finishes) finisher(own).finish(source, *wanted_, cells, (unsummed >> lane) % 2 != 0);
        }
        if (out.visit) (*out.visit)(cells.as_row(source), places[lane]);
      }
    }
  }

  /// Panels with the method's values, a lane for each source.
  row_block<T> fill(std::span<const vertex> sources, workspace& own) const {
    const row_block<T> made =
        own.panels.sized(input_, restricted_ ? restricted_->rows : input_.vertices(), lanes);
    restricted_ ? restricted_->solve(sources, made.distances)
                : ready_.fill(input_.isa(), sources, made.distances);
    if (is_full_) clear_lanes<T>(made.distances, sources.size(), S::template none<T>);
    return made;
  }

  /// Makes the lanes `part` rows of `to`: those at `places`, or else its first.
  void transpose_out(const row_block<T>& from, index_range part, const row_block<T>& to,
                     const vertex* places) const {
    const auto transpose_one = [&](auto panel, auto rows) {
      if (panel.rows() == 0 || rows.cols() == 0) return;
      transpose(input_.isa(), panel.slice_cols(part), rows.slice({0, part.size()}, {0, columns()}),
                wanted_->are_all() ? ready_.order().positions() : target_rows_.data(), places);
    };
    if (!ready_.is_dense()) transpose_one(from.distances, to.distances);
    transpose_one(from.predecessors, to.predecessors);
    for (std::size_t k = 0; k < to.sum_count(); ++k) transpose_one(from.sum(k), to.sum(k));
  }

  /// Of a dense method. If it `may_lend`, the cells may become the method's own instead.
  void copy_own_row(vertex source, row_block<T>& cells, bool may_lend) const {
    T* const own = ready_.rows.row(source - ready_.first_source);
    if (wanted_->are_all() && may_lend) cells.distances = {own, 1, columns()};
    T* const to = cells.distances.data();
    if (wanted_->are_all() && to != own) std::copy_n(own, columns(), to);
    for (std::size_t j = 0; j < target_rows_.size(); ++j) to[j] = own[target_rows_[j]];
    // Other semirings have no finisher to mend a zone's way to itself.
    for (std::size_t j = 0; !is_shortest<S> && j < target_rows_.size(); ++j) {
      if (input_.given(target_rows_[j]) == source) cells.set(j, S::template unit<T>, 0);
    }
  }

  const problem<T, S>& input_;
  const prepared<T>& ready_;
  std::optional<edge_lists<T>> useful_;
  std::optional<path_finder<T, S>> paths_;
  std::optional<path_summer<T>> summer_;
  std::vector<workspace> workspaces_;
  // For the query at hand.
  const query<T>* wanted_ = nullptr;
  bool by_search_ = false;
  bool is_full_ = false;
  engine_ptr<T> restricted_;
  std::vector<vertex> target_rows_; // in a panel; empty if all are wanted
};

} // namespace apsp::detail
