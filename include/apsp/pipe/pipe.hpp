#pragma once

// The one way from a method to the caller. Each batch of sources passes through once, on one
// thread, while it is still in cache: the method fills a panel, the finish makes it true, and it is
// turned into rows in the sink. Panels, vertex orders and potentials end here.

#include <apsp/pipe/finisher.hpp>
#include <apsp/pipe/row.hpp>
#include <apsp/simd/transpose.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace apsp::detail {

template <weight_type T>
using row_visitor = function_ref<void(const row<T>&)>;

/// Where rows go: to `visit`, on the thread that made them, or else into the matrices.
template <weight_type T>
struct sink {
  /// With contiguous rows, one for each source in the order asked for.
  matrix_view<T> distances = {};
  matrix_view<std::int32_t> predecessors = {};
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
        finish_(input, order_, std::move(useful)), workspaces_(input.granted_threads()) {}
  [[gnu::cold]] pipe(problem<T, S>& input, const prepared<T>& ready)
      : pipe(input, ready, useful_edges(input, ready)) {}
  pipe(const pipe&) = delete;
  pipe& operator=(const pipe&) = delete;
  [[gnu::cold, gnu::noinline]] ~pipe() = default;

  /// Whether the method's own rows are the answer as they stand.
  static bool has_final_rows(const problem<T, S>& input, const prepared<T>& ready) {
    return !ready.panels && !finisher<T, S>::is_needed(input);
  }

  /// Sends the rows of `sources` to `out`, with a column for each of `targets` or else for every
  /// vertex. That is `share` of the progress.
  [[gnu::noinline]] void run(std::span<const std::size_t> sources, const sink<T>& out, double share,
                             const std::vector<std::size_t>* targets = nullptr) {
    if (sources.empty()) return;
    team& crew = input_.crew();
    const buffer<vertex> positions(targets != nullptr ? targets->size() : 0);
    for (std::size_t j = 0; targets != nullptr && j < targets->size(); ++j)
      positions[j] = order_.position((*targets)[j]);
    const columns wanted = targets != nullptr
                               ? columns{positions.data(), targets->size(), false}
                               : columns{order_.positions(), input_.vertices(), true};

    // The sources in the method's order, each with its place among the rows that were asked for.
    const adjacency<vertex> by_position(input_.vertices(), [&](const auto& add) {
      for (vertex place = 0; place < sources.size(); ++place)
        add(order_.position(sources[place]), order_.position(sources[place]), place);
    });
    const std::span<const ticket> queue(by_position[0].data(), sources.size());

    // A panel costs much the same however few lanes it has, so they are split only for idle
    // threads.
    const std::size_t step = std::min(lanes, ceil_div(queue.size(), crew.threads()));
    crew.for_each(ceil_div(queue.size(), step), [&](std::size_t job, std::size_t worker) {
      const index_range part = nth_piece(job, step, queue.size());
      pass(batch(queue.subspan(part.first, part.size())), wanted, out, workspaces_[worker]);
      crew.advance(share * real(part.size()) / real(queue.size()));
    });
  }

private:
  static constexpr std::size_t lanes = panel_lanes<T>;
  /// So many rows are made at a time, which a visitor then finds in cache.
  static constexpr std::size_t band =
      std::min(lanes, std::max(cache_line / sizeof(T), max_square_side));

  using ticket = arc<vertex>;

  struct batch {
    explicit batch(std::span<const ticket> tickets) : size(tickets.size()) {
      for (std::size_t lane = 0; lane < size; ++lane) {
        positions[lane] = tickets[lane].other;
        places[lane] = tickets[lane].weight;
      }
    }

    std::size_t size;
    std::array<vertex, lanes> positions{};
    std::array<vertex, lanes> places{};
  };

  struct columns {
    const vertex* positions; // null for the identity
    std::size_t count;
    bool are_all;
  };

  struct workspace {
    scratch_matrix<T> panel, rows;
    scratch_matrix<std::int32_t> before, before_rows;
  };

  template <class Cell>
  [[gnu::noinline]] static matrix_view<Cell> sized(scratch_matrix<Cell>& scratch, std::size_t rows,
                                                   std::size_t cols) {
    if (scratch.view().rows() != rows || scratch.view().cols() != cols) scratch = {rows, cols};
    return scratch.view();
  }

  [[nodiscard]] T* own_row(std::size_t source) const {
    return ready_.rows.row(source - ready_.first_source);
  }

  void pass(const batch& sources, const columns& wanted, const sink<T>& out, workspace& own) const {
    const std::size_t n = input_.vertices();
    // Rows that a dense method made, and the finish left alone, need not be turned back.
    bool as_made = !ready_.panels && wanted.are_all;
    matrix_view<T> panel;
    matrix_view<std::int32_t> before;
    if (!as_made || finisher<T, S>::is_needed(input_)) {
      panel = sized(own.panel, n, lanes);
      if (input_.wants_paths()) before = sized(own.before, n, lanes);
      fill_panel(sources, panel);
      if (finish_({sources.positions.data(), sources.size}, panel, before)) as_made = false;
    }

    const bool visiting = out.visit.has_value();
    const matrix_view<T> rows =
        visiting && !as_made ? sized(own.rows, band, wanted.count) : out.distances;
    const matrix_view<std::int32_t> before_rows = visiting && input_.wants_paths()
                                                      ? sized(own.before_rows, band, wanted.count)
                                                      : out.predecessors;
    for (std::size_t b = 0; b < ceil_div(sources.size, band); ++b) {
      const index_range part = nth_piece(b, band, sources.size);
      const vertex* const places = visiting ? nullptr : &sources.places[part.first];
      const auto turn = [&](auto from, auto to) {
        transpose(input_.isa(), from.slice_cols(part),
                  to.slice({0, part.size()}, {0, wanted.count}), wanted.positions, places);
      };
      if (!as_made) turn(panel, rows);
      if (before_rows.cols() > 0) turn(before, before_rows);

      for (std::size_t i = 0; i < part.size(); ++i) {
        const vertex source = order_.vertex_at(sources.positions[part.first + i]);
        if (visiting) {
          (*out.visit)({source,
                        {as_made ? own_row(source) : rows.row(i), wanted.count},
                        {before_rows.row(i), before_rows.cols()}});
        } else if (as_made && rows.row(places[i]) != own_row(source)) {
          std::copy_n(own_row(source), n, rows.row(places[i]));
        }
      }
    }
  }

  void fill_panel(const batch& sources, matrix_view<T> panel) const {
    if (ready_.panels) return ready_.panels->solve({sources.positions.data(), sources.size}, panel);
    std::array<vertex, lanes> rows = sources.positions;
    for (vertex& r : rows) r -= static_cast<vertex>(ready_.first_source);
    transpose(input_.isa(), ready_.rows, panel.slice_cols({0, sources.size}), rows.data());
  }

  problem<T, S>& input_;
  const prepared<T>& ready_;
  numbering callers_order_;
  const numbering& order_;
  finisher<T, S> finish_;
  std::vector<workspace> workspaces_;
};

} // namespace apsp::detail
