// `row_solver`, for any weight type.

#include "job.hpp"
#include "parts.hpp"
#include "watch.hpp"

namespace apsp::python {
namespace {

using vertex_list = std::vector<std::size_t>;

vertex_list as_list(const index_array& vertices) {
  return {vertices.data(), vertices.data() + vertices.size()};
}

class rows {
public:
  rows(const job& asked, nb::handle progress) : asked_(asked) {
    watch_.run(progress, [&] {
      std::visit(
          [&]<class G>(const G& g) {
            solver_ = std::make_unique<row_solver<typename G::value_type>>(
                g, asked.method, watch_.over(asked.settings));
          },
          asked.input);
    });
  }

  [[nodiscard]] std::string_view method() const {
    return std::visit([](const auto& solver) { return solver->info().method; }, solver_);
  }

  void expect(std::size_t sources, std::size_t targets) {
    use(nb::none(), [&](auto& solver) { solver.expect(sources, targets); });
  }

  /// The method, the reason, the candidates, and all that as text.
  nb::tuple explain() {
    plan made;
    use(nb::none(), [&](auto& solver) { made = solver.explain(); });
    nb::list candidates;
    for (const plan::candidate& c : made.candidates)
      candidates.append(nb::make_tuple(c.method, c.seconds, c.note));
    return nb::make_tuple(made.method, made.reason, candidates, to_string(made));
  }

  // Each `limit` is an array of one weight.

  /// Fills the arrays, whose rows are contiguous. The matrices of `sums` lie one below another.
  void table(const index_array& sources, const std::optional<index_array>& targets,
             const const_array& limit, const array& distances, const std::optional<array>& before,
             const array& sums, nb::handle progress) {
    use(progress, [&]<class T>(row_solver<T>& solver) {
      const table_view<T> out{view_of<T>(distances),
                              before ? view_of<std::int32_t>(*before) : matrix_view<std::int32_t>(),
                              sums.size() > 0 ? view_of<double>(sums) : matrix_view<double>()};
      targets ? solver.table_into(out, as_list(sources), as_list(*targets), span_of<T>(limit)[0])
              : solver.table_into(out, as_list(sources), span_of<T>(limit)[0]);
    });
  }

  nb::tuple search(const index_array& seeds, const const_array& limit, nb::handle progress) {
    return std::visit(
        [&]<class T>(const std::unique_ptr<row_solver<T>>& solver) {
          std::unique_ptr<forest<T>> found;
          run(progress, [&] {
            found =
                std::make_unique<forest<T>>(solver->search(as_list(seeds), span_of<T>(limit)[0]));
          });
          return as_arrays(std::move(found), asked_.settings.paths);
        },
        solver_);
  }

  /// The `k` nearest, or if that is 0 all within the limit.
  nb::tuple near_pairs(std::size_t k, const const_array& limit, const index_array& sources,
                       const index_array& targets, nb::handle progress) {
    return std::visit(
        [&]<class T>(const std::unique_ptr<row_solver<T>>& solver) {
          edge_arrays<T> pairs;
          run(progress, [&] {
            const T farthest = span_of<T>(limit)[0];
            k > 0 ? solver->nearest(k, as_list(sources), as_list(targets), farthest, pairs)
                  : solver->within(farthest, as_list(sources), pairs);
          });
          return pairs.take();
        },
        solver_);
  }

  /// The distances, a list of the sums, and the paths' four arrays.
  nb::tuple pairs(const index_array& sources, const index_array& targets, nb::handle progress) {
    return std::visit(
        [&]<class T>(const std::unique_ptr<row_solver<T>>& solver) {
          pair_table<T> found;
          run(progress, [&] { found = solver->pairs(as_list(sources), as_list(targets)); });
          nb::list sums;
          for (std::vector<double>& own : found.sums) sums.append(as_array(std::move(own)));
          return nb::make_tuple(
              as_array(std::move(found.distances)), sums, as_array(std::move(found.vertices)),
              as_array(std::move(found.vertex_offsets)), as_array(std::move(found.edges)),
              as_array(std::move(found.edge_offsets)));
        },
        solver_);
  }

  /// Of the vertices, and of the edges.
  nb::tuple betweenness(bool normalized, const index_array& sources, const index_array& targets,
                        nb::handle progress) {
    apsp::betweenness found;
    use(progress, [&](auto& solver) {
      found = solver.betweenness({normalized, as_list(sources), as_list(targets)});
    });
    return nb::make_tuple(as_array(std::move(found.vertices)), as_array(std::move(found.edges)));
  }

  /// For each class: the loads, the unserved demand and its pairs. All are matrices, or else lists.
  nb::list loads(const std::vector<const_array>& classes, const index_array& sources,
                 const index_array& targets, nb::handle progress) {
    std::vector<matrix_view<const double>> matrices;
    std::vector<std::span<const double>> lists;
    for (const const_array& own : classes)
      own.ndim() == 1 ? lists.push_back(span_of<double>(own))
                      : matrices.push_back(view_of<const double>(own));
    std::vector<link_loads> found;
    use(progress, [&](auto& solver) {
      found = lists.empty() ? solver.loads(matrices, as_list(sources), as_list(targets))
                            : solver.pair_loads(lists, as_list(sources), as_list(targets));
    });
    nb::list all;
    for (link_loads& own : found)
      all.append(nb::make_tuple(as_array(std::move(own.edges)), own.unserved, own.unserved_pairs));
    return all;
  }

