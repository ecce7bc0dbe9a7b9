// How well `auto` chooses, and what the dense speed-ups gain.

#include "instance.hpp"
#include "shapes.hpp"

#include <any>
#include <map>
#include <optional>

namespace bench {
namespace {

/// There are too many graphs to keep, so only the last one is.
std::pair<std::string, std::any> last_made;

template <class T>
struct drawing {
  const shape* kind;
  std::size_t vertices;

  const instance<T>* operator->() const {
    const std::string name = message(kind->name, vertices, apsp::detail::type_name<T>);
    if (last_made.first != name) {
      last_made = {name, {}};
      last_made.second = instance<T>(in_type<T>(kind->make(vertices)), kind->as_matrix);
    }
    return std::any_cast<instance<T>>(&last_made.second);
  }
};

template <class T>
drawing<T> drawn(std::string_view name, std::size_t vertices) {
  const std::span<const shape> all = shapes();
  return {&*std::find_if(all.begin(), all.end(), [&](const shape& s) { return s.name == name; }),
          vertices};
}

/// `auto` against every method that is ever the best, for so many `sources` or if 0 the whole
/// matrix.
template <class T>
class contest {
public:
  contest(drawing<T> g, int threads, std::size_t sources)
      : g_(g), threads_(threads), sources_(sources) {}

  sample run(const std::string& method) {
    const bool is_auto = method == "auto";
    if (!is_auto && !first_[method].has_value()) {
      // A first run with a deadline, since some would take minutes.
      const stopwatch watch;
      const auto is_early = [&](double /*done*/) {
        return watch.seconds() < far_behind * auto_ + cold_start;
      };
      try {
        static_cast<void>(solve(method, {.threads = threads_, .progress = is_early}));
      } catch (const apsp::error&) { // too late, or too large
        first_[method] = sample{.seconds = watch.seconds(), .figure = apsp::infinity<double>};
      }
    }
    if (first_[method] && first_[method]->figure != 0) return *first_[method];
    sample taken{};
    peaks_[method] = peak_memory([&] { taken = solve(method, {.threads = threads_}); });
    // One short run is mostly noise.
    for (const stopwatch watch; taken.seconds + watch.seconds() < 0.02;)
      taken.seconds = std::min(taken.seconds, solve(method, {.threads = threads_}).seconds);
    first_[method] = taken;
    if (is_auto) auto_ = taken.seconds;
    return taken;
  }

  /// In results, during the method's last run.
  sample peak(const std::string& method) {
    return {0,
            peaks_.contains(method) ? peaks_[method] / g_->result_bytes() : apsp::infinity<double>};
  }

private:
  [[nodiscard]] sample solve(const std::string& method, const apsp::options& options) const {
    return sources_ > 0 ? g_->rows(sources_, method, options) : g_->solve({method}, options);
  }

  static constexpr double far_behind = 1.5;
  static constexpr double cold_start = 0.01; // or a first run would lose to a warm `auto` unseen

  drawing<T> g_;
  int threads_;
  std::size_t sources_;
  double auto_ = 0;
  std::map<std::string, std::optional<sample>> first_;
  std::map<std::string, double> peaks_;
};

template <class T>
void add_contest(std::string_view table, drawing<T> g, int threads, std::size_t sources = 0) {
  const std::string row =
      message(table, "/", g.kind->name, ": ", g.vertices, ", ", apsp::detail::type_name<T>,
              sources > 0 ? message(", from ", sources) : "", threads == 1 ? ", one thread/" : "/");
  const auto held = std::make_shared<contest<T>>(g, threads, sources);
  for (const char* method :
       {"auto", "blocked", "sparsify", "bridge-closure", "elimination", "multi-source", "johnson"})
    add(row + method, [=] { return held->run(method); });
  if (sources > 0) return;
  for (const char* method : {"auto", "blocked"})
    add(row + method + " peak", [=] { return held->peak(method); });
}

template <class T>
void add_contests(std::size_t vertices) {
  for (const shape& kind : shapes()) {
    for (const int threads : {1, 0}) add_contest<T>("choice", {&kind, vertices}, threads);
  }
}

template <class T>
void add_speedup(std::string_view name, std::size_t vertices, bool paths = false) {
  const std::string row = message("speedups/", name, ": ", vertices, ", ",
                                  apsp::detail::type_name<T>, paths ? ", with paths/" : "/");
  for (const char* method : {"auto", "blocked"}) {
    add(row + method,
        [=, g = drawn<T>(name, vertices)] { return g->solve({method}, {.paths = paths}); });
  }
}

} // namespace

void add_choice(const settings& given) {
  for (const std::size_t vertices : {1000U, given.full ? 4800U : 2500U}) {
    add_contests<std::int32_t>(vertices);

    add_contests<double>(vertices);
  }
  for (const shape& kind : shapes()) {
    for (const std::size_t sources : {1U, 10U, 100U, 1000U})
      add_contest<double>("sources", {&kind, kind.as_matrix ? 2500U : 6000U}, 0, sources);
  }
  for (const char* name : {"two sides, one small", "two sides, one way", "nearest neighbours"})
    add_contest("traps", drawn<double>(name, 4000), 0);
  add_contest("traps", drawn<double>("two sides, one small", 10'000), 0);
  for (const std::size_t sources : {50U, 100U})
    add_contest("traps", drawn<double>("raster", 100'000), 0, sources);
  add_contest("traps", drawn<float>("weights from 1 to 2.2", 3500), 1);
  add_contest("traps", drawn<double>("weights from 1 to 2.2", 3500), 0);
  for (const char* name : {"hub over a grid", "core with trees", "core among isolated"})
    add_contest("traps", drawn<std::int32_t>(name, 12'000), 0);

  for (const std::size_t vertices : {2400U, 4800U, 7200U}) {
    add_speedup<float>("uniform", vertices);
    add_speedup<float>("squared, 2-D", vertices);
  }
  for (const char* name : {"squared, 3-D", "squared, blobs", "squared, 10-D", "weights from 1 to 2",
                           "from 1 to 2, with exceptions", "weights from 1 to 2.2", "Euclidean"})
    add_speedup<float>(name, 4800);
  add_speedup<float>("Euclidean", 4800, true);
  add_speedup<float>("squared, 10-D", 4800, true);
  add_speedup<std::int32_t>("whole weights to 1000", 4800);
}

} // namespace bench
