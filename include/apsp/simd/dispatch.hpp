#pragma once

// Run-time choice of the instruction set.
//
// A vector routine is a type with `template <std::size_t Bytes> static void run(...)`, written once
// on GCC's vector extensions. It is inlined into one wrapper per instruction set, and only the
// wrappers carry a `target` attribute, so callers need no -march and the linker can never swap one
// set's code for another's. A lambda in a routine must be inlined too, and no OpenMP may be in one:
// neither inherits the target.

#include <apsp/core/error.hpp>
#include <apsp/core/options.hpp>

#if defined(__NVCC__) && defined(__CUDACC__) // see core/compiler.hpp for the form of the message
#include "nvcc cannot compile apsp's vector code: call apsp from a host source file (.cpp)"
#endif

namespace apsp {

/// Whether this CPU can run `set`. For Windows, g++ spills vectors of over 16 bytes to a stack that
/// it does not align (GCC bug 54412), so it gets none.
inline bool supported(isa set) noexcept {
  if (set != isa::avx2 && set != isa::avx512) return true;
#if defined(__x86_64__) && (defined(__clang__) || !defined(_WIN32))
  __builtin_cpu_init();
  if (set == isa::avx2) return __builtin_cpu_supports("avx2");
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
         __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
#else
  return false;
#endif
}

namespace detail {

inline isa resolve(isa wanted) {
  if (wanted == isa::automatic) {
    static const isa widest = supported(isa::avx512) ? isa::avx512
                              : supported(isa::avx2) ? isa::avx2
                                                     : isa::baseline;
    return widest;
  }
  if (!supported(wanted))
    throw invalid_input(message("this CPU does not have ", to_string(wanted)));
  return wanted;
}

/// The `Bytes` of `isa::scalar`: one lane, whatever its size.
inline constexpr std::size_t one_lane = 0;

constexpr std::size_t vector_bytes(isa set) {
  return set == isa::avx512 ? 64 : set == isa::avx2 ? 32 : set == isa::baseline ? 16 : one_lane;
}

/// The widest set up to `set` whose vectors a row of `width` elements fills. Routines whose last
/// vector overlaps the one before it then need no loop for short rows.
template <class T>
constexpr isa fitting(isa set, std::size_t width) {
  while (width * sizeof(T) < vector_bytes(set))
    set = set == isa::avx512 ? isa::avx2 : set == isa::avx2 ? isa::baseline : isa::scalar;
  return set;
}

#ifdef __x86_64__

constexpr std::size_t vector_registers(std::size_t bytes) { return bytes == 64 ? 32 : 16; }

/// Whether one instruction takes the min of integers of this size.
template <std::size_t Bytes, std::size_t LaneBytes>
inline constexpr bool has_integer_min = Bytes == 64 || (Bytes == 32 && LaneBytes <= 4);

template <class Routine, class... Args>
[[gnu::target("avx512f,avx512bw,avx512dq,avx512vl"), gnu::flatten]]
#ifdef __clang__
[[clang::min_vector_width(512)]]
#endif
void run_avx512(const Args&... args) {
  Routine::template run<64>(args...);
}

template <class Routine, class... Args>
[[gnu::target("avx2"), gnu::flatten]] void run_avx2(const Args&... args) {
  Routine::template run<32>(args...);
}

#else

constexpr std::size_t vector_registers(std::size_t /*bytes*/) { return 32; }

template <std::size_t Bytes, std::size_t LaneBytes>
inline constexpr bool has_integer_min = LaneBytes <= 4;

#endif

template <class Routine, class... Args>
[[gnu::noinline]] void run_baseline(const Args&... args) {
  Routine::template run<16>(args...);
}

template <class Routine, class... Args>
[[gnu::noinline]] void run_scalar(const Args&... args) {
  Routine::template run<one_lane>(args...);
}

template <class Routine, class... Args>
void dispatch(isa set, const Args&... args) {
  switch (set) {
#ifdef __x86_64__
  case isa::avx512: return run_avx512<Routine>(args...);
  case isa::avx2: return run_avx2<Routine>(args...);
#endif
  case isa::scalar: return run_scalar<Routine>(args...);
  default: return run_baseline<Routine>(args...);
  }
}

} // namespace detail
} // namespace apsp
