#pragma once

#include <apsp/graph/edge_source.hpp>

#include <bit>

#include <vector>

namespace apsp::detail {

/// Otherwise lists of its edges are quicker to scan, and far smaller.
constexpr bool is_worth_reading_as_matrix(double edges, double cells) { return 8 * edges >= cells; }

/// The edges vertex by vertex, with the caller's own weights. They are read in place if they are
/// stored that way, unless that is in a matrix with few edges.
template <weight_type T>
class out_edges {
public:
  /// Runs a body on ranges of sources that make up all, on any threads.
  using sharer = function_ref<void(function_ref<void(index_range)>)>;

  /// `edge_count` need only be roughly right.
  [[gnu::noinline]] out_edges(const edge_source<T>& edges, std::size_t edge_count, sharer share)
      : vertices_(edges.vertices()) {
    edge_source<T> one_way = edges;
    one_way.both_ways_ = false;
    if (!one_way.is_as_stored() || !edges.sorted_ ||
        (edges.is_dense() && !is_worth_reading_as_matrix(real(edge_count), real(edges.passed())))) {
      copy([&](const auto& visit) {
        share([&](index_range sources) { edges.for_each(sources, visit); });
      });
      return;
    }
    read_in_place(one_way);
    if (!edges.both_ways_) return;
    if (edges.matrix_.rows() > 0) {
      read_in_place(one_way.reversed());
      return;
    }
    copy([this](const auto& visit) {
      const rows own = parts_[0]; // a copy, which no store can change
      for (vertex u = 0, n = static_cast<vertex>(vertices_); u < n; ++u)
        scan(own, u, [&](vertex v, T w) { visit(v, u, w); });
    });
  }

  explicit out_edges(const edge_source<T>& edges)
      : out_edges(edges, edges.passed(), [&](function_ref<void(index_range)> body) {
          body({0, edges.vertices()});
        }) {}

  [[nodiscard]] std::size_t vertices() const noexcept { return vertices_; }

  /// Self-loops are included.
  template <std::invocable<vertex, T> Visit>
  [[gnu::always_inline]] void for_each(vertex u, const Visit& visit) const {
    for (const rows& own : std::span(parts_.data(), part_count_)) scan(own, u, visit);
  }

  /// For a vertex whose edges will be wanted soon.
  void prefetch(vertex u) const noexcept {
    const std::size_t first = parts_[0].places(u, vertices_).first;
    __builtin_prefetch(parts_[0].targets.from(first).bytes);
    __builtin_prefetch(parts_[0].weights.from(first).bytes);
  }

private:
  template <class Value>
  struct strided {
    strided() = default;
    strided(const void* first, std::ptrdiff_t between = sizeof(Value))
        : bytes(static_cast<const std::byte*>(first)), step(between) {}

    const std::byte* bytes = nullptr;
    std::ptrdiff_t step = 0;

    [[nodiscard]] strided from(std::size_t i) const noexcept {
      return {bytes + step * static_cast<std::ptrdiff_t>(i), step};
    }
    Value next() noexcept {
      Value value;
      __builtin_memcpy(&value, std::exchange(bytes, bytes + step), sizeof value);
      return value;
    }
  };

  /// Any form as compressed rows. Those of a matrix have no `starts`, and share their targets.
  struct rows {
    index_array starts;
    strided<vertex> targets;
    strided<T> weights;
    std::ptrdiff_t row_step = 0;
    const typename edge_source<T>::row_reader* read = nullptr;

    [[nodiscard]] index_range places(vertex u, std::size_t n) const noexcept {
      return starts.bytes() == nullptr ? index_range{0, n} : index_range{starts[u], starts[u + 1]};
    }
  };

  template <std::invocable<vertex, T> Visit>
  [[gnu::always_inline]] void scan(const rows& own, vertex u, const Visit& visit) const {
    const auto [first, last] = own.places(u, vertices_);
    const buffer<T> fetched = own.read != nullptr ? fetch(*own.read, u) : buffer<T>();
    strided<T> weights = own.weights.from(first);
    weights.bytes += own.row_step * static_cast<std::ptrdiff_t>(u);
    if (own.read != nullptr) weights = {fetched.data()};
    strided<vertex> targets = own.targets.from(first);
    for (std::size_t left = last - first; left > 0; --left) {
      const vertex v = targets.next();
      if (const T w = weights.next(); w != infinity<T>) visit(v, w);
    }
  }

  [[nodiscard, gnu::noinline]] buffer<T> fetch(const typename edge_source<T>::row_reader& read,
                                               vertex u) const {
    buffer<T> row(vertices_);
    read(u, row.data());
    return row;
  }

  void read_in_place(const edge_source<T>& edges) {
    constexpr std::ptrdiff_t cell = sizeof(T);
    rows& own = parts_[part_count_++];
    if (const csr_view<T>& given = edges.compressed_; given.entries().size() > 0) {
      const std::size_t width = given.targets_.width();
      const std::size_t low_word = std::endian::native == std::endian::little ? 0 : width - 4;
      own = {given.starts_,
             {given.targets_.bytes() + low_word, static_cast<std::ptrdiff_t>(width)},
             given.weights_};
    } else if (edges.is_dense()) {
      identity_.resize(vertices_);
      for (vertex v = 0; v < vertices_; ++v) identity_[v] = v;
      const matrix_view<const T> m = edges.matrix_;
      own = {{},
             identity_.data(),
             {m.data(), m.col_stride() * cell},
             m.row_stride() * cell,
             edges.read_};
    } else {
      const std::span<const edge<T>> list = edges.list_;
      list_starts_.resize(vertices_ + 1);
      for (std::size_t i = 0; i < list.size(); ++i) list_starts_[list[i].from + 1] = i + 1;
      for (std::size_t u = 0; u < vertices_; ++u)
        list_starts_[u + 1] = std::max(list_starts_[u + 1], list_starts_[u]);
      own.starts = index_array(list_starts_.data());
      if (list.empty()) return;
      own.targets = {&list[0].to, sizeof(edge<T>)};
      own.weights = {&list[0].weight, sizeof(edge<T>)};
    }
  }

  /// `for_each_edge(visit)` is called twice.
  template <class Produce>
  void copy(const Produce& for_each_edge) {
    starts_.resize(vertices_ + 2);
    for_each_edge([counts = starts_.data() + 2](vertex u, vertex /*v*/, T /*w*/) { ++counts[u]; });
    for (std::size_t u = 1; u < starts_.size(); ++u) starts_[u] += starts_[u - 1];
    targets_ = buffer<vertex>(starts_.back());
    weights_ = buffer<T>(starts_.back());
    for_each_edge([next = &starts_[1], to = targets_.data(),
                   weights = weights_.data()](vertex u, vertex v, T w) {
      to[next[u]] = v;
      weights[next[u]++] = w;
    });
    parts_[part_count_++] = {index_array(starts_.data()), targets_.data(), weights_.data()};
  }

  std::size_t vertices_;
  std::array<rows, 2> parts_; // the second has the ways back, if edges run both ways
  std::size_t part_count_ = 0;
  std::vector<vertex> identity_;
  std::vector<std::size_t> list_starts_;
  std::vector<std::size_t> starts_; // these three are the copy
  buffer<vertex> targets_;
  buffer<T> weights_;
};

} // namespace apsp::detail
