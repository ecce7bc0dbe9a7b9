#pragma once

// What the pipe asks of a method, and what it gets. A method prepares once. A dense one then has
// every row ready, and any other fills a panel for any batch of sources.

#include <apsp/entry/problem.hpp>
#include <apsp/graph/numbering.hpp>
#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/schedule/cost_model.hpp>

#include <memory>
#include <span>
#include <string_view>

namespace apsp {
namespace detail {

template <weight_type T>
struct demand {
  /// How many rows will be asked for.
  std::size_t sources;
  /// The most that a panel solver's own dense matrices may take, and that a whole matrix may.
  double bytes = unlimited;
  double matrix_bytes = unlimited;
  /// What the machine has to spare. `auto` keeps within it; a method that was named need not.
  double spare = unlimited;
  /// Where all rows are to end up, if that is a matrix with contiguous rows. A dense method works
  /// there, and so needs no memory of its own.
  matrix_view<T> room = {};
  /// Memory that the rows will fill, and that nobody has touched yet.
  std::span<const std::span<std::byte>> fresh = {};
  /// How many columns will be asked for, if a `table_solver` could serve.
  double targets = unlimited;

  [[nodiscard]] double panels() const { return panels_for<T>(sources); }

  static void check(double needed, double allowed, std::string_view what) {
    if (needed > allowed) {
      throw out_of_memory(message(what, " needs ", describe_bytes(needed),
                                  " but the memory budget leaves ", describe_bytes(allowed)),
                          out_of_memory::cause::budget);
    }
  }
};

/// A method that has been narrowed to some targets.
template <weight_type T>
class table_solver {
public:
  table_solver() = default;
  table_solver(const table_solver&) = delete;
  table_solver& operator=(const table_solver&) = delete;
  virtual ~table_solver() = default;

  /// Its panels have so many rows, and this one for the position of a target.
  [[nodiscard]] virtual std::size_t rows() const noexcept = 0;
  [[nodiscard]] virtual vertex row_of(vertex target) const noexcept = 0;

  /// As `panel_solver::solve`.
  virtual void solve(std::span<const vertex> sources, matrix_view<T> panel) const = 0;
};

template <weight_type T>
class panel_solver {
public:
  panel_solver(std::string_view name, numbering order) : name_(name), order_(std::move(order)) {}
  panel_solver(const panel_solver&) = delete;
  panel_solver& operator=(const panel_solver&) = delete;
  virtual ~panel_solver() = default;

  [[nodiscard]] std::string_view name() const noexcept { return name_; }

  /// The order of a panel's rows. Sources that are close in it are cheapest to solve together.
  [[nodiscard]] const numbering& order() const noexcept { return order_; }

  /// Fills a lane for each of `sources`, which are ascending positions in `order()`. The other
  /// lanes may be left with anything. Many threads call this at once.
  virtual void solve(std::span<const vertex> sources, matrix_view<T> panel) const = 0;

  /// The same, for those who cannot tell its cost in advance, and count it as they go. Past
  /// `budget`, the panel may be left unfinished.
  virtual double solve_and_count(std::span<const vertex> sources, matrix_view<T> panel,
                                 double /*budget*/) const {
    solve(sources, panel);
    return unlimited;
  }

  /// A solver for these positions, which borrows this one. Null if it would save nothing.
  [[nodiscard]] virtual std::unique_ptr<const table_solver<T>>
  narrowed(std::span<const vertex> /*targets*/) const {
    return nullptr;
  }

  /// Whether it happens to know a path between these positions that is shorter than `w`.
  [[nodiscard]] virtual bool beats(vertex /*from*/, vertex /*to*/, T /*w*/) const { return false; }

private:
  std::string_view name_;
  numbering order_;
};

template <weight_type T>
using panel_solver_ptr = std::unique_ptr<const panel_solver<T>>;

/// Unlike `make_unique`, it instantiates no pointer of each solver's own, which is slow to compile.
template <template <weight_type> class Solver, weight_type T, class... Args>
panel_solver_ptr<T> make_solver(problem<T>& input, Args&&... args) {
  return panel_solver_ptr<T>(new Solver<T>(input, std::forward<Args>(args)...));
}

/// Either `panels`, or else `rows`. The values are reduced distances, which may have saturated.
template <weight_type T>
struct prepared {
  prepared() = default;
  prepared(std::string_view name, const matrix_view<T>& all_rows) : method(name), rows(all_rows) {}

  std::string_view method;
  panel_solver_ptr<T> panels;
  /// In the caller's numbering. Under MPI they are only a few, and start at `first_source`.
  matrix_view<T> rows;
  std::size_t first_source = 0;
  buffer<T> storage; // of the rows, if they had no room

  /// Whether a path is known between these positions that is shorter than `w`.
  [[nodiscard]] bool beats(vertex from, vertex to, T w) const {
    return panels ? panels->beats(from, to, w) : rows.row(from)[to] < w;
  }

  /// Space for all the rows, uninitialised.
  static prepared dense(std::string_view method, std::size_t n, const demand<T>& wanted) {
    if (wanted.room.rows() == n) return {method, wanted.room};
    return in_own_storage(method, n, wanted);
  }

  [[gnu::noinline]] static prepared in_own_storage(std::string_view method, std::size_t n,
                                                   const demand<T>& wanted) {
    wanted.check(real(n) * real(n) * sizeof(T), wanted.matrix_bytes, method);
    buffer<T> storage(n * n);
    prepared made(method, {storage.data(), n, n});
    made.storage = std::move(storage);
    return made;
  }

  /// Whatever `make` gives, which may be null. Not all of its work is parallel, and the system's
  /// clearing of fresh pages is half of a fast solve, so idle threads touch them meanwhile.
  [[gnu::noinline]] static prepared by_panels(team& threads, const demand<T>& wanted,
                                              function_ref<panel_solver_ptr<T>()> make) {
    constexpr std::size_t small_page = 4096;
    std::size_t pages = 0;
    for (const std::span<std::byte> memory : wanted.fresh) pages += memory.size() / huge_page;
    prepared made;
    threads.for_each(1 + pages, [&](std::size_t job, std::size_t /*worker*/) {
      if (job == 0) return void(made.panels = make());
      const std::span<std::byte>* memory = wanted.fresh.data();
      for (--job; job >= memory->size() / huge_page; ++memory) job -= memory->size() / huge_page;
      for (std::size_t at = 0; at < huge_page; at += small_page)
        (*memory)[job * huge_page + at] = std::byte{};
    });
    if (made.panels) made.method = made.panels->name();
    return made;
  }
};

/// Whether a method can do without the whole matrix. Those that can say so.
template <class M>
inline constexpr bool works_by_rows = false;

/// What a result takes for each pair.
template <weight_type T>
double cell_bytes(bool paths, std::size_t sums) {
  return real(sizeof(T) + (paths ? sizeof(std::int32_t) : 0) + sums * sizeof(double));
}

template <weight_type T>
double result_bytes(std::size_t vertices, bool paths, std::size_t sums = 0) {
  return real(vertices) * real(vertices) * cell_bytes<T>(paths, sums);
}

} // namespace detail

/// One of the library's methods that can solve weights `T` under semiring `S`.
template <class M, class T, class S = shortest_path>
concept method = requires(const M& m, detail::problem<T, S>& input,
                          const detail::demand<T>& wanted) {
  { prepare(m, input, wanted) } -> std::same_as<detail::prepared<T>>;
};

} // namespace apsp
