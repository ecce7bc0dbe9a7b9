#pragma once

#include <apsp/core/compiler.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>
#include <type_traits>

namespace apsp {

/// The edge weights: signed integers of 16, 32 or 64 bits, float and double.
template <class T>
concept weight_type = (std::signed_integral<T> && sizeof(T) >= 2 && sizeof(T) <= 8) ||
                      std::same_as<T, float> || std::same_as<T, double>;

namespace detail {

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
inline constexpr bool finite_math_only = true;
#else
inline constexpr bool finite_math_only = false;
#endif

template <weight_type T>
consteval T make_infinity() {
  static_assert(std::integral<T> || !finite_math_only,
                "apsp marks a missing path with IEEE infinity, which -ffast-math takes away. "
                "Add -fno-fast-math to this file, or use integer weights.");
  return std::integral<T> ? std::numeric_limits<T>::max() : std::numeric_limits<T>::infinity();
}

/// Vertices are stored in 32 bits. Whatever counts cells or edges is a `std::size_t`.
using vertex = std::uint32_t;
inline constexpr vertex no_vertex = ~vertex{0};
inline constexpr std::size_t max_vertices = std::numeric_limits<std::int32_t>::max();

__extension__ using int128 = __int128;
__extension__ using uint128 = unsigned __int128;

/// Holds the weight of any simple path: exactly for integers, with guard digits for reals.
template <weight_type T>
using wide =
    std::conditional_t<std::integral<T>, std::conditional_t<sizeof(T) == 8, int128, std::int64_t>,
                       std::conditional_t<sizeof(T) == 8, long double, double>>;

/// Above the weight of any path. Strict modes have no `numeric_limits` for 128 bits.
template <weight_type T>
inline constexpr wide<T> beyond_all_paths = std::integral<T>
                                                ? static_cast<wide<T>>(uint128{1}
                                                                       << (8 * sizeof(wide<T>) - 2))
                                                : std::numeric_limits<wide<T>>::max();

/// The relative size of one rounding; zero for integers.
template <class T>
inline constexpr T epsilon = std::floating_point<T> ? std::numeric_limits<T>::epsilon() : T{};

template <weight_type T>
inline constexpr std::string_view type_name = std::floating_point<T>
                                                  ? (sizeof(T) == 4 ? "f32" : "f64")
                                                  : (sizeof(T) == 2   ? "i16"
                                                     : sizeof(T) == 4 ? "i32"
                                                                      : "i64");

template <class T>
constexpr T magnitude(T x) {
  return x < 0 ? static_cast<T>(-x) : x;
}

template <class Count>
constexpr double real(Count count) {
  return static_cast<double>(count);
}

constexpr std::size_t ceil_div(std::size_t a, std::size_t b) {
  return a / b + (a % b != 0 ? 1 : 0);
}
constexpr std::size_t gcd(std::size_t a, std::size_t b) { return b == 0 ? a : gcd(b, a % b); }
constexpr std::size_t round_up(std::size_t a, std::size_t b) { return ceil_div(a, b) * b; }

} // namespace detail

/// The distance where there is no path, and the weight of an edge that is not there.
template <weight_type T>
inline constexpr T infinity = detail::make_infinity<T>();

/// The distance of a pair that can pass through a negative cycle, where those are marked.
template <weight_type T>
inline constexpr T minus_infinity = std::integral<T> ? std::numeric_limits<T>::lowest()
                                                     : -infinity<T>;

namespace detail {

/// Read as unsigned integers, *plain* weights, which are those from 0.0 up to infinity, keep their
/// order, and all others come after them. So the extremes of the bits say whether all are plain.
template <weight_type T>
using weight_bits =
    std::conditional_t<sizeof(T) == 8, std::uint64_t,
                       std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint16_t>>;

template <weight_type T>
struct bit_extremes {
  weight_bits<T> least = std::numeric_limits<weight_bits<T>>::max();
  weight_bits<T> most = 0;

  constexpr void take(T w) noexcept {
    const auto bits = std::bit_cast<weight_bits<T>>(w);
    least = bits < least ? bits : least;
    most = bits > most ? bits : most;
  }
};

/// Whether `x` is a finite value of `T`.
template <weight_type T>
constexpr bool fits(wide<T> x) {
  using limits = std::numeric_limits<T>;
  return x >= limits::lowest() && (std::integral<T> ? x < limits::max() : x <= limits::max());
}

} // namespace detail
} // namespace apsp
