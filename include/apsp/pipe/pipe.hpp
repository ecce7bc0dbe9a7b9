#pragma once

// The one way from a method to the caller. Each batch of sources passes through once, on one
// thread, while it is still in cache: the method fills a panel, the finish makes it true, and it is
// turned into rows in the sink. Panels, vertex orders and potentials end here.

#include <apsp/pipe/finisher.hpp>
#include <apsp/pipe/scratch_block.hpp>
#include <apsp/simd/transpose.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace apsp::detail {

template <weight_type T>
using row_visitor = function_ref<void(const row<T>&)>;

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

template <weight_type T, class S = shortest_path>
class pipe {
public:
  /// It borrows both. The rows of `ready` may move on between runs.
  [[gnu::cold]] pipe(problem<T, S>& input, const prepared<T>& ready, edge_lists<T> useful)
      : input_(input), ready_(ready), order_(ready.panels ? ready.panels->order() : callers_order_),
        finish_(input, ready, order_, std::move(useful)), workspaces_(input.granted_threads()) {
    finish_.aim(wanted_);
  }
  [[gnu::cold]] pipe(problem<T, S>& input, const prepared<T>& ready)
      : pipe(input, ready, useful_edges(input, ready)) {}
  pipe(const pipe&) = delete;
  pipe& operator=(const pipe&) = delete;
  [[gnu::cold, gnu::noinline]] ~pipe() = default;

  /// Whether the method's own rows are the answer as they stand.
  static bool has_final_rows(const problem<T, S>& input, const prepared<T>& ready) {
    return !ready.panels && !finisher<T, S>::is_needed(input);
  }

  /// From now on rows have a column for each of `targets`, or for every vertex if that is null, as
  /// at first.
  [[gnu::cold, gnu::noinline]] void aim(const std::vector<std::size_t>* targets) {
    table_.reset();
    wanted_ = targets != nullptr ? columns(order_, input_.vertices(), *targets)
                                 : columns(order_, input_.vertices());
    if (targets != nullptr && ready_.panels && !finisher<T, S>::needs_whole_panels(input_))
      table_ = ready_.panels->narrowed(wanted_.positions());
    if (table_) wanted_.narrow([this](vertex target) { return table_->row_of(target); });
    finish_.aim(wanted_);
  }

  [[nodiscard]] std::size_t column_count() const noexcept { return wanted_.count(); }

  /// Sends the rows of `sources` to `out`. That is `share` of the progress.
  [[gnu::noinline]] void run(std::span<const std::size_t> sources, const sink<T>& out,
                             double share) {
    if (sources.empty()) return;
    team& threads = input_.threads();
    // The sources in the method's order, each with its place among the rows that were asked for.
    const adjacency<vertex> by_position(input_.vertices(), [&](const auto& add) {
      for (vertex place = 0; place < sources.size(); ++place)
        add(order_.position(sources[place]), order_.position(sources[place]), place);
    });
    const std::span<const ticket> queue = by_position.all();

    // A panel costs much the same however few lanes it has, so they are split only for idle
    // threads.
    const std::size_t step = std::min(lanes, ceil_div(queue.size(), threads.size()));
    threads.for_each(ceil_div(queue.size(), step), [&](std::size_t job, std::size_t worker) {
      const index_range part = nth_piece(job, step, queue.size());
      pass(queue.subspan(part.first, part.size()), out, workspaces_[worker]);
      threads.advance(share * real(part.size()) / real(queue.size()));
    });
  }

  /// The vertices of a path from `from` to the one target, backward; none if there is no path.
  [[nodiscard]] std::vector<std::size_t> trace(std::size_t from) {
    const vertex source = order_.position(from);
    const row_block<T> made = fill({&source, 1}, workspaces_[0]);
    finish_({&source, 1}, wanted_, made);
    std::vector<std::size_t> route;
    const T distance = made.distances(wanted_.positions()[0], 0);
    if (distance == infinity<T> || (distance == minus_infinity<T> && input_.marks_cycles()))
      return route;
    for (route.push_back(order_.vertex_at(wanted_.positions()[0])); route.back() != from;)
      route.push_back(static_cast<vertex>(made.predecessors(order_.position(route.back()), 0)));
    return route;
  }

private:
  static constexpr std::size_t lanes = panel_lanes<T>;
  /// So many rows are made at a time, which a visitor then finds in cache.
  static constexpr std::size_t band =
      std::min(lanes, std::max(cache_line / sizeof(T), max_square_side));

