#pragma once

// The pairs within a limit, or the nearest of each source. Small answers are searched for, and
// large ones are sifted out of the method's rows. Either way they come a chunk of sources at a
// time.

#include <apsp/choice/solver.hpp>
#include <apsp/sparse/nearest_labels.hpp>

#include <vector>

namespace apsp::detail {

/// Gets the pairs of each source in turn.
template <weight_type T>
using pair_visitor = function_ref<void(std::span<const edge<T>>)>;

template <weight_type T>
class near_pairs {
public:
  near_pairs(solver<T>& owner, std::span<const std::size_t> sources, const query<T>& wanted,
             pair_visitor<T> visit)
      : solver_(owner), input_(owner.input), threads_(owner.threads), left_(sources),
        total_(real(sources.size())), wanted_(wanted), visit_(visit) {}

  [[gnu::noinline]] void run() {
    const auto call = solver_.start(left_);
    const std::size_t k = wanted_.most;
    const bool has_labels = k > 0 && input_.cycles() == nullptr &&
                            nearest_labels<T>::bytes(input_, k) <= solver_.budget_bytes() / 2;
    const double by_labels = has_labels ? nearest_labels<T>::time(input_, k) : unlimited;
    const double alternative = std::min(by_labels, rows_time());
    const double share = wanted_.is_bounded() ? solver_.sampled_share(left_, wanted_) : 1;
    const double searching =
        total_ * share * search_time(features_of(input_)) / real(threads_.size());
    solver_.method = johnson::name;
    // The sample may have missed a region, so the searches give up where they have lost.
    if (searching <= alternative) search_each(share > 0 ? 2 * alternative : unlimited);
    searched_ = static_cast<std::size_t>(total_) - left_.size();
    if (!left_.empty()) by_labels == alternative ? read_labels() : sift_rows(share);
    threads_.finish();
  }

  /// The sources that had a search of their own.
  [[nodiscard]] std::size_t searched() const noexcept { return searched_; }

private:
  using pair_list = std::vector<edge<T>>;

  /// Rows that wait may take so much, or less by the budget.
  [[nodiscard]] double chunk_bytes(double wanted) const {
    return std::min(wanted, solver_.budget_bytes() / 8);
  }

  /// The least that preparing a method, and then its cells, could take.
  [[nodiscard]] double rows_time() const {
    const features& g = features_of(input_);
    const double row =
        __builtin_sqrt(g.vertices * real(wanted_.distinct())) * 2 * g.cost.scalar_step +
        g.edges * g.cost.panel_edge() / g.cost.lanes();
    return (g.vertices * 20 + g.edges) * g.cost.edge_setup + total_ * row / g.cost.threads;
  }

  /// Puts the pairs from `first` on in their order, and drops any too many. Among the nearest,
  /// twins come last of those that tie.
  [[gnu::noinline]] void settle(pair_list& pairs, std::size_t first, bool is_final = true) const {
    const std::size_t most = wanted_.most;
    const auto before = [most](const edge<T>& a, const edge<T>& b) {
      return most > 0 && a.weight != b.weight ? a.weight < b.weight : a.to < b.to;
    };
    const auto name_zones = [&] {
      for (edge<T>& e : std::span(pairs).subspan(first)) e.to = input_.given(e.to);
    };
    edge<T>* const own = pairs.data() + first;
    if (most > 0 && pairs.size() - first > most) {
      std::nth_element(own, own + most, pairs.data() + pairs.size(), before);
      pairs.resize(first + most);
    }
    if (most == 0) name_zones();
    if (!std::is_sorted(own, pairs.data() + pairs.size(), before))
      std::sort(own, pairs.data() + pairs.size(), before);
    if (is_final) name_zones();
  }

  void add(pair_list& pairs, vertex source, vertex v, T distance) const {
    if (distance <= wanted_.limit && distance != infinity<T> && input_.given(v) != source)
      pairs.push_back({source, v, distance});
  }

  /// Hands over the pairs of so many sources. Each list has those of one or more, in order.
  void deliver(std::size_t sources, std::span<pair_list> lists) {
    for (pair_list& pairs : lists) {
      if (!pairs.empty()) visit_(std::exchange(pairs, {}));
    }
    left_ = left_.subspan(sources);
  }

  struct alignas(cache_line) searcher {
    tree_search<T> tree;
    std::vector<vertex> marked = {}; // the targets among its marks, in order
  };

