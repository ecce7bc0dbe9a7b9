#pragma once

// What the CMake target apsp::compiled builds once, so that its users' files need not. These are
// the templates behind which all the heavy code lies; other semirings and users' own kernels are
// still compiled where they are used.

#include <apsp/choice/named_method.hpp>
#include <apsp/min_plus.hpp>
#include <apsp/result/validate.hpp>
#include <apsp/row_solver.hpp>
#include <apsp/solve.hpp>
#include <apsp/update.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define APSP_DETAIL_METHOD_INSTANCE(M, T, linkage)                                                 \
  linkage template prepared<T> prepare(const M&, problem<T>&, const request<T>&);

/// `linkage` is `extern` to declare them, and empty to define them.
#define APSP_DETAIL_INSTANCES(T, linkage)                                                          \
  namespace apsp {                                                                                 \
  linkage template class row_solver<T>;                                                            \
  linkage template class row_validator<T>;                                                         \
  linkage template class statistics_collector<T>;                                                  \
  linkage template struct totals<T>;                                                               \
  linkage template void min_plus(matrix_view<T>, matrix_view<const T>, matrix_view<const T>,       \
                                 const options&);                                                  \
  linkage template void update_edge(graph<T>&, result<T>&, std::size_t, std::size_t,               \
                                    detail::given_weight<T>, options);                             \
  }                                                                                                \
  namespace apsp::detail {                                                                         \
  APSP_DETAIL_FOR_EACH_METHOD(APSP_DETAIL_METHOD_INSTANCE, T, linkage)                             \
  APSP_DETAIL_METHOD_INSTANCE(named_method, T, linkage)                                            \
  linkage template result<T> solve(const edge_source<T>&, method_ref<T>, const options&);          \
  linkage template run_info solve_into(matrix_view<T>, const edge_source<T>&, method_ref<T>,       \
                                       const options&);                                            \
  linkage template class chooser<T>;                                                               \
  linkage template class pipe<T>;                                                                  \
  linkage template validation validate_all(const edge_source<T>&, const result<T>&,                \
                                           const options&);                                        \
  linkage template clustering find_clusters(team&, const edge_source<T>&, const out_edges<T>&);    \
  linkage template void product<shortest_path, T>(isa, matrix_view<T>, matrix_view<const T>,       \
                                                  matrix_view<const T>, write_mode);               \
  }
// NOLINTEND(bugprone-macro-parentheses)

#ifdef APSP_COMPILED
APSP_DETAIL_INSTANCES(std::int16_t, extern)
APSP_DETAIL_INSTANCES(std::int32_t, extern)
APSP_DETAIL_INSTANCES(std::int64_t, extern)
// Under -ffast-math, reals must be refused where they are used, and only there.
#if !defined(__FAST_MATH__) && !(defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
APSP_DETAIL_INSTANCES(float, extern)
APSP_DETAIL_INSTANCES(double, extern)
#endif
#endif
