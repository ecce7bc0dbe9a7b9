// `solve`, `path` and `stats` are one pipeline: rows come from a full result or from the stream,
// are projected onto what the user asked for, and go to the totals and the sinks.

#include "commands.hpp"
#include "output_set.hpp"
#include "progress_bar.hpp"
#include "report.hpp"
#include "sinks.hpp"

#include <apsp/io/npy.hpp>

#include <cmath>

namespace apsp::cli {
namespace {

template <weight_type T>
class pipeline {
public:
  pipeline(const request& r, const io::dataset& data, output_set& files, report& found)
      : request_(r), data_(data), files_(files), found_(found), chosen_(r, data), input_(data),
        project_(data, chosen_),
        choice_(choose_method(r, data, load_clusters(r, data), input_.edges())),
        settings_{.paths = r.command == command::path || !r.predecessors.empty(),
                  .threads = r.threads,
                  .isa = r.isa,
                  .memory_budget = r.memory},
        isa_(detail::resolve(r.isa)) {}

  void run() {
    if (files_.labels) write_labels(*files_.labels, data_.names, chosen_);
    if (request_.limit) return list_near_pairs(*detail::parse_number(*request_.limit));
    open_sinks();
    found_.streamed = should_stream();
    found_.streamed ? stream() : solve_whole();
    for (const auto& s : sinks_) s->finish();
    if (figures_) write_statistics(figures_->take());
    found_.set_totals(totals_);
  }

  /// Time that was spent neither solving nor writing.
  [[nodiscard]] double verify_seconds() const { return verify_seconds_; }

private:
  void open_sinks() {
    constexpr std::size_t most_shown = 400;
    if (request_.command == command::stats) {
      figures_.emplace(data_.vertices(), isa_);
      return;
    }
    for (output_file& file : files_.distances) {
      const std::string kind = extension_of(file.path());
      sinks_.push_back(kind == ".npy"   ? make_npy_sink(file, {found_.type, chosen_}, false)
                       : kind == ".png" ? make_png_sink(file, chosen_, clusters_to_draw())
                                        : make_csv_sink(file, data_.names, chosen_));
    }
    if (files_.predecessors)
      sinks_.push_back(make_npy_sink(*files_.predecessors, {"i32", chosen_}, true));
    if (request_.command == command::solve && chosen_.is_subset && sinks_.empty() &&
        chosen_.sources.size() * chosen_.targets.size() <= most_shown) {
      found_.table.resize(chosen_.sources.size() + 1, {""});
      for (const std::size_t v : chosen_.targets) found_.table[0].push_back(data_.names[v]);
    }
  }

  [[nodiscard]] clustering clusters_to_draw() const {
    const bool find = choice_.clusters.clusters() == 0 && traits_of(choice_.name).takes_clusters;
    return find ? by_name<T>::find_clusters(input_.edges()) : choice_.clusters;
  }

  [[nodiscard]] bool should_stream() const {
    const double bytes = detail::result_bytes<T>(input_.edges().vertices(), settings_.paths);
    const bool over_budget = request_.memory > 0 && bytes > static_cast<double>(request_.memory);
    if (traits_of(choice_.name).works_by_rows) {
      return over_budget || chosen_.is_subset || request_.command == command::stats ||
             bytes > 0.8 * detail::available_memory();
    }
    if (over_budget)
      throw out_of_memory(detail::message(choice_.name, " needs the whole matrix, ",
                                          detail::describe_bytes(bytes),
                                          ", which is over --memory"));
    return false;
  }

  [[nodiscard]] options with_bar(progress_bar& bar) const {
    options settings = settings_;
    settings.progress = bar.callback();
    return settings;
  }

  void stream() {
    const auto verify = request_.verify ? by_name<T>::row_validator(input_.edges()) : nullptr;
    progress_bar bar("solving");
    const stopwatch watch;
    double elsewhere = 0;
    found_.run = by_name<T>::for_each_row(input_.edges(), choice_, with_bar(bar), chosen_.sources,
                                          [&](const row<T>& r) {
                                            const stopwatch consumer;
                                            if (verify) require_valid(verify(r));
                                            verify_seconds_ += consumer.seconds();
                                            take(r);
                                            elsewhere += consumer.seconds();
                                          });
    found_.solve_seconds = watch.seconds() - elsewhere;
  }

  void solve_whole() {
    std::optional<progress_bar> bar(std::in_place, "solving");
    const stopwatch watch;
    const result<T> solved = by_name<T>::solve(input_.edges(), choice_, with_bar(*bar));
    found_.solve_seconds = watch.seconds();
    found_.run = solved.info();
    if (request_.verify) {
      require_valid(
          by_name<T>::validate(input_.edges(), solved, with_bar(bar.emplace("verifying"))));
      verify_seconds_ = watch.seconds() - found_.solve_seconds;
    }
    bar.emplace("writing");
    double rows = 0;
    for_each_row(solved, [&](const row<T>& r) {
      take(r);
      bar->show(++rows / static_cast<double>(solved.vertices()));
    });
  }

