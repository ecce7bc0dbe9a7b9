#pragma once

// Breadth-first search from 64 sources at once, one to a bit (Then and others, 2014), for graphs
// whose edges all weigh the same. A source's level at a vertex is kept in binary, one word for each
// digit, so the search is all word operations and the panel is written once, at the end.

#include <apsp/pipe/prepared.hpp>
#include <apsp/sparse/nearby_order.hpp>

#include <bit>
#include <vector>

namespace apsp::detail {

/// The outcome of one search: words of one bit for each source.
struct level_words {
  std::size_t vertices;
  std::vector<std::uint64_t> reached;
  std::vector<std::uint64_t> digits; // digit after digit, each with a word for every vertex

  /// `in` is `out` reversed.
  template <class T>
  level_words(const adjacency<T>& out, const adjacency<T>& in, std::span<const vertex> sources)
      : vertices(out.rows()), reached(vertices), current_(vertices), arriving_(vertices) {
    for (std::size_t lane = 0; lane < sources.size(); ++lane) {
      arrive(sources[lane], std::uint64_t{1} << lane);
      all_ |= std::uint64_t{1} << lane;
    }
    for (std::size_t level = 0; !next_frontier_.empty(); ++level) {
      const std::size_t edges = settle(level, out);
      // A push costs several pulls, so a frontier with many of the edges is better pulled from.
      edges* push_steps > in.arcs() + vertices* push_steps ? pull(in) : push(out);
    }
  }

  [[nodiscard]] std::size_t digit_count() const noexcept { return digits.size() / vertices; }

private:
  static constexpr std::size_t push_steps = 4;

  void arrive(vertex v, std::uint64_t bits) {
    if (arriving_[v] == 0) next_frontier_.push_back(v);
    arriving_[v] |= bits;
  }

  /// Makes the arrivals the frontier of this level, and returns how many edges leave it.
  template <class T>
  std::size_t settle(std::size_t level, const adjacency<T>& out) {
    for (const vertex v : frontier_) current_[v] = 0;
    frontier_.swap(next_frontier_);
    next_frontier_.clear();
    current_.swap(arriving_);
    std::size_t edges = 0;
    for (const vertex v : frontier_) {
      reached[v] |= current_[v];
      edges += out[v].size();
    }
    if (std::has_single_bit(level)) digits.resize(digits.size() + vertices);
    for (; level != 0; level &= level - 1) {
      std::uint64_t* digit = &digits[static_cast<std::size_t>(std::countr_zero(level)) * vertices];
      for (const vertex v : frontier_) digit[v] |= current_[v];
    }
    return edges;
  }

  template <class T>
  void push(const adjacency<T>& out) {
    for (const vertex u : frontier_) {
      for (const arc<T>& a : out[u]) {
        if (const std::uint64_t bits = current_[u] & ~reached[a.other]; bits != 0)
          arrive(a.other, bits);
      }
    }
  }

  template <class T>
  void pull(const adjacency<T>& in) {
    for (vertex v = 0; v < vertices; ++v) {
      if (reached[v] == all_) continue;
      std::uint64_t bits = 0;
      for (const arc<T>& a : in[v]) bits |= current_[a.other];
      if ((arriving_[v] = bits & ~reached[v]) != 0) next_frontier_.push_back(v);
    }
  }

  std::uint64_t all_ = 0;
  std::vector<std::uint64_t> current_;  // the sources that reached a vertex at this level
  std::vector<std::uint64_t> arriving_; // and at the next
  std::vector<vertex> frontier_;
  std::vector<vertex> next_frontier_;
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
class breadth_first_engine final : public engine<T> {
public:
  explicit breadth_first_engine(const problem<T>& input)
      : engine<T>(nearby_order(input.out(), word), input.vertices()),
        in_(input.vertices(), incoming(input, this->order)), out_(in_.reversed()),
        isa_(input.isa()) {
    T sum = shortest_path::edge(input.weights().lightest);
    for (T& worth : worth_) worth = std::exchange(sum, extended<shortest_path>(sum, sum));
  }

  void solve(std::span<const vertex> sources, matrix_view<T> panel) const override {
    for (std::size_t first = 0; first < sources.size(); first += word) {
      const level_words levels(out_, in_,
                               sources.subspan(first, std::min(word, sources.size() - first)));
      dispatch<level_routine<T>>(isa_, levels, worth_.data(),
                                 panel.slice_cols({first, std::min(panel.cols(), first + word)}));
    }
  }

private:
  static constexpr std::size_t word = 64;

  adjacency<T> in_;
  adjacency<T> out_;
  isa isa_;
  std::array<T, 32> worth_{};
};

} // namespace apsp::detail
