#pragma once

// The planner is a table and a loop. Each candidate estimates its time from the features that are
// known, and may name a step of analysis that could show it to be quicker. The loop takes the step
// of the most hopeful, until no other can beat the leader or the analysis budget is used up.

#include <apsp/methods/bridge_closure.hpp>
#include <apsp/methods/elimination.hpp>
#include <apsp/methods/johnson.hpp>
#include <apsp/methods/multi_source.hpp>
#include <apsp/methods/sparsify.hpp>

#include <array>

namespace apsp::detail {

struct candidate {
  std::string_view name;
  estimator estimate;
  /// It prepares nothing but a copy of the edges, and a solver may outgrow it.
  bool is_search = false;
};

inline constexpr std::array candidates = {
    candidate{johnson::name, estimate_dijkstra, true},
    candidate{"johnson, breadth first", estimate_breadth_first, true},
    candidate{multi_source::name, estimate_multi_source, true},
    candidate{elimination::name, estimate_elimination},
    candidate{bridge_closure::name, estimate_bridge_closure},
    candidate{sparsify::name, estimate_sparsify},
    candidate{blocked<>::name, estimate_blocked}};

struct decision {
  std::array<estimate, candidates.size()> estimates;
  const candidate* winner = nullptr;
  /// Another that might have won, but for the analysis budget.
  const candidate* unexplored = nullptr;

  [[nodiscard]] const estimate& of(const candidate& c) const {
    return estimates[static_cast<std::size_t>(&c - candidates.data())];
  }
};

/// Takes a step for about so long, at most, and notes what it found and its time in the features.
using refiner = function_ref<void(analysis_step, double time)>;

/// The candidate that is `ready` has no more to prepare.
[[gnu::noinline]] inline decision decide(const features& known, const workload& wanted,
                                         estimator ready, refiner refine) {
  while (true) {
    decision made;
    const estimate* leader = made.estimates.data();
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      estimate& own = made.estimates[i] = candidates[i].estimate(known, wanted);
      if (candidates[i].estimate == ready) own.preparing = 0;
      if (own.bytes > std::min(wanted.free_bytes, wanted.engine_bytes))
        own.preparing = own.hopeful = unlimited;
      if (own.total() < leader->total()) leader = &own;
    }
    made.winner = &candidates[static_cast<std::size_t>(leader - made.estimates.data())];

    // What the leader needs in any case is not lost.
    double budget = cost_model::analysis_share * leader->total();
    for (std::size_t step = 0; step < known.spent.size(); ++step)
      budget -= analysis_step(step) == leader->uses ? 0 : known.spent[step];
    // A quick step may show that a slow one is not worth its time.
    const auto rank = [](const estimate& e) {
      return std::min(e.likely, e.hopeful + e.step_time / cost_model::analysis_share);
    };
    const estimate* chosen = nullptr;
    for (const estimate& own : made.estimates) {
      if (own.next == analysis_step::none || own.hopeful * cost_model::least_gain > leader->total())
        continue;
      const bool is_safe = own.likely < leader->total() || (&own == leader && own.next == own.uses);
      if (own.step_time > budget && !is_safe) {
        made.unexplored = &candidates[static_cast<std::size_t>(&own - made.estimates.data())];
      } else if (chosen == nullptr || rank(own) < rank(*chosen)) {
        chosen = &own;
      }
    }
    if (chosen == nullptr) return made;
    refine(chosen->next, chosen->step_time);
  }
}

} // namespace apsp::detail
