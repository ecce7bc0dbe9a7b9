// All that apsp.csgraph asks, in one call: a small question must cost no more than SciPy's checks.

#include "parts.hpp"
#include "watch.hpp"

namespace apsp::python {
namespace {

using vertex_list = std::vector<std::size_t>;

/// SciPy has a number of its own for no predecessor. A fixed length lets a compiler vectorise this.
void use_scipys_none(const std::int32_t* owned, std::size_t count) {
  constexpr std::int32_t none = -9999;
  constexpr std::size_t run = 32;
  auto* const cells = const_cast<std::int32_t*>(owned);
  std::size_t i = 0;
  for (; i + run <= count; i += run) {
    for (std::size_t j = 0; j < run; ++j) cells[i + j] = cells[i + j] < 0 ? none : cells[i + j];
  }
  for (; i < count; ++i) cells[i] = cells[i] < 0 ? none : cells[i];
}

using pair [[gnu::vector_size(16), gnu::aligned(8), gnu::may_alias]] = double;

/// Of the finite ones.
bool has_any_beyond(std::span<const double> distances, double limit) {
  decltype(pair{} < pair{}) found{};
  for (std::size_t i = 0; i + 1 < distances.size(); i += 2) {
    const pair d = *reinterpret_cast<const pair*>(&distances[i]);
    found |= (d > limit) & (d < infinity<double>);
  }
  return (found[0] | found[1]) != 0 ||
         (distances.back() > limit && distances.back() < infinity<double>);
}

/// Writes 1 for each weight, or infinity where there is no edge. Returns whether any is negative.
bool count_edges(const const_array& given, const array& ones) {
  const std::span weights = span_of<double>(given);
  auto* const out = static_cast<double*>(ones.data());
  decltype(pair{} < pair{}) negative{};
  for (std::size_t i = 0; i + 1 < weights.size(); i += 2) {
    const pair w = *reinterpret_cast<const pair*>(&weights[i]);
    negative |= w < 0;
    *reinterpret_cast<pair*>(out + i) = w == infinity<double> ? w : pair{1, 1};
  }
  if (weights.empty()) return false;
  out[weights.size() - 1] = weights.back() == infinity<double> ? infinity<double> : 1;
  return (negative[0] | negative[1]) != 0 || weights.back() < 0;
}

/// SciPy adds a path up from its source, as a search does. Other methods round in another order, so
/// they go again, a little further, and a row with a distance in that margin is searched.
template <graph_input G>
void round_limit_as_scipy(const G& g, const options& settings, row_solver<double>& solver,
                          const table_view<double>& out, const vertex_list& sources, double limit) {
  const double margin =
      limit * static_cast<double>(solver.vertices()) * std::numeric_limits<double>::epsilon();
  solver.table_into(out, sources, limit + margin);
  std::optional<row_solver<double>> searcher;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const double* const cells = out.distances.row(i);
    if (!has_any_beyond({cells, solver.vertices()}, limit)) continue;
    if (!searcher) searcher.emplace(g, named_method("johnson"), settings);
    const index_range own{i, i + 1};
    searcher->table_into({out.distances.slice_rows(own),
                          settings.paths ? out.predecessors.slice_rows(own) : out.predecessors},
                         {sources[i]}, limit);
  }
}

struct question {
  std::optional<vertex_list> sources; // or else all
  double limit;
  bool min_only;
  options settings;
  std::optional<array> distances, predecessors; // to fill, if there are any
};

/// Returns whether there is a negative weight, unless the whole matrix was solved; and then the
/// distances, predecessors and seeds that are not in the question's own arrays.
template <graph_input G>
nb::tuple answer(const G& g, question asked) {
  watch watched;
  const options settings = watched.over(std::move(asked.settings));
  if (!asked.sources) {
    std::unique_ptr<result<double>> made;
    watched.run(nb::none(), [&] {
      if (asked.distances) return void(solve_into(view_of<double>(*asked.distances), g, settings));
      made = std::make_unique<result<double>>(solve(g, settings));
      if (settings.paths)
        use_scipys_none(made->predecessors().data(), made->vertices() * made->vertices());
    });
    if (!made) return nb::make_tuple(false);
    const result<double>& r = *made;
    const nb::capsule owner = owner_of(std::move(made));
    return nb::make_tuple(false, as_array(r.distances(), owner),
                          settings.paths ? as_array(r.predecessors(), owner) : nb::none());
  }
  bool has_negative_edges = false;
  std::unique_ptr<forest<double>> found;
  watched.run(nb::none(), [&] {
    row_solver<double> solver(g, settings);
    has_negative_edges = solver.has_negative_edges();
    if (asked.min_only) {
      found = std::make_unique<forest<double>>(solver.search(*asked.sources, asked.limit));
      for (const auto cells : {found->predecessors(), found->nearest_seeds()})
        use_scipys_none(cells.data(), cells.size());
      return;
    }
    table_view<double> out{view_of<double>(asked.distances.value())};
    if (asked.predecessors) out.predecessors = view_of<std::int32_t>(*asked.predecessors);
    solver.table_into(out, *asked.sources, asked.limit);
    if (asked.limit < infinity<double> && solver.info().method != johnson::name)
      round_limit_as_scipy(g, settings, solver, out, *asked.sources, asked.limit);
    use_scipys_none(out.predecessors.data(), out.predecessors.rows() * out.predecessors.cols());
  });
  if (!found) return nb::make_tuple(has_negative_edges);
  const nb::tuple arrays = as_arrays(std::move(found), settings.paths);
  return nb::make_tuple(has_negative_edges, arrays[0], arrays[1], arrays[2]);
}

/// `weights` is a matrix, unless there are `starts` and `targets`.
nb::tuple csgraph(std::size_t n, const const_array& weights,
                  const std::optional<const_array>& starts,
                  const std::optional<const_array>& targets, bool directed, bool paths, bool marks,
                  std::optional<vertex_list> sources, double limit, bool min_only,
                  std::optional<array> distances, std::optional<array> predecessors) {
  question asked{std::move(sources),
                 limit,
                 min_only,
                 {.paths = paths,
                  .negative_cycles = marks ? on_negative_cycle::mark : on_negative_cycle::raise,
                  .undirected = !directed},
                 std::move(distances),
                 std::move(predecessors)};
  if (!starts || !targets) return answer(view_of<const double>(weights), std::move(asked));
  return answer(rows_of(n, *starts, *targets, span_of<double>(weights)), std::move(asked));
}

} // namespace

void bind_csgraph(nb::module_& native) {
  const auto optional = [] { return nb::arg().none(); };
  const auto output = [] { return nb::arg().noconvert().none(); };
  native.def("count_edges", count_edges, nb::arg(), nb::arg().noconvert());
  native.def("csgraph", csgraph, nb::arg(), nb::arg(), optional(), optional(), nb::arg(), nb::arg(),
             nb::arg(), optional(), nb::arg(), nb::arg(), output(), output());
}

} // namespace apsp::python
