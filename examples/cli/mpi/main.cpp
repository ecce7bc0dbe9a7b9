// apsp-mpi: `apsp solve` on many ranks. Whatever may fail on one rank alone runs inside
// `world::together`, so all ranks leave by the same exception, and the first alone reports it.

#include "../methods.hpp"
#include "../output_set.hpp"
#include "../progress_bar.hpp"
#include "../report.hpp"
#include "shared_npy.hpp"

#include <apsp/mpi/npy_file.hpp>

#include <sched.h>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace apsp::cli {
namespace {

class distributed_run {
public:
  distributed_run(const request& r, io::dataset& data) : request_(r), data_(data) {}

  void run() {
    if (request_.file == "-")
      throw usage_error("every rank must read the graph, so it cannot come from standard input");
    if (request_.method != "blocked" &&
        (is_on_opencl(request_.method) || !choose_method(request_.method).works_by_rows())) {
      throw usage_error("over MPI, --method is one of auto, blocked, bridge-closure, johnson, "
                        "multi-source, elimination");
    }
    ranks_.together([this] {
      if (is_first()) files_.emplace(request_);
    });
    load();
    io::with_weight_type(found_.type, [this]<class T>(T /*type*/) { solve<T>(); });
    ranks_.together([this] {
      if (!files_) return;
      files_->commit();
      found_.write_seconds = watch_.seconds() - found_.read_seconds - found_.solve_seconds;
      print_report(request_, data_, found_);
    });
  }

private:
  [[nodiscard]] bool is_first() const { return ranks_.rank() == 0; }

