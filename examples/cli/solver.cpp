// `solve`, `path` and `stats` are one pipeline. Each row, on the thread that made it, is projected
// onto what the user asked for and goes to the totals and the sinks. No matrix is kept unless the
// method itself needs one.

#include "commands.hpp"
#include "figures.hpp"
#include "methods.hpp"
#include "output_set.hpp"
#include "pair_lists.hpp"
#include "progress_bar.hpp"
#include "report.hpp"
#include "sinks.hpp"

#include <atomic>
#include <cmath>

namespace apsp::cli {
namespace {

/// Time that several threads spend on one thing.
class shared_time {
public:
  template <std::invocable Action>
  void spend(const Action& action) {
    const stopwatch watch;
    action();
    nanoseconds_ += std::llround(1e9 * watch.seconds());
  }

  [[nodiscard]] double seconds(std::size_t threads) const {
    return static_cast<double>(nanoseconds_) / 1e9 / static_cast<double>(threads);
  }

private:
  std::atomic<long long> nanoseconds_ = 0;
};

template <weight_type T>
class pipeline {
public:
  pipeline(const request& r, io::dataset& data, output_set& files, report& found)
      : request_(r), data_(data), files_(files), found_(found), chosen_(r, data),
        pairs_(load_pairs(r, data)), input_(data), project_(r, data, chosen_),
        cluster_names_(load_clusters(r, data)),
        parameters_(
            input_.visit([&](const auto& g) { return choose_parameters(r, g, cluster_names_); })),
        method_(choose_method(r.method, parameters_)),
        paths_(r.command == command::path || !r.predecessors.empty()) {
    for (std::size_t k = 0; k < r.sums.size(); ++k) values_.push_back(data.along(k));
  }

  void run() {
    found_.asked_pairs = chosen_.pairs();
    if (files_.labels) write_labels(*files_.labels, data_.names, chosen_);
    if (request_.lists_pairs()) return list_pairs();
    row_totals_.resize(chosen_.sources.size());
    open_sinks();
    // Checking a row scans every edge, unless all rows are at hand to show which edges matter.
    constexpr std::size_t edges_of_a_dense_vertex = 64;
    const bool dense = data_.edges > edges_of_a_dense_vertex * data_.vertices();
    request_.verify&& dense && !chosen_.is_subset && matrix_fits() ? solve_whole() : stream();
    for (const auto& s : sinks_) s->finish();
    if (figures_) write_figures(request_, data_.names, figures_->figures(), files_, found_);
    totals<T> all;
    for (const totals<T>& own : row_totals_) all.merge(own);
    found_.set_totals(all);
  }

  /// Time that was spent neither solving nor writing.
  [[nodiscard]] double verify_seconds() const { return verify_seconds_; }

private:
  void open_sinks() {

    if (request_.command == command::stats) {
      figures_.emplace(data_.vertices(),
                       extra_figures{true, request_.toward, files_.histogram.has_value()},
                       options{.isa = request_.isa, .negative_cycles = request_.negative_cycles});
      return;
    }
    const std::string& weight = data_.weight_column;
    for (output_file& file : files_.distances)
      sinks_.push_back(open_table(file, found_.type,
                                  weight.empty()               ? "edges"
                                  : request_.reading.strengths ? "1 / " + weight
                                                               : weight));
    for (std::size_t k = 0; k < files_.sums.size(); ++k)
      sinks_.push_back(
          make_sum_sink(k, open_table(files_.sums[k], "f64", request_.reading.along[k])));
    if (files_.predecessors)
      sinks_.push_back(make_npy_sink(*files_.predecessors, {"i32", chosen_}, true));
    if (request_.command == command::solve && chosen_.is_subset && sinks_.empty() &&
        chosen_.sources.size() * chosen_.targets.size() <= report::most_shown) {
      found_.table.resize(chosen_.sources.size() + 1, {""});
      for (const std::size_t v : chosen_.targets) found_.table[0].push_back(data_.names[v]);
    }
  }

