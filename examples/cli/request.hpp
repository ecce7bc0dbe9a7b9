#pragma once

#include <apsp/core/options.hpp>
#include <apsp/graph/generators.hpp>
#include <apsp/io/read_options.hpp>

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace apsp::cli {

enum exit_status : int { done = 0, failure = 1, bad_usage = 2, has_negative_cycle = 3 };

/// Options that do not go together.
class usage_error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

enum class command { solve, path, stats, betweenness, loads, generate, devices };

struct generate_request {
  std::string kind;
  generate::cluster_counts counts;
  std::size_t rows = 0;
  std::size_t cols = 0;
  generate::weights weights;
};

/// A command line, parsed.
struct request {
  cli::command command = command::solve;

  std::string file;
  io::read_options reading;
  std::string type;

  std::string method = "auto";
  std::vector<std::size_t> blocks;
  std::string clusters;
  std::size_t kappa = 2;
  std::string device;
  int threads = 0;
  apsp::isa isa = isa::automatic;
  std::size_t memory = 0;

  /// For `path`, its two ends.
  std::vector<std::string> sources;
  std::vector<std::string> targets;
  bool zones = false;
  std::vector<std::string> zone_list;
  std::optional<std::string> limit;
  std::size_t nearest = 0;
  std::string pairs;
  io::read_options pair_reading;
  on_negative_cycle negative_cycles = on_negative_cycle::raise;

  /// For `stats`.
  bool harmonic = false;
  bool toward = false;
  std::string histogram;

  /// For `betweenness`, and for `loads`.
  bool normalized = false;
  std::string edges;
  std::vector<std::string> demands;

  std::vector<std::string> outputs;
  std::vector<std::string> sums; ///< a file for each of `reading.along`
  std::string predecessors;
  std::string labels;
  bool verify = false;
  bool explain = false;
  bool json = false;

  generate_request generation;

  /// Whether the answer is a list of some pairs, and no table.
  [[nodiscard]] bool lists_pairs() const { return limit || nearest > 0 || !pairs.empty(); }

  [[nodiscard]] bool finds_flows() const {
    return command == command::betweenness || command == command::loads;
  }

  [[nodiscard]] std::vector<std::string> read_files() const {
    std::vector<std::string> paths = demands;
    paths.insert(paths.end(), {file, clusters, pairs});
    for (const auto* const list : {&sources, &targets, &zone_list}) {
      for (const std::string& given : *list)
        paths.push_back(given.starts_with('@') ? given.substr(1) : "");
    }
    std::erase(paths, "");
    return paths;
  }

  [[nodiscard]] std::vector<std::string> written_files() const {
    std::vector<std::string> paths = outputs;
    paths.insert(paths.end(), sums.begin(), sums.end());
    paths.insert(paths.end(), {predecessors, histogram, edges, labels});
    std::erase(paths, "");
    return paths;
  }
};

struct parsed_arguments {
  /// Empty if there is nothing to run: `text` is then the help or the complaint.
  std::optional<request> wanted;
  std::string text = {};
  exit_status status = done;
};

/// Throws `usage_error`, and fills in what one option implies of another.
void check_combination(request& r, bool distributed);

/// The MPI tool, which is `distributed`, has only `solve`.
parsed_arguments parse_arguments(int argc, const char* const* argv, bool distributed = false);

} // namespace apsp::cli