  /// The most ranks that may run on any one of this rank's processors. Collective.
  [[nodiscard]] int ranks_on_these_processors() const {
    std::vector<int> own(1, 1);
#ifdef CPU_SETSIZE
    cpu_set_t allowed;
    const bool is_known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
    own.resize(CPU_SETSIZE);
    for (std::size_t cpu = 0; cpu < own.size(); ++cpu)
      own[cpu] = !is_known || CPU_ISSET(cpu, &allowed) ? 1 : 0;
#endif
    std::vector<int> all(own.size());
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(ranks_.comm(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Allreduce(own.data(), all.data(), static_cast<int>(own.size()), MPI_INT, MPI_SUM, machine);
    MPI_Comm_free(&machine);
    int most = 1;
    for (std::size_t cpu = 0; cpu < own.size(); ++cpu) most = std::max(most, own[cpu] * all[cpu]);
    return most;
  }

  /// Left to itself, OpenMP would give each rank all the processors that it may use.
  [[nodiscard]] int choose_threads() const {
#ifdef _OPENMP
    const int sharing = ranks_on_these_processors();
    const auto on_machine = static_cast<int>(ranks_.ranks_on_this_machine());
    const auto usable = static_cast<int>(apsp::solve(graph<float>()).info().threads);
    const bool has_quota = usable < omp_get_num_procs(); // which is one for all of them
    if (request_.threads == 0 && std::getenv("OMP_NUM_THREADS") == nullptr)
      return std::max(usable / (has_quota ? on_machine : sharing), 1);
#endif
    return request_.threads;
  }

  void load() {
    const io::format format = request_.reading.format;
    ranks_.together([&] {
      if ((format == io::format::automatic || format == io::format::npy) &&
          !request_.reading.strengths && mpi::npy_file::recognises(request_.file)) {
        on_disk_.emplace(request_.file, request_.reading);
      } else {
        data_ = load_dataset(request_);
        if (is_first()) found_.parallel_edges = data_.parallel_edges();
      }
    });
    const std::vector<int> on_disk = ranks_.gather(on_disk_ ? 1 : 0);
    if (std::count(on_disk.begin(), on_disk.end(), on_disk[0]) != std::ssize(on_disk))
      throw error("the ranks see different files as " + request_.file);
    if (on_disk_) data_ = on_disk_->data();
    found_.type = !request_.type.empty() ? request_.type
                  : on_disk_             ? on_disk_->natural_type()
                                         : std::string(data_.natural_type());
    ranks_.share(found_.type, 0);
    found_.ranks = static_cast<int>(ranks_.size());
  }

  std::deque<shared_npy> open_outputs(const selection& chosen) {
    std::deque<shared_npy> outputs;
    for (std::size_t i = 0; i < request_.outputs.size(); ++i) {
      outputs.emplace_back(ranks_, files_ ? &files_->distances[i] : nullptr, request_.outputs[i],
                           npy_shape(found_.type, chosen), false);
    }
    if (!request_.predecessors.empty()) {
      outputs.emplace_back(ranks_,
                           files_ && files_->predecessors ? &*files_->predecessors : nullptr,
                           request_.predecessors, npy_shape("i32", chosen), true);
    }
    return outputs;
  }

  template <weight_type T>
  void solve() {
    ranks_.together([&] { chosen_.emplace(request_, data_); });
    if (on_disk_) {
      solve(on_disk_->as<T>());
      data_ = on_disk_->data();
      return;
    }
    std::optional<typed_input<T>> loaded;
    ranks_.together([&] { loaded.emplace(data_); });
    loaded.value().visit([this](const auto& g) { this->solve(g); });
  }

  template <graph_input G>
  void solve(const G& g) {
    using T = typename G::value_type;
    const selection& chosen = chosen_.value();
    std::optional<projection<T>> project;
    named_method method;
    ranks_.together([&] {
      project.emplace(request_, data_, chosen);
      method = named_method(request_.method,
                            choose_parameters(request_, g, load_clusters(request_, data_)));
      if (files_ && files_->labels) write_labels(*files_->labels, data_.names, chosen);
    });
    std::deque<shared_npy> outputs = open_outputs(chosen);
    found_.asked_pairs = chosen.pairs();
    found_.read_seconds = watch_.seconds();

    progress_bar bar("solving", is_first());
    const options settings{.paths = !request_.predecessors.empty(),
                           .threads = choose_threads(),
                           .isa = request_.isa,
                           .progress = bar.callback(),
                           .memory_budget = request_.memory,
                           .zones = chosen.zones};
    std::optional<row_validator<T>> verify; // made once the graph is known to be sound
    totals<T> own;
    double elsewhere = 0;
    const mpi::run_info info = mpi::for_each_row(
        ranks_.comm(), g, method,
        [&](const row<T>& r) {
          const stopwatch consumer;
          if (const std::optional<output_row> shown = project.value()(r, true)) {
            if (request_.verify) require_valid((verify ? *verify : verify.emplace(g, settings))(r));
            own.merge(totals<T>::of(std::get<std::span<const T>>(shown->distances), shown->self,
                                    request_.isa));
            for (shared_npy& output : outputs) output.write(*shown);
          }
          elsewhere += consumer.seconds();
        },
        settings);
    found_.solve_seconds = watch_.seconds() - found_.read_seconds - elsewhere;
    for (shared_npy& output : outputs) output.close();

    totals<T> all;
    for (const totals<T>& part : ranks_.gather(own)) all.merge(part);
    for (const std::size_t bytes : ranks_.gather(info.bytes_received)) found_.bytes_sent += bytes;
    found_.set_totals(all);
    found_.run = info;
    found_.streamed = info.method != "blocked";
  }

  const request& request_;
  io::dataset& data_;
  mpi::world ranks_{MPI_COMM_WORLD};
  stopwatch watch_;
  std::optional<output_set> files_;
  std::optional<mpi::npy_file> on_disk_;
  std::optional<selection> chosen_;
  report found_;
};

exit_status run(int argc, char** argv) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  io::dataset data;
  try {
    const parsed_arguments parsed = parse_arguments(argc, argv, true);
    if (!parsed.wanted) {
      if (rank == 0)
        static_cast<void>(std::fputs(parsed.text.c_str(), parsed.status == done ? stdout : stderr));
      return parsed.status;
    }
    clean_up_on_signals();
    distributed_run(*parsed.wanted, data).run();
    return done;
  } catch (...) {
    return explain(std::current_exception(), data, rank != 0);
  }
}

} // namespace
} // namespace apsp::cli

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  const int status = apsp::cli::run(argc, argv);
  MPI_Barrier(MPI_COMM_WORLD); // a rank that ends with a failure gets the others killed
  MPI_Finalize();
  return status;
}
