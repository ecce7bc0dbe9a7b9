#pragma once

#include "csv.hpp"
#include "request.hpp"

#include <apsp/apsp.hpp>
#include <apsp/io/dataset.hpp>

#include <exception>

namespace apsp::cli {

/// What a run has to say. Distances are kept as text, so that every type keeps all its digits.
struct report {
  /// The most distances that the summary lists.
  static constexpr std::size_t most_shown = 400;

  std::string type;
  run_info run{};
  std::optional<apsp::plan> plan;
  std::string device; ///< under OpenCL only
  bool streamed = false;
  int ranks = 0; ///< this and the next under MPI only
  std::size_t bytes_sent = 0;

  std::uint64_t asked_pairs = 0; ///< of distinct vertices
  std::uint64_t reachable_pairs = 0;
  std::uint64_t marked_pairs = 0;
  std::string distance_sum = "0";
  std::string rounded_sum = "0"; ///< without the digits that the weights' type is not sure of
  std::string diameter = "0";
  double mean_distance = 0;

  /// For `path`: its length and its vertices.
  std::string path_length;
  std::vector<std::string> path;
  /// For `stats`.
  std::string most_central;
  std::string radius;
  double global_efficiency = 0;
  /// For `betweenness` and `loads`.
  std::string busiest_edge;
  double demand = 0;
  double unserved_demand = 0;
  std::size_t unserved_pairs = 0;
  /// For a few chosen pairs, when no file is written: a header, then the rows.
  std::vector<std::vector<std::string>> table;

  std::size_t parallel_edges = 0;
  double read_seconds = 0;
  double solve_seconds = 0;
  double write_seconds = 0;

  template <weight_type T>
  void set_totals(const totals<T>& all) {
    reachable_pairs = all.pairs;
    diameter = number_text(all.greatest);
    mean_distance = all.mean();
    distance_sum = sum_text(all.sum);
    rounded_sum = std::integral<T>
                      ? distance_sum
                      : rounded_text(static_cast<long double>(all.sum), sizeof(T) == 4 ? 7 : 15);
    marked_pairs = all.marked;
  }

  using exact_sum = totals<std::int64_t>::sum_type;
  static std::string sum_text(exact_sum sum);
  static std::string sum_text(long double sum) { return number_text(static_cast<double>(sum)); }
};

inline void require_valid(const validation& verdict) {
  if (!verdict) throw error("verification failed " + verdict.fault);
}

/// The summary or the JSON object, as the request has it. It goes to standard error if a table has
/// gone to standard output.
void print_report(const request& r, const io::dataset& data, const report& found);

/// Says on standard error what went wrong, unless `quiet`, and returns the exit status.
exit_status explain(const std::exception_ptr& fault, const io::dataset& data, bool quiet = false);

/// Throws if standard output cannot be written.
void print(std::string_view text);

} // namespace apsp::cli
