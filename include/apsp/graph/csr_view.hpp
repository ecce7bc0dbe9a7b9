#pragma once

#include <apsp/graph/graph.hpp>
#include <apsp/matrix/matrix_view.hpp>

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
      : bytes_(reinterpret_cast<const std::byte*>(indices)), width_(sizeof(Index)),
        signed_(std::signed_integral<Index>) {}

  [[nodiscard]] const std::byte* bytes() const noexcept { return bytes_; }
  [[nodiscard]] std::size_t width() const noexcept { return width_; }

  std::uint64_t operator[](std::size_t i) const noexcept {
    if (width_ == 8) return read<std::uint64_t>(i);
    return signed_ ? static_cast<std::uint64_t>(read<std::int32_t>(i)) : read<vertex>(i);
  }

  /// The place in `range` of the first index above `most`, which is below 2³¹; or its end.
  [[nodiscard]] std::size_t find_above(index_range range, std::size_t most) const noexcept {
    std::size_t i = skip(range, [&]<class Word>(std::size_t at, Word /*type*/) {
      return read<Word>(at) | (static_cast<Word>(most) - read<Word>(at));
    });
    while (i < range.last && (*this)[i] <= most) ++i;
    return i;
  }

  /// Likewise, of the first that is negative or above the next.
  [[nodiscard]] std::size_t find_fall(index_range range) const noexcept {
    std::size_t i = skip(range, [&]<class Word>(std::size_t at, Word /*type*/) {
      return read<Word>(at) | read<Word>(at + 1) | (read<Word>(at + 1) - read<Word>(at));
    });
    while (i < range.last && (*this)[i] <= (*this)[i + 1] && (*this)[i + 1] >> 63U == 0) ++i;
    return i;
  }

private:
  template <class Index>
  [[nodiscard]] Index read(std::size_t i) const noexcept {
    Index index = 0;
    __builtin_memcpy(&index, bytes_ + i * sizeof index, sizeof index);
    return index;
  }

  /// Passes the runs in which `test` never sets the top bit. Their fixed length lets a compiler
  /// vectorise this at -O2.
  template <class Test>
  [[nodiscard]] std::size_t skip(index_range range, const Test& test) const noexcept {
    const auto skip_words = [&]<class Word>(Word type) {
      constexpr std::size_t run = 128;
      for (; range.first + run <= range.last; range.first += run) {
        Word bits = 0;
#pragma GCC unroll 8
        for (std::size_t i = 0; i < run; ++i) bits |= test(range.first + i, type);
        if (bits >> (8 * sizeof bits - 1) != 0) break;
      }
      return range.first;
    };
    return width_ == 8 ? skip_words(std::uint64_t{}) : skip_words(vertex{});
  }

  const std::byte* bytes_ = nullptr;
  std::uint8_t width_ = 0;
  bool signed_ = false;
};

template <weight_type T>
class out_edges;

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
  friend class detail::out_edges<T>;

  [[gnu::noinline]] void check() const {
    using detail::message;
    detail::check_vertex_count(vertices_);
    if (vertices_ == 0) return;
    if (starts_.bytes() == nullptr) throw invalid_input("the compressed rows' starts are null");
    if (const std::size_t u = starts_.find_fall({0, vertices_}); u < vertices_) {
      throw invalid_input(message("compressed row ", u, " starts at ",
                                  static_cast<std::int64_t>(starts_[u]), " and ends at ",
                                  static_cast<std::int64_t>(starts_[u + 1])));
    }
    if (entries().size() > 0 && (targets_.bytes() == nullptr || weights_ == nullptr))
      throw invalid_input("the compressed rows' targets or weights are null");
    if (const std::size_t i = targets_.find_above(entries(), vertices_ - 1); i < entries().last) {
      std::size_t u = 0;
      while (starts_[u + 1] <= i) ++u;
      throw invalid_input(message("compressed row ", u, " has an edge to vertex ",
                                  static_cast<std::int64_t>(targets_[i]), ", but the graph has ",
                                  vertices_, " vertices"));
    }
  }

  [[nodiscard]] index_range entries() const noexcept {
    return vertices_ == 0 ? index_range{} : index_range{starts_[0], starts_[vertices_]};
  }

  std::size_t vertices_ = 0;
  detail::index_array starts_;
  detail::index_array targets_;
  const T* weights_ = nullptr;
};

} // namespace apsp
