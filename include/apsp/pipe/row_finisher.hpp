#pragma once

// From the values that methods compute to the caller's distances, a row at a time.
//
// Methods see reduced weights, and let a sum that is too large saturate to "no path". Here the
// reweighting is undone. A row whose values may have saturated, or lost their digits to a huge
// potential, is made again by a search, which either mends it or proves an overflow. Last come the
// cells that no method knows of: marks, pairs beyond a limit, and a zone's way to itself.

#include <apsp/pipe/path_summer.hpp>
#include <apsp/simd/extremes.hpp>

#include <optional>

namespace apsp::detail {

/// One thread's. Its rows are each a block of `one`.
template <weight_type T>
class row_finisher {
public:
  /// Whether a method's rows need it.
  static bool is_needed(const problem<T>& input, const query<T>& wanted) {
    return input.is_reweighted() || input.may_saturate() || input.cycles() != nullptr ||
           !input.zones().empty() || wanted.limit != infinity<T> || input.sum_count() > 0;
  }

  /// `summer` is null unless sums are wanted.
  row_finisher(const problem<T>& input, const path_summer<T>* summer)
      : input_(input), summer_(summer), tree_(input) {}

  [[nodiscard]] const tree_search<T>& tree() const noexcept { return tree_; }

  /// For a row that a method has filled. Returns false if it was made again by a search, as it is
  /// in any case if it `is_doubtful`.
  bool finish(vertex source, const query<T>& wanted, const row_block<T>& cells, bool is_doubtful,
              bool keeps_paths = false) {
    tree_.marks.assign(input_.cycles(), {&source, 1});
    T* const distances = cells.distances.data();
    const bool is_sound = !is_doubtful && !may_have_saturated(source, wanted, distances) &&
                          undo_reweighting(source, wanted, distances);
    is_sound ? patch({&source, 1}, wanted, cells)
             : search({&source, 1}, wanted, cells, nullptr, keeps_paths);
    return is_sound;
  }

  /// Fills a row by a search. `origins` are as for `tree_search`. If it `keeps_paths`, its `tree`
  /// has them afterward.
  [[gnu::noinline]] void search(std::span<const vertex> seeds, const query<T>& wanted,
                                const row_block<T>& cells, std::int32_t* origins = nullptr,
                                bool keeps_paths = false) {
    std::int32_t* const before =
        cells.predecessors.cols() > 0 ? cells.predecessors.data() : nullptr;
    const bool has_sums = cells.sums.rows() > 0;
    if (!has_sums && tree_.run_in_place({cells.distances.data(), before, origins}, seeds, wanted))
      return;
    tree_.marks.assign(input_.cycles(), seeds);
    tree_.run(seeds, wanted, has_sums ? tree_.exhaustive : wanted.most,
              keeps_paths || before != nullptr);
    for (std::size_t j = 0; j < wanted.columns(); ++j) {
      const T distance = cells.distances.data()[j] = tree_.distance(wanted.target(j));
      if (before != nullptr)
        before[j] = distance != infinity<T> ? tree_.before(wanted.target(j)) : no_predecessor;
    }
    for (std::size_t k = 0; k < cells.sums.rows(); ++k) {
      const std::vector<double> sums = summer_->of_search(tree_, seeds, k);
      for (std::size_t j = 0; j < wanted.columns(); ++j) cells.sums(k, j) = sums[wanted.target(j)];
    }
    patch(seeds, wanted, cells);
    if (origins != nullptr) find_origins(wanted, cells, origins);
  }

private:
  /// That leaves a target without a distance, although the source reaches it.
  bool may_have_saturated(vertex source, const query<T>& wanted, const T* distances) {
    if (!input_.may_saturate()) return false;
    const auto bits = extremes_of(input_.isa(), distances, wanted.columns());
    const T farthest = std::bit_cast<T>(bits.most_finite);
    if (bits.most < infinite_bits<T> ||
        (wanted.are_all() &&
         extended<shortest_path>(farthest, input_.heaviest_reduced()) != infinity<T>))
      return false;
    const strong_components& components = input_.components();
    reached_.assign(components, {components.of(source)});
    for (std::size_t j = 0; j < wanted.columns(); ++j) {
      if (distances[j] == infinity<T> && reached_.contains(components.of(wanted.target(j))))
        return true;
    }
    return false;
  }

  /// Returns false if a distance does not fit, or has lost too many digits.
  bool undo_reweighting(vertex source, const query<T>& wanted, T* distances) const {
    constexpr wide<T> tolerated_cancellation = 1024;
    const wide<T> from = input_.potential(source);
    for (std::size_t j = 0; input_.is_reweighted() && j < wanted.columns(); ++j) {
      if (distances[j] == infinity<T>) continue;
      const wide<T> to = input_.potential(wanted.target(j));
      const wide<T> distance = distances[j] + (to - from);
      if (!input_.holds(distance)) return false;
      if constexpr (std::floating_point<T>) {
        // Digits are lost in a large reduced value, or earlier, in the potentials themselves.
        const wide<T> rounded =
            distances[j] + magnitude(from + to) * (epsilon<wide<T>> / epsilon<T>);
        if (rounded >
            tolerated_cancellation * std::max(magnitude(distance), input_.typical_weight()))
          return false;
      }
      distances[j] = static_cast<T>(distance);
    }
    return true;
  }

  void patch(std::span<const vertex> seeds, const query<T>& wanted,
             const row_block<T>& cells) const {
    const T limit = wanted.limit;
    const bool has_zones =
        std::ranges::any_of(seeds, [&](vertex v) { return input_.arrival(v) != v; });
    if (!has_zones && !tree_.marks.any() && limit == infinity<T>) return;
    std::vector<vertex> sorted(seeds.begin(), seeds.end());
    std::sort(sorted.begin(), sorted.end());
    for (std::size_t j = 0; j < wanted.columns(); ++j) {
      vertex v = wanted.target(j);
      if (v >= input_.given_vertices() && std::ranges::binary_search(sorted, input_.given(v))) {
        v = input_.given(v);
        cells.set(j, 0, 0);
      }
      if (cells.distances.data()[j] > limit) cells.set(j, infinity<T>, infinity<double>);
      if (tree_.marks.contains(v))
        cells.set(j, minus_infinity<T>, std::numeric_limits<double>::quiet_NaN());
    }
  }

  void find_origins(const query<T>& wanted, const row_block<T>& cells,
                    std::int32_t* origins) const {
    std::vector<std::int32_t> all(input_.vertices(), no_predecessor);
    for (const vertex v : tree_.settled()) {
      const std::int32_t u = tree_.before(v);
      all[v] = u == no_predecessor ? static_cast<std::int32_t>(v) : all[static_cast<vertex>(u)];
    }
    for (vertex j = 0; j < wanted.columns(); ++j) {
      const bool is_seed = cells.distances(0, j) == 0 && cells.predecessors(0, j) == no_predecessor;
      origins[j] = is_seed                                      ? static_cast<std::int32_t>(j)
                   : cells.predecessors(0, j) != no_predecessor ? all[wanted.target(j)]
                                                                : no_predecessor;
    }
  }

  const problem<T>& input_;
  const path_summer<T>* summer_;
  tree_search<T> tree_;
  reached_components reached_;
};

} // namespace apsp::detail
