// Which options go together, and which files they may write.

#include "methods.hpp"
#include "output_path.hpp"
#include "request.hpp"
#include "text.hpp"

namespace apsp::cli {
namespace {

void check_extension(const std::string& path, std::string_view allowed) {
  const std::string extension = extension_of(path);
  if (!is_listed(extension, allowed) && !(extension.empty() && is_stream(path)))
    throw usage_error(text_of("cannot write ", path, ": its name must end in: ", allowed));
}

struct flag_use {
  bool is_given;
  std::string name;
};

void refuse_beside(const flag_use& one, const std::vector<flag_use>& others) {
  for (const flag_use& other : others) {
    if (!one.is_given || !other.is_given) continue;
    throw usage_error(one.name + " does not go with " + other.name);
  }
}

} // namespace

void check_combination(request& r, bool distributed) {
  if (!r.blocks.empty() && r.method == "auto") r.method = "blocked";
  if (!r.blocks.empty() && !choose_method(r.method).takes_blocks())
    throw usage_error(r.method + " does not take --blocks");
  if (!r.device.empty() && !is_on_opencl(r.method))
    throw usage_error("--device is for --method opencl-multitile or opencl-kleene");
  const bool marks = r.negative_cycles == on_negative_cycle::mark;
  const flag_use not_distributed[] = {
      {r.limit.has_value(), "--limit"}, {r.nearest > 0, "--nearest"},
      {!r.pairs.empty(), "--pairs"},    {!r.sums.empty(), "--along"},
      {r.explain, "--explain"},         {marks, "--negative-cycles mark"}};
  for (const flag_use& flag : not_distributed) refuse_beside(flag, {{distributed, "MPI"}});
  const std::vector<flag_use> choosing = {{!r.sources.empty(), "--sources"},
                                          {!r.targets.empty(), "--targets"}};
  refuse_beside({r.zones, "--zones"}, choosing);
  refuse_beside({!r.pairs.empty(), "--pairs"}, choosing);
  refuse_beside({!r.pairs.empty(), "--pairs"}, {{r.zones, "--zones"},
                                                {r.limit.has_value(), "--limit"},
                                                {r.nearest > 0, "--nearest"},
                                                {!r.predecessors.empty(), "--predecessors"},
                                                {!r.labels.empty(), "--labels"},
                                                {r.verify, "--verify"}});
  refuse_beside({r.limit || r.nearest > 0, r.nearest > 0 ? "--nearest" : "--limit"},
                {{!r.predecessors.empty(), "--predecessors"},
                 {!r.sums.empty(), "--along"},
                 {r.verify, "--verify"}});
  if (r.limit && r.nearest == 0) {
    refuse_beside({true, "--limit"}, choosing);
    refuse_beside(
        {true, "--limit"},
        {{r.zones, "--zones"}, {!choose_method(r.method).works_by_rows(), "--method " + r.method}});
  }
  const std::string_view allowed =
      r.command == command::generate                                      ? ".gr .npy"
      : distributed                                                       ? ".npy"
      : r.command == command::stats || r.lists_pairs() || r.finds_flows() ? ".csv"
                                                                          : ".npy .csv .png";
  for (const std::string& path : r.outputs) check_extension(path, allowed);
  for (const std::string& path : r.sums) check_extension(path, allowed);
  if (!r.predecessors.empty()) check_extension(r.predecessors, ".npy");
  for (const std::string& path : {r.histogram, r.edges}) {
    if (!path.empty()) check_extension(path, ".csv");
  }

  std::vector<std::string> named = r.read_files();
  if (std::ranges::count(named, "-") > 1) throw usage_error("only one file can be standard input");
  for (const std::string& path : r.written_files()) {
    for (const std::string& other : named) {
      if (resolved_path(path) == resolved_path(other) && !is_device(path))
        throw usage_error(path + " is named twice, and would be overwritten");
    }
    named.push_back(path);
  }
}

} // namespace apsp::cli
