#pragma once

// A list of pairs, grouped by source. Each group is answered by a search, by a hierarchy's oracle,
// from a lane of a panel, or from a row of a dense method, whichever the solver has and is
// quickest.

#include <apsp/choice/solver.hpp>
#include <apsp/pipe/pair_answerer.hpp>

#include <numeric>

namespace apsp::detail {

/// It keeps its threads' memory from call to call, so that a single pair costs little.
template <weight_type T>
class pair_finder {
public:
  explicit pair_finder(solver<T>& owner)
      : solver_(owner), input_(owner.input), threads_(owner.threads), workers_(threads_.granted()) {
  }

  [[gnu::noinline]] void find(const pair_request<T>& asked) {
    const std::size_t count = asked.sources.size();
    check_pair_count(count, asked.targets.size());
    const auto call = solver_.start(asked.sources);
    for (const std::size_t v : asked.targets) check_vertex(v, input_.given_vertices());
    asked.answers.distances.resize(count);
    asked.answers.sums.assign(input_.sum_count(), std::vector<double>(count));
    asked.answers.vertex_offsets.resize(input_.wants_paths() ? count + 1 : 0);
    asked.answers.edge_offsets = asked.answers.vertex_offsets;
    try {
      answer_all(asked);
      if (input_.wants_paths()) gather_paths(asked);
    } catch (...) {
      for (worker& own : workers_) own = {};
      throw;
    }
    threads_.finish();
  }

private:
  static constexpr std::size_t samples = 3;

  struct worker {
    std::unique_ptr<pair_answerer<T>> answerer;
    std::unique_ptr<oracle<T>> single;
    scratch_matrix<T> panel;
  };

  /// The pairs of one source, as places in `by_source`.
  struct group {
    vertex source; // and later its position
    index_range pairs;
  };

  struct grouped_pairs {
    const pair_request<T>& asked;
    std::vector<std::size_t> by_source;
    std::vector<group> groups = {};
  };

  static grouped_pairs grouped(const pair_request<T>& asked) {
    grouped_pairs list{asked, {}};
    for (const auto& [source, place] : in_order(callers_order, asked.sources)) {
      if (list.groups.empty() || list.groups.back().source != source)
        list.groups.push_back({source, {list.by_source.size(), 0}});
      list.by_source.push_back(place);
      list.groups.back().pairs.last = list.by_source.size();
    }
    return list;
  }

  void answer(const grouped_pairs& list, const group& one, worker& own,
              std::optional<function_ref<T(vertex)>> method) {
    if (!own.answerer) own.answerer = std::make_unique<pair_answerer<T>>(input_);
    own.answerer->answer(
        list.asked, std::span(list.by_source).subspan(one.pairs.first, one.pairs.size()), method);
  }

  void answer_all(const pair_request<T>& asked) {
    grouped_pairs list = grouped(asked);
    // Pairs may be near or far, so a few searches show what the others would take.
    features& known = features_of(input_);
    const bool may_search =
        known.pair_searches < samples && (solver_.ready() == nullptr || !solver_.ready()->is_final);
    for (std::size_t left = may_search ? std::min<std::size_t>(list.groups.size() / 32, samples)
                                       : 0;
         left > 0; --left) {
      std::swap(list.groups[list.groups.size() * left / (samples + 1)], list.groups.back());
      answer(list, list.groups.back(), workers_[0], {});
      list.groups.pop_back();
      ++known.pair_searches;
    }
    count_searches();
    const workload work = workload_of(list);
    const bool by_search = solver_.plan(work);
    if (std::exchange(preparations_, solver_.preparations) != solver_.preparations) {
      for (worker& own : workers_) own.single.reset();
    }
    if (by_search) {
      known.pair_searches += real(list.groups.size());
      input_.out(); // on all threads
      for_each_batch(list, 1, [&](std::span<const group> batch, worker& own) {
        answer(list, batch[0], own, {});
      });
      return count_searches();
    }
    const prepared<T>& ready = *solver_.ready();
    const numbering& order = ready.order();
    for (group& one : list.groups) one.source = order.position(one.source);
    std::ranges::sort(list.groups, {}, &group::source);
    if (ready.panels && !ready.panels->prefers_oracle(features_of(input_).cost, work))
      return answer_by_panels(list, *ready.panels);
    for_each_batch(list, 16, [&](std::span<const group> batch, worker& own) {
      if (ready.panels && !own.single) own.single = ready.panels->make_oracle();
      for (const group& one : batch) {
        const auto distance = [&](vertex v) {
          return own.single ? own.single->distance(order.position(v))
                            : ready.rows.row(one.source)[v];
        };
        if (own.single) own.single->set_source(one.source);
        answer(list, one, own, distance);
      }
    });
  }

