#pragma once

// Floyd-Warshall on a matrix so small that it stays in registers, a row in each.

#include <apsp/core/memory.hpp>
#include <apsp/matrix/matrix_view.hpp>
#include <apsp/simd/lanes.hpp>

#include <utility>

namespace apsp::detail {

/// The most vertices whose rows each fit a register, and all fit the registers.
template <weight_type T>
constexpr std::size_t most_in_registers(std::size_t bytes) {
  return bytes < 32 ? 0 : std::min(bytes / sizeof(T), vector_registers(bytes) / 2);
}

/// The rows are gapless. Unless they are whole vectors, there is room for one more
/// vector after them: lanes past a row's end hold the start of the next, and do no harm, since rows
/// are stored back first to last.
template <class S, weight_type T>
struct register_closure_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(T* cells, std::size_t n) {
    using L = lanes<S, T, Bytes>;
    constexpr std::size_t most = most_in_registers<T>(Bytes);
    if constexpr (most > 0) {
      if constexpr (most == L::count && most <= 8) {
        if (n == most) return close_square<L>(cells, std::make_index_sequence<most>());
      }
      alignas(cache_line) T apart[most * L::count];
      typename L::type row;
      for (std::size_t i = 0; i < n; ++i) {
        load(row, cells + i * n);
        store(apart + i * L::count, row);
      }
      close<L, most>(apart, n);
      for (std::size_t i = 0; i < n; ++i) {
        load(row, apart + i * L::count);
        store(cells + i * n, row);
      }
    }
  }

private:
  /// With every index known, a shuffle does what otherwise takes a store and a load.
  template <class L, std::size_t... I>
  [[gnu::always_inline]] static void close_square(T* cells, std::index_sequence<I...> all) {
    typename L::type best[L::count];
    (load(best[I], cells + I * L::count), ...);
    (relax_through<L, I>(best, all), ...);
    (store(cells + I * L::count, best[I]), ...);
  }

  template <class L, std::size_t K, std::size_t... I>
  [[gnu::always_inline]] static void relax_through(typename L::type* best,
                                                   std::index_sequence<I...> /*all*/) {
    const typename L::type from_k = best[K];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < L::count; ++i) {
      const typename L::type to_k = {(static_cast<void>(I), best[i][K])...};
      if (i != K) L::relax(best[i], to_k, from_k);
    }
  }

  template <class L, std::size_t Most>
  [[gnu::always_inline]] static void close(T* rows, std::size_t n) {
    typename L::type best[Most] = {}, from_k;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < Most; ++i) {
      if (i == n) break;
      load(best[i], rows + i * L::count);
    }
#pragma GCC unroll 1
    for (std::size_t k = 0; k < n; ++k) {
      load(from_k, rows + k * L::count);
#pragma GCC unroll 16
      for (std::size_t i = 0; i < Most; ++i) {
        if (i == n) break;
        L::relax(best[i], rows[i * L::count + k], from_k);
        store(rows + i * L::count, best[i]);
      }
    }
  }
};

/// Closes `d`, unless it is too large.
template <class S, weight_type T>
bool close_in_registers(isa set, const matrix_view<T>& d) {
  using routine = register_closure_routine<S, T>;
  const std::size_t n = d.rows();
  if (n > most_in_registers<T>(vector_bytes(set))) return false;
  if (const isa exact = fitting<T>(set, n); is_gapless(d) && n * sizeof(T) == vector_bytes(exact) &&
                                            n <= most_in_registers<T>(n * sizeof(T))) {
    dispatch<routine>(exact, d.data(), n);
    return true;
  }
  constexpr std::size_t line = cache_line / sizeof(T);
  alignas(cache_line) T cells[most_in_registers<T>(cache_line) * line + line];
  const matrix_view<T> compact(cells, n, n);
  __builtin_memset(cells + n * n, 0, cache_line);
  copy(d, compact);
  dispatch<routine>(set, compact.data(), n);
  copy(compact, d);
  return true;
}

} // namespace apsp::detail
