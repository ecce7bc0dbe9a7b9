#pragma once

// Closing a matrix on a device, whole if it fits there.

#include <apsp/core/memory.hpp>
#include <apsp/opencl/stores.hpp>
#include <apsp/schedule/cost_model.hpp>

#include <cmath>

namespace apsp::detail::device {

struct job {
  /// Of the multi-tile order; none for Kleene's recursion.
  std::optional<std::size_t> kappa;
  std::string device = {};
  std::size_t memory = 0;
  std::string_view source = kernel_source;
  std::size_t longest_launch = queue::usual_launch;
};

/// That is `share` of the progress.
inline tally close(const job& wanted, const cell_type& cell, const host_matrix& host, team& threads,
                   double share) {
  const cl::Device chosen = choose_device(wanted.device);
  queue commands(chosen, cell, wanted.source);
  if (host.n == 0) return commands.counted;
  const std::size_t tile = commands.tile();
  const std::size_t n = round_up(host.n, tile);
  commands.report_to(threads, share, n);
  commands.longest_launch = wanted.longest_launch;
  const auto run = [&](block_store&& m) {
    wanted.kappa ? close_by_multitiles(m, *wanted.kappa) : close_by_halves(m, m.all);
  };

  // The driver and the screen need some too. Only a separate GPU has memory of its own.
  double bytes = 0.85 * real(chosen.getInfo<CL_DEVICE_GLOBAL_MEM_SIZE>());
  if (!describe(chosen).is_gpu || shares_host_memory(chosen))
    bytes = std::min(bytes, available_memory() / 2);
  if (wanted.memory > 0) bytes = std::min(bytes, real(wanted.memory));
  const double cells = bytes / real(cell.bytes);
  const double buffer_cells =
      real(chosen.getInfo<CL_DEVICE_MAX_MEM_ALLOC_SIZE>()) / real(cell.bytes);

  const std::size_t scratch = wanted.kappa || n == tile ? 0 : n * n / 4;
  if (real(n * n) <= buffer_cells && real(n * n + scratch) <= cells) {
    const window whole{commands.allocate(n * n), {0, n}, {0, n}};
    commands.upload(host, whole);
    run(resident_store(commands, whole, scratch > 0 ? commands.allocate(scratch) : cl::Buffer()));
    commands.download(whole, host);
    return commands.counted;
  }

  const std::size_t tiles =
      static_cast<std::size_t>(std::sqrt(std::min(cells / 3, buffer_cells))) / tile;
  if (tiles == 0) {
    throw out_of_memory(message("the OpenCL device needs ",
                                describe_bytes(real(3 * tile * tile * cell.bytes)),
                                " for three tiles, but may use only ", describe_bytes(bytes)),
                        out_of_memory::cause::budget);
  }
  // Up to four rounds then share one visit of a piece's factors.
  const std::size_t block = wanted.kappa ? std::max<std::size_t>(tiles / 4, 1) : tiles;
  run(paged_store(commands, host, tiles * tile, block * tile));
  return commands.counted;
}

} // namespace apsp::detail::device