  void reweight(const const_array& weights) {
    use(nb::none(), [&]<class T>(row_solver<T>& solver) { solver.reweight(span_of<T>(weights)); });
  }

  vertex_list path(std::size_t from, std::size_t to) {
    vertex_list route;
    use(nb::none(), [&](auto& solver) { route = solver.path(from, to); });
    return route;
  }

  nb::dict statistics(bool toward, bool histogram, nb::handle progress) {
    return std::visit(
        [&]<class T>(const std::unique_ptr<row_solver<T>>& solver) {
          apsp::statistics<T> figures;
          run(progress, [&] { figures = solver->statistics({true, toward, histogram}); });
          return as_dict(figures);
        },
        solver_);
  }

  /// By vertex, for the sources: how many others it reaches, and the sum and the greatest of their
  /// distances.
  nb::tuple row_totals(const index_array& sources, nb::handle progress) {
    std::vector<double> reached, sums, greatest;
    use(progress, [&]<class T>(row_solver<T>& solver) {
      reached = sums = greatest = std::vector<double>(solver.vertices());
      solver.parallel_for_each_row(as_list(sources), [&](const row<T>& r) {
        const auto own = totals<T>::of(r.distances, r.source);
        reached[r.source] = static_cast<double>(own.pairs);
        sums[r.source] = static_cast<double>(own.sum);
        greatest[r.source] = static_cast<double>(own.greatest);
      });
    });
    return nb::make_tuple(as_array(std::move(reached)), as_array(std::move(sums)),
                          as_array(std::move(greatest)));
  }

private:
  template <weight_type T>
  static nb::dict as_dict(const apsp::statistics<T>& figures) {
    nb::dict all;
    all["eccentricity"] = as_array(figures.eccentricity);
    all["closeness"] = as_array(figures.closeness);
    all["harmonic"] = as_array(figures.harmonic);
    all["closeness_toward"] = as_array(figures.closeness_toward);
    all["harmonic_toward"] = as_array(figures.harmonic_toward);
    all["diameter"] = figures.diameter;
    all["radius"] = figures.radius;
    all["mean_distance"] = figures.mean_distance;
    all["global_efficiency"] = figures.global_efficiency;
    all["reachable_pairs"] = figures.reachable_pairs;
    nb::list bins;
    for (const distance_bin& bin : figures.histogram)
      bins.append(nb::make_tuple(bin.from, bin.below, bin.pairs));
    all["histogram"] = bins;
    return all;
  }

  /// The GIL guards the flag.
  void run(nb::handle progress, const std::function<void()>& work) {
    if (is_busy_)
      throw invalid_input("a Solver serves one call at a time; give each thread its own");
    const std::unique_ptr<bool, void (*)(bool*)> busy(&(is_busy_ = true),
                                                      [](bool* flag) { *flag = false; });
    watch_.run(progress, work);
  }

  template <class Action>
  void use(nb::handle progress, const Action& action) {
    run(progress, [&] { std::visit([&](const auto& solver) { action(*solver); }, solver_); });
  }

  template <weight_type... Ts>
  using solver_of_any = std::variant<std::unique_ptr<row_solver<Ts>>...>;

  const job& asked_;
  watch watch_;
  solver_of_any<std::int16_t, std::int32_t, std::int64_t, float, double> solver_;
  bool is_busy_ = false;
};

} // namespace

void bind_rows(nb::module_& native) {
  using namespace nb::literals;
  nb::class_<rows>(native, "Rows")
      .def(nb::init<const job&, nb::handle>(), "job"_a, "progress"_a.none(), nb::keep_alive<1, 2>())
      .def("method", &rows::method)
      .def("expect", &rows::expect)
      .def("explain", &rows::explain)
      .def("table", &rows::table, "sources"_a, "targets"_a.none(), "limit"_a,
           "distances"_a.noconvert(), "predecessors"_a.noconvert().none(), "sums"_a.noconvert(),
           "progress"_a.none())
      .def("search", &rows::search, "seeds"_a, "limit"_a, "progress"_a.none())
      .def("near_pairs", &rows::near_pairs, "k"_a, "limit"_a, "sources"_a, "targets"_a,
           "progress"_a.none())
      .def("pairs", &rows::pairs, "sources"_a, "targets"_a, "progress"_a.none())
      .def("betweenness", &rows::betweenness, "normalized"_a, "sources"_a, "targets"_a,
           "progress"_a.none())
      .def("loads", &rows::loads, "classes"_a, "sources"_a, "targets"_a, "progress"_a.none())
      .def("totals", &rows::row_totals, "sources"_a, "progress"_a.none())
      .def("reweight", &rows::reweight)
      .def("path", &rows::path)
      .def("statistics", &rows::statistics, "toward"_a, "histogram"_a, "progress"_a.none());
}

} // namespace apsp::python