  using ticket = arc<vertex>;

  /// Sources by their positions, and their places in the sink.
  struct batch {
    std::span<const vertex> positions;
    const vertex* places;
  };

  struct workspace {
    scratch_block<T> panels, rows;
  };

  void pass(std::span<const ticket> tickets, const sink<T>& out, workspace& own) const {
    std::array<vertex, lanes> positions{}, places{};
    for (std::size_t lane = 0; lane < tickets.size(); ++lane) {
      positions[lane] = tickets[lane].other;
      places[lane] = tickets[lane].weight;
    }
    const batch some{{positions.data(), tickets.size()}, places.data()};
    // A dense method's own rows need not be turned back, if they are the answer.
    const bool has_whole_rows = !ready_.panels && wanted_.are_all();
    const bool is_final = has_whole_rows && !finisher<T, S>::is_needed(input_);
    const row_block<T> made = is_final ? row_block<T>{} : fill(some.positions, own);
    const bool is_as_made = !finish_(some.positions, wanted_, made) && has_whole_rows;
    out.visit ? visit(some, made, is_as_made, *out.visit, own)
              : store(some, made, is_as_made, out.cells);
  }

  /// Panels with the method's values, a lane for each source.
  row_block<T> fill(std::span<const vertex> sources, workspace& own) const {
    const row_block<T> made =
        own.panels.sized(input_, table_ ? table_->rows() : input_.vertices(), lanes);
    if (table_) {
      table_->solve(sources, made.distances);
    } else if (ready_.panels) {
      ready_.panels->solve(sources, made.distances);
    } else {
      std::array<vertex, lanes> rows{};
      for (std::size_t lane = 0; lane < sources.size(); ++lane)
        rows[lane] = sources[lane] - static_cast<vertex>(ready_.first_source);
      transpose(input_.isa(), ready_.rows, made.distances.slice_cols({0, sources.size()}),
                rows.data());
    }
    return made;
  }

  [[nodiscard]] T* own_row(std::size_t source) const {
    return ready_.rows.row(source - ready_.first_source);
  }

  /// Turns the lanes `part` into rows of `to`: those at `places`, or else its first.
  void turn(const row_block<T>& from, bool is_as_made, index_range part, const row_block<T>& to,
            const vertex* places = nullptr) const {
    const auto turn_one = [&](auto panel, auto rows) {
      if (panel.rows() == 0 || rows.cols() == 0) return;
      transpose(input_.isa(), panel.slice_cols(part),
                rows.slice({0, part.size()}, {0, wanted_.count()}), wanted_.rows(), places);
    };
    if (!is_as_made) turn_one(from.distances, to.distances);
    turn_one(from.predecessors, to.predecessors);
    for (std::size_t k = 0; k < to.sum_count(); ++k) turn_one(from.sum(k), to.sum(k));
  }

  void store(const batch& sources, const row_block<T>& made, bool is_as_made,
             const row_block<T>& out) const {
    turn(made, is_as_made, {0, sources.positions.size()}, out, sources.places);
    for (std::size_t lane = 0; is_as_made && lane < sources.positions.size(); ++lane) {
      const T* const from = own_row(sources.positions[lane]);
      T* const to = out.distances.row(sources.places[lane]);
      if (from != to) std::copy_n(from, wanted_.count(), to);
    }
  }

  void visit(const batch& sources, const row_block<T>& made, bool is_as_made,
             row_visitor<T> visitor, workspace& own) const {
    const row_block<T> rows = own.rows.sized(input_, band, wanted_.count());
    for (std::size_t b = 0; b < ceil_div(sources.positions.size(), band); ++b) {
      const index_range part = nth_piece(b, band, sources.positions.size());
      turn(made, is_as_made, part, rows);
      for (std::size_t i = 0; i < part.size(); ++i) {
        row<T> r = rows.at(i, order_.vertex_at(sources.positions[part.first + i]));
        if (is_as_made) r.distances = {own_row(r.source), wanted_.count()};
        visitor(r);
      }
    }
  }

  problem<T, S>& input_;
  const prepared<T>& ready_;
  numbering callers_order_;
  const numbering& order_;
  columns wanted_{order_, input_.vertices()};
  std::unique_ptr<const table_solver<T>> table_;
  finisher<T, S> finish_;
  std::vector<workspace> workspaces_;
};

} // namespace apsp::detail
