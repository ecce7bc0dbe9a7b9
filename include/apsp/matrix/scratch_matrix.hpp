#pragma once

#include <apsp/core/memory.hpp>
#include <apsp/matrix/matrix_view.hpp>

namespace apsp::detail {

/// The stride of a row of `width` elements: whole cache lines, but never a multiple of 4 KiB,
/// which would crowd a column into one cache set.
template <class T>
constexpr std::size_t padded_width(std::size_t width) {
  const std::size_t lines = ceil_div(width * sizeof(T), cache_line);
  return (lines % 64 == 0 ? lines + 1 : lines) * cache_line / sizeof(T);
}

/// A plain row-major matrix with aligned rows, uninitialised.
template <class T>
class scratch_matrix {
public:
  scratch_matrix() = default;
  [[gnu::noinline]] scratch_matrix(std::size_t rows, std::size_t cols)
      : cells_(rows * padded_width<T>(cols)),
        view_(cells_.data(), rows, cols, static_cast<std::ptrdiff_t>(padded_width<T>(cols))) {}

  [[nodiscard]] matrix_view<T> view() const noexcept { return view_; }

private:
  buffer<T> cells_;
  matrix_view<T> view_;
};

} // namespace apsp::detail
