#pragma once

// Breadth-first search from 64 sources at once, one to a bit (Then and others, 2014), for graphs
// whose edges all weigh the same. A source's level at a vertex is kept in binary, one word for each
// digit, so the search is all word operations and the panel is written once, at the end.

#include <apsp/graph/locality.hpp>
#include <apsp/pipe/prepared.hpp>

#include <bit>
#include <vector>

namespace apsp::detail {

/// The outcome of one search: words of one bit for each source.
struct level_words {
  std::size_t vertices;
  std::vector<std::uint64_t> reached;
  std::vector<std::uint64_t> digits; // digit after digit, each with a word for every vertex
  std::size_t steps = 0;

  /// `in` is `out` reversed.
  template <class T>
  level_words(const adjacency<T>& out, const adjacency<T>& in, std::span<const vertex> sources)
      : vertices(out.rows()), reached(vertices), fresh_(vertices), arriving_(vertices) {
    for (std::size_t lane = 0; lane < sources.size(); ++lane) {
      arrive(sources[lane], std::uint64_t{1} << lane);
      all_ |= std::uint64_t{1} << lane;
    }
    for (std::size_t level = 0; !next_wave_.empty(); ++level) {
      const std::size_t edges = settle(level, out);
      // A push costs several pulls, so a wave with many of the edges is better pulled from.
      const std::size_t pushing = edges * push_steps;
      const std::size_t pulling = in.arcs() + vertices * push_steps;
      pushing > pulling ? pull(in) : push(out);
      steps += std::min(pushing, pulling) + 8 * wave_.size();
    }
  }

  [[nodiscard]] std::size_t digit_count() const noexcept { return digits.size() / vertices; }

private:
  static constexpr std::size_t push_steps = 4;

  void arrive(vertex v, std::uint64_t bits) {
    if (arriving_[v] == 0) next_wave_.push_back(v);
    arriving_[v] |= bits;
  }

  /// Makes the arrivals the wave of this level, and returns how many edges leave it.
  template <class T>
  std::size_t settle(std::size_t level, const adjacency<T>& out) {
    for (const vertex v : wave_) fresh_[v] = 0;
    wave_.swap(next_wave_);
    next_wave_.clear();
    fresh_.swap(arriving_);
    std::size_t edges = 0;
    for (const vertex v : wave_) {
      reached[v] |= fresh_[v];
      edges += out[v].size();
    }
    if (std::has_single_bit(level)) digits.resize(digits.size() + vertices);
    for (; level != 0; level &= level - 1) {
      std::uint64_t* digit = &digits[static_cast<std::size_t>(std::countr_zero(level)) * vertices];
      for (const vertex v : wave_) digit[v] |= fresh_[v];
    }
    return edges;
  }

  template <class T>
  void push(const adjacency<T>& out) {
    for (const vertex u : wave_) {
      for (const arc<T>& a : out[u]) {
        if (const std::uint64_t bits = fresh_[u] & ~reached[a.other]; bits != 0)
          arrive(a.other, bits);
      }
    }
  }

  template <class T>
  void pull(const adjacency<T>& in) {
    for (vertex v = 0; v < vertices; ++v) {
      if (reached[v] == all_) continue;
      std::uint64_t bits = 0;
      for (const arc<T>& a : in[v]) bits |= fresh_[a.other];
      if ((arriving_[v] = bits & ~reached[v]) != 0) next_wave_.push_back(v);
    }
  }

  std::uint64_t all_ = 0;
  std::vector<std::uint64_t> fresh_;    // the sources that reached a vertex at this level
  std::vector<std::uint64_t> arriving_; // and at the next
  std::vector<vertex> wave_;
  std::vector<vertex> next_wave_;
};

/// Turns levels into distances; `worth[d]` is the weight of 2^d edges.
template <weight_type T>
struct level_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const level_words& levels, const T* worth,
                                         matrix_view<T> panel) {
    // At most 16 lanes, so that even a 16-bit lane has a bit for each.
    using L = lanes<shortest_path, T, std::min(Bytes, 16 * sizeof(T))>;
    using bit = std::make_unsigned_t<integer_of_size<sizeof(T)>>;
    using bits = vec<bit, L::count>;
    static constexpr bit powers[] = {1,   2,   4,    8,    16,   32,   64,    128,
                                     256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    bits own_bit;
    load(own_bit, powers);
    typename L::type none;
    L::clear(none);
    const std::size_t n = levels.vertices;
    const std::size_t digits = levels.digit_count();
    const std::uint64_t* words = levels.digits.data();
    for (std::size_t v = 0; v < n; ++v) {
      for (std::size_t j = 0; j < panel.cols(); j += L::count) {
        typename L::type distance{};
        for (std::size_t d = 0; d < digits; ++d) {
          typename L::type longer = none;
          L::relax(longer, worth[d], distance);
          distance = (own_bit & static_cast<bit>(words[d * n + v] >> j)) != 0 ? longer : distance;
        }
        distance = (own_bit & static_cast<bit>(levels.reached[v] >> j)) != 0 ? distance : none;
        store(panel.row(v) + j, distance);
      }
    }
  }
};

template <weight_type T>
class breadth_first_solver final : public panel_solver<T> {
public:
  static bool suits(const problem<T>& input) {
    return !input.is_reweighted() && input.weights().lightest == input.weights().heaviest;
  }

  explicit breadth_first_solver(problem<T>& input)
      : panel_solver<T>("johnson", nearby_order(input.out(), word)),
        in_(input.vertices(), incoming(input.out(), this->order())), out_(in_.reversed()),
        cost_(input.threads()) {
    T sum = shortest_path::edge(input.weights().lightest);
    for (T& worth : worth_) worth = std::exchange(sum, extended<shortest_path>(sum, sum));
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    solve_and_count(sources, panel, unlimited);
  }

  double solve_and_count(std::span<const vertex> sources, matrix_view<T> panel,
                         double /*budget*/) const override {
    double cost = 0;
    for (std::size_t first = 0; first < sources.size(); first += word) {
      const level_words levels(out_, in_,
                               sources.subspan(first, std::min(word, sources.size() - first)));
      dispatch<level_routine<T>>(cost_.set, levels, worth_.data(),
                                 panel.slice_cols({first, std::min(panel.cols(), first + word)}));
      cost += 0.75 * real(levels.steps) * cost_.scalar_step +
              real(levels.digits.size()) * cost_.panel_edge();
    }
    return cost;
  }

private:
  static constexpr std::size_t word = 64;

  adjacency<T> in_;
  adjacency<T> out_;
  cost_model<T> cost_;
  std::array<T, 32> worth_{};
};

} // namespace apsp::detail
