#pragma once

#include <apsp/core/error.hpp>

#include <utility>

namespace apsp::detail {

template <class Given, class T>
concept scalar_for = std::convertible_to<Given, T> && std::is_scalar_v<std::remove_cvref_t<Given>>;
template <class Given, class T>
concept object_for = std::convertible_to<Given, T> && !scalar_for<Given, T>;

template <class Object>
concept promotes_to_number = std::is_arithmetic_v<decltype(+std::declval<Object>())>;

/// A parameter that takes whatever converts to `T`, but refuses a number outside its range, which
/// the language would wrap or make infinite. Fractions round as they do in any conversion.
template <weight_type T>
class given_weight {
public:
  given_weight() = default;

  template <scalar_for<T> Number>
  given_weight(Number w) : value_(narrowed(w)) {}

  template <object_for<T> Object>
  given_weight(Object&& w) { // NOLINT(bugprone-forwarding-reference-overload)
    if constexpr (promotes_to_number<Object&>) {
      value_ = narrowed(+w);
    } else {
      value_ = std::forward<Object>(w);
    }
  }

  [[nodiscard]] T value() const noexcept { return value_; }

private:
  template <class Number>
  static T narrowed(Number given) {
    using limits = std::numeric_limits<T>;
    if constexpr (std::floating_point<Number> && !std::same_as<Number, T>) {
      const auto w = static_cast<long double>(given);
      if (w > std::numeric_limits<Number>::max()) return infinity<T>;
      // NaN and -inf pass into a real type, where the solver names their edge.
      const bool held =
          std::integral<T>
              ? w >= limits::lowest() && w < -static_cast<long double>(limits::lowest())
              : !(magnitude(w) > limits::max() && w >= std::numeric_limits<Number>::lowest());
      if (!held) refuse(static_cast<double>(given));
    } else if constexpr (std::integral<T> && !std::same_as<Number, T>) {
      const auto w = +given;
      const auto held = static_cast<T>(w);
      if (static_cast<decltype(w)>(held) != w || (held > 0) != (w > 0)) {
        using shown = std::conditional_t<(sizeof w > 8), double, decltype(+given)>;
        refuse(static_cast<shown>(w));
      }
    }
    return static_cast<T>(given);
  }

  template <class Number>
  [[noreturn]] static void refuse(Number w) {
    throw invalid_input(
        message("the weight ", w, " does not fit the graph's type, ", type_name<T>));
  }

  T value_{};
};

} // namespace apsp::detail
