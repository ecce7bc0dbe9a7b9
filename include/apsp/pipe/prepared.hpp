#pragma once

// What a method is asked for, and what it gives. A dense one has every row ready. Any other gives
// an *engine*, which fills a panel for any batch of sources; or nothing, and then each row is a
// search.

#include <apsp/entry/problem.hpp>
#include <apsp/graph/numbering.hpp>
#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/schedule/untouched_pages.hpp>
#include <apsp/simd/panel.hpp>
#include <apsp/simd/transpose.hpp>

#include <memory>

namespace apsp {
namespace detail {

/// One thread's way to single distances, between positions.
template <weight_type T>
class oracle {
public:
  oracle() = default;
  oracle(const oracle&) = delete;
  oracle& operator=(const oracle&) = delete;
  virtual ~oracle() = default;

  virtual void set_source(vertex source) = 0;
  [[nodiscard]] virtual T distance(vertex target) = 0;
};

/// It never changes once it is made, and many threads use it at once.
template <weight_type T>
class engine {
public:
  explicit engine(numbering vertex_order, std::size_t panel_rows)
      : order(std::move(vertex_order)), rows(panel_rows) {}
  engine(const engine&) = delete;
  engine& operator=(const engine&) = delete;
  virtual ~engine() = default;

  /// That of a panel's rows. Sources that are close in it are cheapest to solve together.
  numbering order;
  std::size_t rows;

  /// Fills a lane for each of `sources`, which are ascending positions in the order. The other
  /// lanes may be left with anything.
  virtual void solve(std::span<const vertex> sources, matrix_view<T> panel) const = 0;

  /// An engine that borrows this one, and whose panels have rows for little more than `targets`.
  /// Those are positions, and become its rows. Null if it would save nothing.
  [[nodiscard]] virtual std::unique_ptr<const engine>
  restrict_to_targets(std::vector<vertex>& /*targets*/) const {
    return nullptr;
  }

  /// Whether it has an oracle that would answer these pairs sooner than its panels.
  [[nodiscard]] virtual bool prefers_oracle(const cost_model& /*cost*/,
                                            const workload& /*pairs*/) const {
    return false;
  }
  [[nodiscard]] virtual std::unique_ptr<oracle<T>> make_oracle() const { return nullptr; }

  /// The weight of some path between these positions, if it happens to know one.
  [[nodiscard]] virtual T known_path(vertex /*from*/, vertex /*to*/) const { return infinity<T>; }
};

template <weight_type T>
using engine_ptr = std::unique_ptr<const engine<T>>;

template <weight_type T>
struct prepared;

template <weight_type T>
struct request {
  workload work;
  /// Where all rows are to end up, if that is a matrix with contiguous rows. A dense method works
  /// there, and so needs no memory of its own.
  matrix_view<T> output = {};
  /// Memory that the rows will fill.
  mutable untouched_pages pages = {};
  /// What an earlier call was given, if that was not final. It may be taken.
  prepared<T>* earlier = nullptr;
};

inline void check_budget(double needed, double allowed, std::string_view what) {
  if (needed <= allowed) return;
  throw out_of_memory(message(what, " needs ", describe_bytes(needed),
                              " but the memory budget leaves ", describe_bytes(allowed)),
                      out_of_memory::cause::budget);
}

/// The values are reduced distances, which may have saturated.
template <weight_type T>
struct prepared {
  std::string_view method = {};
  /// In the caller's numbering. Under MPI they are only a few, and start at `first_source`.
  matrix_view<T> rows = {};
  engine_ptr<T> panels = nullptr;
  /// False for a search, or a hierarchy that is not filtered, which more work may outgrow.
  bool is_final = true;
  /// If a planner chose it: what it did so by.
  estimator estimate = nullptr;
  std::size_t first_source = 0;
  buffer<T> storage = {}; // of the rows, unless they are the output

  [[nodiscard]] bool is_dense() const noexcept { return !panels && is_final; }

  [[nodiscard]] const numbering& order() const noexcept {
    return panels ? panels->order : callers_order;
  }

  /// A lane for each of `sources`, which are ascending positions. The others may get anything.
  void fill(isa set, std::span<const vertex> sources, matrix_view<T> panel) const {
    if (panels) return panels->solve(sources, panel);
    std::array<vertex, panel_lanes<T>> own{};
    for (std::size_t lane = 0; lane < sources.size(); ++lane)
      own[lane] = sources[lane] - static_cast<vertex>(first_source);
    transpose(set, rows, panel.slice_cols({0, sources.size()}), own.data());
  }

  /// Whether an edge between these positions is known not to be tight for any source.
  [[nodiscard]] bool beats(vertex from, vertex to, T w, tie_rule<T> ties) const {
    const T known = panels       ? panels->known_path(from, to)
                    : is_dense() ? rows.row(from)[to]
                                 : infinity<T>;
    return !ties.is_tight(w, known);
  }

  /// Space for all the rows, uninitialised.
  static prepared dense(std::string_view method, std::size_t n, const request<T>& wanted) {
    if (wanted.output.rows() == n) return {method, wanted.output};
    return in_own_storage(method, n, wanted);
  }

  [[gnu::noinline]] static prepared in_own_storage(std::string_view method, std::size_t n,
                                                   const request<T>& wanted) {
    check_budget(real(n) * real(n) * sizeof(T), wanted.work.matrix_bytes, method);
    buffer<T> storage(n * n);
    const matrix_view<T> rows(storage.data(), n, n);
    return {.method = method, .rows = rows, .storage = std::move(storage)};
  }
};

/// A method's engine, which `make` gives.
template <weight_type T>
[[gnu::noinline]] prepared<T> with_engine(std::string_view method, team& threads,
                                          const request<T>& wanted,
                                          function_ref<const engine<T>*()> make) {
  prepared<T> made{method};
  threads.in_region(
      [&] { wanted.pages.prefault_during(threads, [&] { made.panels.reset(make()); }); });
  return made;
}

/// Whether a method can do without the whole matrix. Those that can say so.
template <class M>
inline constexpr bool works_by_rows = false;

/// What a result takes for each pair.
template <weight_type T>
double cell_bytes(const options& settings) {
  return real(sizeof(T) + (settings.paths ? sizeof(std::int32_t) : 0) +
              settings.along.size() * sizeof(double));
}

} // namespace detail

/// One of the library's methods that can solve weights `T` under semiring `S`.
template <class M, class T, class S = shortest_path>
concept method = requires(const M& m, detail::problem<T, S>& input,
                          const detail::request<T>& wanted) {
  { prepare(m, input, wanted) } -> std::same_as<detail::prepared<T>>;
};

} // namespace apsp