  /// Of the sums of `column`.
  std::unique_ptr<sink> open_table(output_file& file, std::string_view type,
                                   const std::string& column) const {
    const std::string kind = extension_of(file.path());
    if (kind == ".npy") return make_npy_sink(file, {type, chosen_}, false);
    if (kind != ".png") return make_csv_sink(file, data_.names, chosen_);
    return make_png_sink(file, chosen_, {column, data_.names, clusters_to_draw(), cluster_names_});
  }

  [[nodiscard]] clustering clusters_to_draw() const {
    if (parameters_.clusters.clusters() > 0 || !method_.takes_clusters())
      return parameters_.clusters;
    return input_.visit([](const auto& g) { return find_clusters(g); });
  }

  [[nodiscard]] double matrix_bytes() const {
    const auto n = static_cast<double>(data_.vertices() + chosen_.zones.size());
    return n * n *
           static_cast<double>(sizeof(T) + (paths_ ? sizeof(std::int32_t) : 0) +
                               values_.size() * sizeof(double));
  }

  [[nodiscard]] bool is_over_memory_option() const {
    // Under OpenCL, the option bounds the device.
    return request_.memory > 0 && !is_on_opencl(request_.method) &&
           matrix_bytes() > static_cast<double>(request_.memory);
  }
  [[nodiscard]] bool matrix_fits() const {
    return !is_over_memory_option() && matrix_bytes() <= free_bytes_;
  }

  /// A dense method that is asked for by name is refused by the system, if at all.
  [[nodiscard]] std::size_t budget() const {
    if (!is_over_memory_option())
      return method_.works_by_rows() ? static_cast<std::size_t>(free_bytes_) + 1
                                     : std::numeric_limits<std::size_t>::max();
    if (method_.works_by_rows()) return request_.memory;
    throw out_of_memory(text_of(method_.name(), " needs the whole matrix, ",
                                size_text(matrix_bytes()), ", which is over --memory"));
  }

  [[nodiscard]] options settings(progress_bar& bar) const {
    return {paths_,
            request_.threads,
            request_.isa,
            bar.callback(),
            budget(),
            request_.negative_cycles,
            {values_.begin(), values_.end()},
            chosen_.zones};
  }

  [[nodiscard]] std::unique_ptr<row_solver<T>> make_solver(progress_bar& bar) const {
    return input_.visit(
        [&](const auto& g) { return std::make_unique<row_solver<T>>(g, method_, settings(bar)); });
  }

  void stream() {
    shared_time verifying, writing, writing_in_order;
    progress_bar bar("solving");
    const stopwatch watch;
    const auto solver = make_solver(bar);
    std::optional<row_validator<T>> verify;
    if (request_.verify) input_.visit([&](const auto& g) { verify.emplace(g, settings(bar)); });
    const bool is_whole = request_.verify || !project_.has_targets();
    const auto on_worker = [&](const row<T>& r) {
      if (verify) verifying.spend([&] { require_valid((*verify)(r)); });
      const output_row shown = project_(r, is_whole).value();
      take(r, shown);
      if (!sinks_.empty()) writing.spend([&] { write(shown, false); });
    };
    const auto visit_rows = [&](const auto&... visitors) {
      if (is_whole) return solver->parallel_for_each_row(chosen_.sources, visitors...);
      solver->parallel_for_each_row(chosen_.sources, chosen_.targets, visitors...);
    };
    if (std::ranges::any_of(sinks_, &sink::needs_order)) {
      visit_rows(on_worker, [&](const row<T>& r) {
        writing_in_order.spend([&] { write(project_(r, is_whole).value(), true); });
      });
    } else {
      visit_rows(on_worker);
    }
    if (request_.command == command::path) trace_path(*solver);
    found_.run = solver->info();
    const bool only_part = chosen_.is_subset || request_.command == command::stats;
    found_.streamed = choose_method(std::string(found_.run.method)).works_by_rows() ||
                      (method_.works_by_rows() && only_part);
    verify_seconds_ = verifying.seconds(found_.run.threads);
    found_.solve_seconds = watch.seconds() - verify_seconds_ - writing.seconds(found_.run.threads) -
                           writing_in_order.seconds(1);
    if (request_.explain) found_.plan = solver->explain();
  }

