#pragma once

// Answers the pairs that share a source: from a method's distances, which are finished as a short
// row, or by a search.

#include <apsp/pipe/backward_walk.hpp>
#include <apsp/pipe/pair_table.hpp>
#include <apsp/pipe/row_finisher.hpp>

namespace apsp::detail {

/// A list of pairs, and what is to be found beside their distances.
template <weight_type T>
struct pair_request {
  std::span<const std::size_t> sources;
  std::span<const std::size_t> targets;
  pair_table<T>& answers;
  bool wants_edges = true; ///< if there are paths
};

/// One thread's.
template <weight_type T>
class alignas(cache_line) pair_answerer {
public:
  /// A method's reduced distance to a vertex.
  using distance_to = function_ref<T(vertex)>;

  explicit pair_answerer(const problem<T>& input)
      : input_(input), finisher_(input, nullptr), wanted_(input, &targets_) {}

  /// The pairs that it has found a path for, and the edges of those, each path backward. Their
  /// lengths are in the answers' offsets.
  std::vector<std::size_t> pairs_with_paths;
  std::vector<in_edge<T>> steps;

  /// That of its searches since the last call.
  double take_search_time() {
    const double all = finisher_.tree().time();
    return all - std::exchange(time_taken_, all);
  }

  /// `pairs` are places in the list. Without a `method`, it searches.
  [[gnu::noinline]] void answer(const pair_request<T>& asked, std::span<const std::size_t> pairs,
                                std::optional<distance_to> method) {
    const auto source = static_cast<vertex>(asked.sources[pairs[0]]);
    targets_.clear();
    for (const std::size_t i : pairs) targets_.push_back(asked.targets[i]);
    wanted_.set_targets(input_, &targets_);
    wanted_.most = asked.answers.sums.empty() ? 0 : tree_search<T>::exhaustive;
    distances_.resize(pairs.size());
    for (std::size_t j = 0; method && j < pairs.size(); ++j)
      distances_[j] = (*method)(wanted_.target(j));
    const row_block<T> cells{{{distances_.data(), 1, pairs.size()}}};
    const bool is_doubtful = !method || (!asked.answers.sums.empty() && input_.ties_need_search());
    if (!finisher_.finish(source, wanted_, cells, is_doubtful, input_.wants_paths()))
      method.reset();
    for (std::size_t j = 0; j < pairs.size(); ++j) {
      while (input_.needs_whole_panels() && !trace(asked, pairs[j], distances_[j], method)) {
        finisher_.finish(source, wanted_, cells, true, input_.wants_paths());
        method.reset();
      }
      asked.answers.distances[pairs[j]] = distances_[j];
    }
  }

private:
  /// Finds the sums and the path of a pair. Returns false if a method's rounding defeats that.
  bool trace(const pair_request<T>& asked, std::size_t pair, T distance,
             std::optional<distance_to> method) {
    const auto source = static_cast<vertex>(asked.sources[pair]);
    const vertex target =
        source == asked.targets[pair] ? source : input_.arrival(asked.targets[pair]);
    const tree_search<T>& tree = finisher_.tree();
    const bool is_marked = tree.marks.contains(target);
    const bool has_path = distance != infinity<T> && !is_marked;
    if (!ties_) ties_ = input_.ties();
    const auto excess = [&](in_edge<T> e, vertex to) {
      if (!method) return tree.is_tight(*ties_, e.from, e.weight, to) ? 0 : infinity<double>;
      const T by_edge =
          extended<shortest_path>((*method)(e.from), input_.reduced(e.from, to, e.weight));
      const T least = (*method)(to);
      return ties_->is_tight(by_edge, least) ? static_cast<double>(by_edge - least)
                                             : infinity<double>;
    };
    for (std::size_t k = 0; k < asked.answers.sums.size(); ++k) {
      double& sum = asked.answers.sums[k][pair];
      sum = is_marked ? std::numeric_limits<double>::quiet_NaN() : infinity<double>;
      if (has_path) sum = walk().least_sum(source, target, excess, input_.settings().along[k]);
      if (has_path && method && sum == infinity<double>) return false;
    }
    if (!has_path || !input_.wants_paths()) return true;
    const std::size_t first = steps.size();
    if (method && !walk().find_path(source, target, excess, steps)) return false;
    for (vertex v = target; !method && v != source; v = steps.back().from)
      steps.push_back(lightest_edge(static_cast<vertex>(tree.before(v)), v, asked.wants_edges));
    pairs_with_paths.push_back(pair);
    asked.answers.edge_offsets[pair + 1] = steps.size() - first;
    asked.answers.vertex_offsets[pair + 1] = steps.size() - first + 1;
    return true;
  }

  in_edge<T> lightest_edge(vertex from, vertex to, bool is_wanted) {
    in_edge<T> best{from, infinity<T>, 0};
    if (is_wanted && in_ == nullptr) in_ = &input_.in();
    if (!is_wanted) return best;
    in_->for_each(to, [&](in_edge<T> e) {
      if (e.from == from && e.weight < best.weight) best = e;
      return true;
    });
    return best;
  }

  backward_walk<T>& walk() {
    return walk_ ? *walk_ : walk_.emplace(input_.in(), input_.vertices());
  }

  const problem<T>& input_;
  row_finisher<T> finisher_;
  std::vector<std::size_t> targets_;
  query<T> wanted_;
  std::vector<T> distances_;
  double time_taken_ = 0;
  // These are made when first needed.
  std::optional<tie_rule<T>> ties_;
  const in_edges<T>* in_ = nullptr;
  std::optional<backward_walk<T>> walk_;
};

} // namespace apsp::detail
