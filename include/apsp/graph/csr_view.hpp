#pragma once

#include <apsp/graph/graph.hpp>

namespace apsp {
namespace detail {

template <class Index>
concept index_type = std::integral<Index> &&(sizeof(Index) == 4 || sizeof(Index) == 8);

/// An array of indices of either width. A negative one reads as huge, and so fails any check.
class index_array {
public:
  index_array() = default;

  template <index_type Index>
  explicit index_array(const Index* indices) noexcept
      : bytes_(reinterpret_cast<const std::byte*>(indices)), wide_(sizeof(Index) == 8),
        signed_(std::signed_integral<Index>) {}

  [[nodiscard]] bool is_null() const noexcept { return bytes_ == nullptr; }

  std::uint64_t operator[](std::size_t i) const noexcept {
    return wide_ ? read<std::uint64_t>(i) : signed_ ? read<std::int32_t>(i) : read<vertex>(i);
  }

private:
  template <class Index>
  [[nodiscard]] std::uint64_t read(std::size_t i) const noexcept {
    Index index = 0;
    __builtin_memcpy(&index, bytes_ + i * sizeof index, sizeof index);
    return static_cast<std::uint64_t>(index);
  }

  const std::byte* bytes_ = nullptr;
  bool wide_ = false;
  bool signed_ = false;
};

} // namespace detail

/// Compressed rows in somebody else's memory: the edges that leave `u` are those from `starts[u]`
/// up to `starts[u + 1]`, in any order. Every stored entry is an edge, even a zero.
template <weight_type T>
class csr_view {
public:
  using value_type = T;

  csr_view() = default;

  /// `starts` has `vertices + 1` entries. Either kind of index may have 32 or 64 bits.
  template <detail::index_type Start, detail::index_type Target>
  csr_view(std::size_t vertices, const Start* starts, const Target* targets,
           const T* weights) noexcept
      : vertices_(vertices), starts_(starts), targets_(targets), weights_(weights) {}

  [[nodiscard]] std::size_t vertices() const noexcept { return vertices_; }

private:
  friend class detail::edge_source<T>;

  /// The targets are checked as they are read.
  [[gnu::noinline]] void check() const {
    detail::check_vertex_count(vertices_);
    if (vertices_ == 0) return;
    if (starts_.is_null()) throw invalid_input("the compressed rows' starts are null");
    for (std::size_t u = 0; u < vertices_; ++u) {
      const auto first = static_cast<std::int64_t>(starts_[u]);
      const auto last = static_cast<std::int64_t>(starts_[u + 1]);
      if (first < 0 || last < first) {
        throw invalid_input(
            detail::message("compressed row ", u, " starts at ", first, " and ends at ", last));
      }
    }
    if (entries() > 0 && (targets_.is_null() || weights_ == nullptr))
      throw invalid_input("the compressed rows' targets or weights are null");
  }

  [[nodiscard]] std::size_t entries() const noexcept {
    return vertices_ == 0 ? 0 : starts_[vertices_] - starts_[0];
  }

  [[nodiscard]] edge<T> entry(std::size_t u, std::size_t i) const {
    if (targets_[i] >= vertices_) [[unlikely]] {
      throw invalid_input(detail::message("compressed row ", u, " has an edge to vertex ",
                                          static_cast<std::int64_t>(targets_[i]),
                                          ", but the graph has ", vertices_, " vertices"));
    }
    return {static_cast<detail::vertex>(u), static_cast<detail::vertex>(targets_[i]), weights_[i]};
  }

  std::size_t vertices_ = 0;
  detail::index_array starts_;
  detail::index_array targets_;
  const T* weights_ = nullptr;
};

} // namespace apsp