  void count_searches() {
    for (const worker& own : workers_)
      input_.analysis().known.pair_search_time +=
          own.answerer ? own.answerer->take_search_time() : 0;
  }

  [[nodiscard]] workload workload_of(const grouped_pairs& list) const {
    features& known = features_of(input_);
    const double whole = search_time(known);
    const std::size_t pairs = list.by_source.size();
    workload work = solver_.workload_of(list.groups.size(), std::min(pairs, input_.vertices()));
    work.searches *= known.pair_searches > 0
                         ? known.pair_search_time / known.pair_searches / std::max(whole, 1.0)
                         : 0.5;
    work.cells = real(pairs);
    work.pair_panels = std::exchange(work.swept_panels, 0);
    work.climbs = work.sources +
                  real(pairs) * (input_.needs_whole_panels() ? cost_model::climbs_per_path : 1);
    return work;
  }

  void answer_by_panels(const grouped_pairs& list, const engine<T>& whole) {
    std::vector<vertex> rows(input_.vertices()), targets;
    for (vertex v = 0; v < rows.size(); ++v) rows[v] = whole.order.position(v);
    engine_ptr<T> restricted;
    if (!input_.needs_whole_panels()) {
      const std::vector<std::size_t> asked(list.asked.targets.begin(), list.asked.targets.end());
      query<T> wanted(input_, &asked);
      wanted.drop_repeats();
      for (std::size_t j = 0; j < wanted.columns(); ++j) targets.push_back(rows[wanted.target(j)]);
      restricted = whole.restrict_to_targets(targets);
      for (std::size_t j = 0; j < targets.size(); ++j) rows[wanted.target(j)] = targets[j];
    }
    const engine<T>& used = restricted ? *restricted : whole;
    for_each_batch(list, panel_lanes<T>, [&](std::span<const group> batch, worker& own) {
      if (own.panel.view().rows() != used.rows) own.panel = {used.rows, panel_lanes<T>};
      std::array<vertex, panel_lanes<T>> sources{};
      std::ranges::transform(batch, sources.begin(), &group::source);
      used.solve({sources.data(), batch.size()}, own.panel.view());
      for (std::size_t lane = 0; lane < batch.size(); ++lane)
        answer(list, batch[lane], own,
               [&](vertex v) { return own.panel.view().row(rows[v])[lane]; });
    });
    for (worker& own : workers_) own.panel = {};
  }

  void for_each_batch(const grouped_pairs& list, std::size_t most,
                      function_ref<void(std::span<const group>, worker&)> body) {
    const std::size_t count = list.groups.size();
    const std::size_t step = std::clamp<std::size_t>(ceil_div(count, threads_.size()), 1, most);
    const double share = 0.9 * threads_.remaining();
    threads_.for_each(ceil_div(count, step), [&](std::size_t job, std::size_t thread) {
      const index_range part = nth_piece(job, step, count);
      body(std::span(list.groups).subspan(part.first, part.size()), workers_[thread]);
      threads_.advance(share * real(part.size()) / real(count));
    });
  }

  void gather_paths(const pair_request<T>& asked) {
    pair_table<T>& out = asked.answers;
    for (std::vector<std::size_t>* const offsets : {&out.vertex_offsets, &out.edge_offsets})
      std::partial_sum(offsets->begin(), offsets->end(), offsets->begin());
    out.vertices.resize(out.vertex_offsets.back());
    out.edges.resize(out.edge_offsets.back());
    threads_.for_each(threads_.size(), [&](std::size_t job, std::size_t /*thread*/) {
      if (!workers_[job].answerer) return;
      const std::vector<in_edge<T>> steps = std::move(workers_[job].answerer->steps);
      const in_edge<T>* step = steps.data();
      for (const std::size_t i : std::exchange(workers_[job].answerer->pairs_with_paths, {})) {
        std::uint32_t* place = &out.vertices[out.vertex_offsets[i + 1] - 1];
        *place = static_cast<vertex>(asked.targets[i]);
        for (std::size_t e = out.edge_offsets[i + 1]; e-- > out.edge_offsets[i]; ++step) {
          *--place = step->from;
          out.edges[e] = step->number;
        }
      }
    });
  }

  solver<T>& solver_;
  const problem<T>& input_;
  team& threads_;
  std::vector<worker> workers_;
  std::size_t preparations_ = 0; // the solver's, when the oracles were made
};

} // namespace apsp::detail