  void search(searcher& own, vertex source, pair_list& pairs) const {
    const std::size_t first = pairs.size();
    if (own.tree.marks.assign(input_.cycles(), {&source, 1})) {
      own.marked.clear();
      own.tree.marks.for_each([&](vertex v) {
        if (wanted_.is_target(v)) own.marked.push_back(v);
      });
      std::sort(own.marked.begin(), own.marked.end());
    }
    const auto missing = [&] { return wanted_.most - (pairs.size() - first); };
    for (std::size_t i = 0;
         own.tree.marks.any() && i < own.marked.size() && (wanted_.most == 0 || missing() > 0); ++i)
      add(pairs, source, own.marked[i], minus_infinity<T>);
    if (wanted_.most == 0 || missing() > 0) {
      own.tree.run({&source, 1}, wanted_, wanted_.most > 0 ? missing() : 0, false);
      for (const vertex v : own.tree.settled()) {
        if (wanted_.is_target(v)) add(pairs, source, v, own.tree.distance(v));
      }
    }
    settle(pairs, first);
  }

  /// Threads draw sources until a chunk is full. It stops after one that takes it past `time`.
  void search_each(double time) {
    const double most_pairs = chunk_bytes(0x1p24) / sizeof(edge<T>) / 2;
    const std::size_t step = std::clamp<std::size_t>(
        std::min(left_.size() / (16 * threads_.size()),
                 static_cast<std::size_t>(most_pairs) / (threads_.size() * most_of_a_source())),
        1, 64);
    threads_.resize(solver_.threads_for(total_ * cost_model::search(64, 256) +
                                        (time == unlimited ? 0 : time / 16)));
    std::vector<searcher> searchers(threads_.size(), {tree_search<T>(input_)});
    input_.out();
    for (std::atomic<bool> has_lost = false; !left_.empty() && !has_lost;) {
      std::vector<pair_list> lists(std::min<std::size_t>(ceil_div(left_.size(), step), 1 << 14));
      std::atomic<std::size_t> next = 0, pairs = 0;
      threads_.for_each(threads_.size(), [&](std::size_t /*job*/, std::size_t worker) {
        for (std::size_t i = 0;
             real(pairs.load()) < most_pairs && !has_lost && (i = next++) < lists.size();) {
          const index_range part = nth_piece(i, step, left_.size());
          pair_list found;
          for (const std::size_t source : left_.subspan(part.first, part.size()))
            search(searchers[worker], static_cast<vertex>(source), found);
          pairs += found.size();
          lists[i] = std::move(found);
          if (searchers[worker].tree.time() > time) has_lost = true;
          threads_.advance(0.9 * real(part.size()) / total_);
        }
      });
      deliver(std::min(std::min(next.load(), lists.size()) * step, left_.size()), lists);
    }
  }

  void read_labels() {
    const nearest_labels<T> labels(input_, wanted_);
    pair_list pairs;
    for (const std::size_t place : left_) {
      const auto source = static_cast<vertex>(place);
      pairs.clear();
      labels.for_each(source, [&](vertex v, wide<T> distance) {
        if (pairs.size() == wanted_.most || input_.given(v) == source) return;
        if (input_.holds(distance)) return add(pairs, source, v, static_cast<T>(distance));
        if (wanted_.limit == infinity<T> || distance <= wanted_.limit)
          input_.report_overflow(source, v);
      });
      settle(pairs, 0);
      if (!pairs.empty()) visit_(pairs);
    }
  }

  [[nodiscard]] std::size_t most_of_a_source() const {
    return std::max<std::size_t>(wanted_.most > 0 ? wanted_.most : wanted_.distinct(), 1);
  }

  void sift_rows(double share) {
    pipe<T>& rows = solver_.pipe_for(left_.size(), wanted_, share > 0 ? share : 1);
    const double row_bytes = real(most_of_a_source() * sizeof(edge<T>) + sizeof(pair_list));
    const double round = real(threads_.size() * panel_lanes<T>);
    const auto chunk = static_cast<std::size_t>(
        std::max(1.0, chunk_bytes(std::max(0x1p26, 4 * round * row_bytes)) / row_bytes));
    const double progress = threads_.remaining() / real(left_.size());
    std::vector<pair_list> lists(std::min(chunk, left_.size()));
    const auto sift = [&](const row<T>& r, std::size_t place) {
      pair_list pairs;
      T limit = wanted_.limit;
      for (std::size_t j = 0; j < r.distances.size(); ++j) {
        if (r.distances[j] > limit) continue;
        add(pairs, static_cast<vertex>(r.source), wanted_.target(j), r.distances[j]);
        if (wanted_.most == 0 || pairs.size() < 4 * wanted_.most) continue;
        settle(pairs, 0, false);
        limit = pairs.back().weight;
      }
      settle(pairs, 0);
      lists[place].assign(pairs.begin(), pairs.end());
    };
    while (!left_.empty()) {
      const std::size_t count = std::min(chunk, left_.size());
      rows.run(left_.first(count), {.visit = sift}, progress * real(count));
      deliver(count, lists);
    }
  }

  solver<T>& solver_;
  const problem<T>& input_;
  team& threads_;
  std::span<const std::size_t> left_; // the sources that have yet to be handed over
  double total_;
  std::size_t searched_ = 0;
  const query<T>& wanted_; // without repeats
  pair_visitor<T> visit_;
};

} // namespace apsp::detail
