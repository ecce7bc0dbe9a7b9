#pragma once

#include <apsp/core/options.hpp>
#include <apsp/core/weight.hpp>

#include <span>
#include <string_view>

namespace apsp {

/// The predecessor of a source itself, and of a vertex that it cannot reach.
inline constexpr std::int32_t no_predecessor = -1;

/// Everything about one source, indexed by target. The spans last until the callback returns.
template <weight_type T>
struct row {
  std::size_t source;
  std::span<const T> distances;
  std::span<const std::int32_t> predecessors; ///< empty unless paths were asked for
};

/// How a result was computed.
struct run_info {
  std::string_view method;
  apsp::isa isa;
  /// The threads at the method's disposal; a small graph leaves some asleep.
  std::size_t threads;
};

} // namespace apsp