  void solve_whole() {
    std::optional<progress_bar> bar(std::in_place, "solving");
    const stopwatch watch;
    const result<T> solved =
        input_.visit([&](const auto& g) { return solve(g, method_, settings(*bar)); });
    found_.solve_seconds = watch.seconds();
    found_.run = solved.info();
    if (request_.explain) found_.plan = make_solver(*bar)->explain();
    require_valid(input_.visit(
        [&](const auto& g) { return validate(g, solved, settings(bar.emplace("verifying"))); }));
    verify_seconds_ = watch.seconds() - found_.solve_seconds;
    bar.emplace("writing");
    solved.for_each_row([&](const row<T>& r) {
      const std::optional<output_row> shown = project_(r, true);
      if (!shown) return;
      take(r, *shown);
      for (const auto& s : sinks_) s->write(*shown);
      bar->show(static_cast<double>(r.source + 1) / static_cast<double>(solved.vertices()));
    });
  }

  void write(const output_row& shown, bool in_order) const {
    for (const auto& s : sinks_) {
      if (s->needs_order() == in_order) s->write(shown);
    }
  }

  /// Many threads call this at once, and each row has places of its own.
  void take(const row<T>& r, const output_row& shown) {
    const auto distances = std::get<std::span<const T>>(shown.distances);
    const on_negative_cycle cycles = request_.negative_cycles;
    row_totals_[shown.index] = figures_
                                   ? figures_->add(r.source, distances)
                                   : totals<T>::of(distances, shown.self, request_.isa, cycles);
    if (request_.command == command::path) found_.path_length = number_text(distances[0], cycles);
    if (found_.table.empty()) return;
    std::vector<std::string>& cells = found_.table[shown.index + 1] = {data_.names[r.source]};
    for (const T d : distances) cells.push_back(number_text(d, cycles));
  }

  void trace_path(row_solver<T>& solver) {
    for (const std::size_t v : solver.path(chosen_.sources[0], chosen_.targets[0]))
      found_.path.push_back(data_.names[v]);
  }

  void list_pairs() {
    progress_bar bar("solving");
    const stopwatch watch;
    const auto solver = make_solver(bar);
    double writing = 0;
    const pair_table<T> answers =
        request_.pairs.empty() ? pair_table<T>() : solver->pairs(pairs_.sources, pairs_.targets);
    if (request_.pairs.empty())
      found_.set_totals(list_near_pairs(request_, data_.names, chosen_, *solver, files_, writing));
    found_.solve_seconds = watch.seconds() - writing;
    if (!request_.pairs.empty())
      report_pairs(request_, data_.names, pairs_, answers, files_, found_);
    found_.run = solver->info();
    found_.streamed = true;
    if (request_.explain) found_.plan = solver->explain();
  }

  const request& request_;
  const io::dataset& data_;
  output_set& files_;
  report& found_;
  selection chosen_;
  io::pair_list pairs_;
  typed_input<T> input_;
  projection<T> project_;
  std::vector<std::string> cluster_names_;
  method_parameters parameters_;
  named_method method_;
  bool paths_;
  std::vector<std::vector<double>> values_; // to add up along the paths
  double free_bytes_ = 0.8 * available_memory();
  std::vector<std::unique_ptr<sink>> sinks_;
  std::vector<totals<T>> row_totals_; // added up in order, so that real sums are repeatable
  std::optional<statistics_collector<T>> figures_;
  double verify_seconds_ = 0;
};

} // namespace

void run_solver(const request& r, io::dataset& data) {
  output_set files(r);
  report found;
  found.device = device_name(r);
  const stopwatch watch;
  data = load_dataset(r);
  found.type = r.type.empty() ? data.natural_type() : r.type;
  found.parallel_edges = data.parallel_edges();
  const double verifying = io::with_weight_type(found.type, [&]<class T>(T /*type*/) {
    pipeline<T> work(r, data, files, found);
    found.read_seconds = watch.seconds();
    work.run();
    return work.verify_seconds();
  });
  files.commit();
  found.write_seconds = watch.seconds() - found.read_seconds - found.solve_seconds - verifying;
  print_report(r, data, found);
}

} // namespace apsp::cli
