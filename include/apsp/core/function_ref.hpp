#pragma once

#include <apsp/core/compiler.hpp>

#include <concepts>
#include <type_traits>
#include <utility>

namespace apsp::detail {

template <class Signature>
class function_ref;

/// A borrowed callable. Coarse-grained loops take one, so that they are compiled only once.
template <class R, class... Args>
class function_ref<R(Args...)> {
public:
  template <std::invocable<Args...> F>
  function_ref(const F& f) noexcept
      : object_(&f), call_([](const void* object, Args... args) -> R {
          return (*static_cast<const F*>(object))(std::forward<Args>(args)...);
        }) {}

  R operator()(Args... args) const { return call_(object_, std::forward<Args>(args)...); }

private:
  const void* object_;
  R (*call_)(const void*, Args...);
};

} // namespace apsp::detail
