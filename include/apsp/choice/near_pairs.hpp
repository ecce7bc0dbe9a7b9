#pragma once

// The pairs within a limit, or the nearest of each source. Small answers are searched for, and
// large ones are sifted out of the method's rows.

#include <apsp/methods/johnson.hpp>
#include <apsp/sinks/row_session.hpp>
#include <apsp/sparse/nearest_labels.hpp>

#include <atomic>
#include <vector>

namespace apsp::detail {

template <weight_type T>
class near_pairs {
public:
  /// Without `targets`, all vertices are.
  near_pairs(row_session<T>& session, std::span<const std::size_t> sources,
             const std::vector<std::size_t>* targets, T limit, std::size_t most)
      : session_(session), input_(session.input), sources_(sources), near_{limit, most} {
    session.check(sources, targets);
    if (targets != nullptr) near_.targets.resize(input_.vertices());
    for (std::size_t j = 0; targets != nullptr && j < targets->size(); ++j) {
      if (std::exchange(near_.targets[(*targets)[j]], 1) == 0) targets_.push_back((*targets)[j]);
    }
    near_.most = std::min(most, std::max<std::size_t>(columns(), 1));
  }

  /// In the order of the sources.
  [[gnu::noinline]] graph<T> find() {
    session_.restart();
    // Searches also pass by any overflow among the pairs that are not near, which rows run into.
    if (!search(rows_cost())) {
      try {
        session_.head_start = 1 - input_.threads().remaining();
        sift_rows();
      } catch (const overflow&) {
        session_.head_start = 1 - input_.threads().remaining();
        session_.restart();
        if (!search(unlimited)) throw;
      }
    }
    std::size_t count = 0;
    for (const std::vector<edge<T>>& part : parts_) count += part.size();
    graph<T> pairs(input_.vertices());
    pairs.reserve(count);
    for (std::vector<edge<T>>& part : parts_) {
      for (const edge<T>& e : std::exchange(part, {})) pairs.add_edge(e.from, e.to, e.weight);
    }
    return pairs;
  }

private:
  [[nodiscard]] std::size_t columns() const {
    return near_.targets.empty() ? input_.vertices() : targets_.size();
  }

  /// Roughly: preparing a method, and then its cells.
  [[nodiscard]] double rows_cost() const {
    const cost_model<T> cost(input_.threads());
    const double n = real(input_.vertices());
    const double edges = real(input_.weights().edges);
    const double row = __builtin_sqrt(n * real(columns())) * 2 * cost.scalar_step +
                       edges * cost.panel_edge() / real(panel_lanes<T>);
    return (n * 20 + edges) * cost.edge_setup + real(sources_.size()) * row / cost.threads;
  }

  /// Returns false if no search can do it for that `price`.
  bool search(double price) {
    if (input_.cut() != nullptr || (near_.most == 0 && near_.limit == infinity<T>)) return false;
    const bool has_room = price == unlimited ||
                          nearest_labels<T>::bytes(input_, near_.most) <= session_.budget_bytes();
    const double backward =
        near_.most > 0 && has_room ? nearest_labels<T>::cost(input_, near_.most) : unlimited;
    const bool is_done = !input_.is_reweighted() && are_balls_within(std::min(price, backward)) &&
                         search_balls(std::min(price, backward));
    if (!is_done && backward >= price) return false;
    if (!is_done) {
      const nearest_labels<T> labels(input_, near_);
      collect([&](vertex source, std::vector<edge<T>>& pairs, std::size_t /*worker*/) {
        labels(source, pairs);
      });
    }
    session_.method = johnson::name;
    input_.threads().finish();
    return true;
  }

  /// By a sample, unless there are so few that it would be most of the work.
  bool are_balls_within(double price) {
    constexpr std::size_t samples = 16;
    if (sources_.size() <= samples || price == unlimited) return true;
    const double allowed = price * real(input_.threads().size() * samples) / real(sources_.size());
    ball_search<T> balls(input_.out(), near_);
    std::vector<edge<T>> pairs;
    for (std::size_t s = 0; s < samples && balls.cost() <= allowed; ++s)
      balls(static_cast<vertex>(sources_[s * sources_.size() / samples]), pairs);
    return balls.cost() <= allowed;
  }

  /// The sample may have missed a region, so it gives up at a few times the `price`.
  bool search_balls(double price) {
    team& threads = input_.threads();
    std::vector<ball_search<T>> balls(threads.size(), {input_.out(), near_});
    std::atomic<bool> are_whole = true;
    collect([&](vertex source, std::vector<edge<T>>& pairs, std::size_t worker) {
      if (!are_whole) return;
      ball_search<T>& own = balls[worker];
      const double before = own.cost();
      if (before / 2 > price || !own(source, pairs)) are_whole = false;
      threads.poll(static_cast<std::size_t>((own.cost() - before) / 8));
    });
    return are_whole;
  }

  void collect(function_ref<void(vertex, std::vector<edge<T>>&, std::size_t worker)> append) {
    team& threads = input_.threads();
    const std::size_t step =
        std::clamp<std::size_t>(sources_.size() / (8 * threads.size()), 1, 256);
    parts_.assign(ceil_div(sources_.size(), step), {});
    const double share = 0.9 * threads.remaining();
    threads.for_each(parts_.size(), [&](std::size_t job, std::size_t worker) {
      const index_range some = nth_piece(job, step, sources_.size());
      std::vector<edge<T>> pairs;
      for (const std::size_t source : sources_.subspan(some.first, some.size()))
        append(static_cast<vertex>(source), pairs, worker);
      parts_[job] = std::move(pairs);
      threads.advance(share / real(parts_.size()));
    });
  }

  void sift_rows() {
    // A source that is listed twice is solved once.
    std::vector<std::uint8_t> is_listed(input_.vertices());
    std::vector<std::size_t> distinct;
    for (const std::size_t source : sources_) {
      if (std::exchange(is_listed[source], 1) == 0) distinct.push_back(source);
    }
    std::vector<std::vector<edge<T>>> by_source(input_.vertices());
    const auto sift = [&](const row<T>& r) {
      std::vector<edge<T>> pairs;
      T limit = near_.limit;
      for (std::size_t j = 0; j < r.distances.size(); ++j) {
        const std::size_t v = targets_.empty() ? j : targets_[j];
        if (r.distances[j] > limit || r.distances[j] == infinity<T> || v == r.source) continue;
        pairs.push_back({static_cast<vertex>(r.source), static_cast<vertex>(v), r.distances[j]});
        if (pairs.size() != 4 * near_.most) continue;
        near_.settle(pairs, 0);
        limit = pairs.back().weight;
      }
      if (near_.most > 0) near_.settle(pairs, 0);
      by_source[r.source].assign(pairs.begin(), pairs.end());
    };
    session_.call(distinct, near_.targets.empty() ? nullptr : &targets_,
                  [&](pipe<T>& rows, std::size_t /*chunk_rows*/, double share) {
                    rows.run(distinct, {.visit = sift}, share);
                  });
    parts_.clear();
    const bool has_repeats = distinct.size() < sources_.size();
    for (const std::size_t source : sources_)
      parts_.push_back(has_repeats ? by_source[source] : std::move(by_source[source]));
  }

  row_session<T>& session_;
  problem<T>& input_;
  std::span<const std::size_t> sources_;
  std::vector<std::size_t> targets_; // each once
  nearness<T> near_;
  std::vector<std::vector<edge<T>>> parts_;
};

} // namespace apsp::detail