  void for_each_row(const result<T>& solved,
                    detail::function_ref<void(const row<T>&)> visit) const {
    if (std::none_of(sinks_.begin(), sinks_.end(), [](const auto& s) { return s->needs_order(); }))
      return solved.for_each_row(visit);
    std::vector<T> distances(solved.vertices());
    std::vector<std::int32_t> before(solved.has_paths() ? solved.vertices() : 0);
    for (const std::size_t u : chosen_.sources) {
      for (std::size_t v = 0; v < distances.size(); ++v) distances[v] = solved.distance(u, v);
      for (std::size_t v = 0; v < before.size(); ++v) before[v] = solved.predecessor(u, v);
      visit({u, distances, before});
    }
  }

  void take(const row<T>& r) {
    const std::optional<output_row> shown = project_(r);
    if (!shown) return;
    const auto distances = std::get<std::span<const T>>(shown->distances);
    totals_.merge(figures_ ? figures_->add({r.source, distances, {}})
                           : detail::row_totals(isa_, distances, shown->self));
    for (const auto& s : sinks_) s->write(*shown);
    if (request_.command == command::path) trace_path(r, distances[0]);
    if (found_.table.empty()) return;
    std::vector<std::string>& cells = found_.table[shown->index + 1] = {data_.names[r.source]};
    for (const T d : distances) cells.push_back(number_text(d));
  }

  void trace_path(const row<T>& r, T length) {
    found_.path_length = number_text(length);
    if (length == infinity<T>) return;
    for (std::size_t v = chosen_.targets[0]; v != r.source;
         v = static_cast<std::size_t>(r.predecessors[data_.arrival(v)])) {
      found_.path.push_back(data_.names[v]);
    }
    found_.path.push_back(data_.names[r.source]);
    std::reverse(found_.path.begin(), found_.path.end());
  }

  void write_statistics(const statistics<T>& figures) {
    const auto central = std::max_element(figures.closeness.begin(), figures.closeness.end());
    if (central != figures.closeness.end() && *central > 0) {
      found_.most_central = detail::message(
          data_.names[static_cast<std::size_t>(central - figures.closeness.begin())],
          ", closeness ", static_cast<float>(*central));
    }
    for (output_file& file : files_.distances) {
      file.append("vertex,eccentricity,closeness\n");
      for (std::size_t v = 0; v < data_.vertices(); ++v) {
        file.append(detail::message(csv_field(data_.names[v]), ",",
                                    number_text(figures.eccentricity[v]), ",",
                                    number_text(figures.closeness[v]), "\n"));
      }
    }
  }

  static T as_limit(detail::number limit) {
    const std::optional<T> exact =
        limit.integer
            ? detail::convert_weight<T>(*limit.integer)
            : detail::convert_weight<T>(std::integral<T> ? std::floor(limit.real) : limit.real);
    return exact.value_or(limit.real > 0 ? infinity<T> : std::numeric_limits<T>::lowest());
  }

  void list_near_pairs(detail::number limit) {
    progress_bar bar("solving");
    const stopwatch watch;
    const auto [pairs, info] =
        by_name<T>::within(input_.edges(), choice_, with_bar(bar), as_limit(limit));
    found_.solve_seconds = watch.seconds();
    found_.run = info;
    found_.streamed = true;
    for (output_file& file : files_.distances) file.append("source,target,distance\n");
    for (const edge<T>& e : pairs.edges()) {
      const std::size_t to = e.to % data_.vertices(); // a zone's twin stands for the zone
      if (to == e.from) continue;
      totals_.merge({1, e.weight, e.weight});
      for (output_file& file : files_.distances) {
        file.append(detail::message(csv_field(data_.names[e.from]), ",", csv_field(data_.names[to]),
                                    ",", number_text(e.weight), "\n"));
      }
    }
    found_.set_totals(totals_);
  }

  const request& request_;
  const io::dataset& data_;
  output_set& files_;
  report& found_;
  selection chosen_;
  typed_input<T> input_;
  projection<T> project_;
  method_choice choice_;
  options settings_;
  isa isa_;
  std::vector<std::unique_ptr<sink>> sinks_;
  std::optional<detail::statistics_builder<T>> figures_;
  detail::totals<T> totals_;
  double verify_seconds_ = 0;
};

} // namespace

void run_solver(const request& r, io::dataset& data) {
  output_set files(r);
  const stopwatch watch;
  data = load_dataset(r);
  report found;
  found.type = r.type.empty() ? data.natural_type() : r.type;
  found.parallel_edges = data.parallel_edges();
  const double verifying = detail::with_weight_type(found.type, [&]<class T>(T /*type*/) {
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
