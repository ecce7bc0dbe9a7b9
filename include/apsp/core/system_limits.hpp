#pragma once

// How much memory and processor time the system will give this process. Linux says so in small
// text files.

#include <apsp/core/compiler.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif
#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

namespace apsp::detail {

inline constexpr double no_limit = 0x1p62;

/// Empty if the file cannot be read.
[[gnu::cold]] inline std::string system_file(const std::string& path) {
  std::string text;
  if (std::FILE* file = std::fopen(path.c_str(), "r")) {
    char chunk[4096];
    while (const std::size_t got = std::fread(chunk, 1, sizeof chunk, file))
      text.append(chunk, got);
    static_cast<void>(std::fclose(file));
  }
  return text;
}

/// Takes from `text` what comes before the next `separator`, and that too.
[[gnu::cold]] inline std::string_view take_field(std::string_view& text, char separator) {
  const std::string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), field.size() + 1));
  return field;
}

/// The number after `key` on the first line that starts with it, or `fallback`.
[[gnu::cold]] inline double figure_in(std::string_view text, std::string_view key,
                                      double fallback) {
  while (!text.empty()) {
    const std::string_view line = take_field(text, '\n');
    if (!line.starts_with(key)) continue;
    const std::string digits(line.substr(key.size()));
    char* end = nullptr;
    const auto figure = static_cast<double>(std::strtoull(digits.c_str(), &end, 10));
    return end == digits.c_str() ? fallback : figure;
  }
  return fallback;
}

/// A path from mountinfo, which writes blanks and backslashes in octal.
[[gnu::cold]] inline std::string unescaped(std::string_view path) {
  std::string plain(take_field(path, '\\'));
  while (path.size() >= 3) {
    plain += static_cast<char>((path[0] - '0') * 64 + (path[1] - '0') * 8 + (path[2] - '0'));
    path.remove_prefix(3);
    plain += take_field(path, '\\');
  }
  return plain;
}

[[gnu::cold]] inline bool lists(std::string_view name, std::string_view list) {
  do {
    if (take_field(list, ',') == name) return true;
  } while (!list.empty());
  return false;
}

/// The least `limit_in(folder)` of this process's control group and its ancestors, as far up as
/// they are mounted. Version 1 has a tree for each `controller`, and version 2 one that names none.
/// The system's files are looked for under `root`.
[[gnu::cold]] inline double least_in_cgroups(const std::string& root, std::string_view controller,
                                             double (*limit_in)(const std::string& folder)) {
  const std::string groups = system_file(root + "/proc/self/cgroup");
  std::string own;
  for (std::string_view lines = groups; !lines.empty() && own.empty();) {
    std::string_view line = take_field(lines, '\n');
    take_field(line, ':');
    if (lists(controller, take_field(line, ':'))) own = std::string(line) + "/";
  }
  const std::string mounts = own.empty() ? "" : system_file(root + "/proc/self/mountinfo");
  double least = no_limit;
  for (std::string_view lines = mounts; !lines.empty();) {
    std::string_view mount = take_field(lines, '\n');
    std::string_view kind = mount.substr(std::min(mount.size(), mount.find(" - ")));
    for (int skipped = 0; skipped < 2; ++skipped) take_field(kind, ' ');
    if (take_field(kind, ' ') != (controller.empty() ? "cgroup2" : "cgroup")) continue;
    take_field(kind, ' ');
    if (!controller.empty() && !lists(controller, kind)) continue;

    for (int skipped = 0; skipped < 3; ++skipped) take_field(mount, ' ');
    std::string top = unescaped(take_field(mount, ' '));
    if (!top.ends_with('/')) top += '/';
    if (!own.starts_with(top)) continue;
    std::string folder = root + unescaped(take_field(mount, ' '));
    least = std::min(least, limit_in(folder));
    for (std::string_view below = std::string_view(own).substr(top.size()); !below.empty();)
      least = std::min(least, limit_in(folder.append("/").append(take_field(below, '/'))));
  }
  return least;
}

/// A group's limit, less what it holds and cannot give back, as it can its cache of files.
template <int Version>
double free_bytes_in(const std::string& folder) {
  const char* const file = Version == 1 ? "/memory.limit_in_bytes" : "/memory.max";
  const double limit = figure_in(system_file(folder + file), "", no_limit);
  if (limit >= no_limit) return no_limit;
  const std::string use = system_file(folder + "/memory.stat");
  return limit - figure_in(use, Version == 1 ? "total_rss " : "anon ", 0) -
         figure_in(use, Version == 1 ? "total_shmem " : "shmem ", 0);
}

/// The bytes that `ulimit` leaves this process.
[[gnu::cold]] inline double memory_within_ulimit(const std::string& root = {}) {
  const std::string limits = system_file(root + "/proc/self/limits");
  const std::string status = system_file(root + "/proc/self/status");
  const auto left_of = [&](std::string_view limit, std::string_view kilobytes_used) {
    return figure_in(limits, limit, no_limit) - 1024 * figure_in(status, kilobytes_used, 0);
  };
  return std::min(left_of("Max address space", "VmSize:"), left_of("Max data size", "VmData:"));
}

/// Those that its control groups leave it too.
[[gnu::cold]] inline double memory_within_limits(const std::string& root = {}) {
  return std::max(
      0.0, std::min({least_in_cgroups(root, "memory", free_bytes_in<1>),
                     least_in_cgroups(root, "", free_bytes_in<2>), memory_within_ulimit(root)}));
}

/// Of so many threads, those whose stacks take at most half of what `ulimit` leaves. OpenMP ends
/// the process if it cannot start one.
[[gnu::cold]] inline std::size_t threads_with_stacks(std::size_t wanted) {
#ifdef RLIMIT_AS
  const auto limit_of = [](auto resource) {
    rlimit found{};
    return getrlimit(resource, &found) == 0
               ? std::min(static_cast<double>(found.rlim_cur), no_limit)
               : no_limit;
  };
  if (std::min(limit_of(RLIMIT_AS), limit_of(RLIMIT_DATA)) >= no_limit) return wanted;
  constexpr double usual_stack = 8 << 20;
  double stack = limit_of(RLIMIT_STACK) < no_limit ? std::max(limit_of(RLIMIT_STACK), usual_stack)
                                                   : usual_stack;
  for (const char* const name : {"OMP_STACKSIZE", "GOMP_STACKSIZE", "KMP_STACKSIZE"}) {
    const char* const given = std::getenv(name);
    if (given == nullptr) continue;
    const auto has = [&](const char* unit) {
      return std::string_view(given).find_first_of(unit) != std::string_view::npos;
    };
    stack = std::max(stack, figure_in(given, "", 0) * (has("gG")   ? 0x1p30
                                                       : has("mM") ? 0x1p20
                                                       : has("bB") ? 1
                                                                   : 0x1p10));
  }
  wanted = std::min(
      wanted, 1 + static_cast<std::size_t>(std::max(0.0, memory_within_ulimit()) / (2 * stack)));
#endif
  return wanted;
}

template <int Version>
double processors_in(const std::string& folder) {
  const std::string text = system_file(folder + (Version == 1 ? "/cpu.cfs_quota_us" : "/cpu.max"));
  std::string_view rest = text;
  const double quota = figure_in(take_field(rest, ' '), "", no_limit); // -1 reads as huge
  if (quota >= no_limit) return no_limit;
  const std::string period(Version == 1 ? system_file(folder + "/cpu.cfs_period_us")
                                        : std::string(rest));
  return quota / figure_in(period, "", 1);
}

/// How many processors this process's control groups let it keep busy.
[[gnu::cold]] inline double processor_quota(const std::string& root = {}) {
  return std::min(least_in_cgroups(root, "cpu", processors_in<1>),
                  least_in_cgroups(root, "", processors_in<2>));
}

/// The bytes that the machine can give without swapping.
[[gnu::cold]] inline double free_memory() {
  double physical = no_limit;
#ifdef _SC_PHYS_PAGES
  physical =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
#endif
  return 1024 * figure_in(system_file("/proc/meminfo"), "MemAvailable:", physical / 1024);
}

} // namespace apsp::detail

namespace apsp {

/// The bytes that this process can still have: the least that the machine, its control groups and
/// `ulimit` leave.
[[gnu::cold]] inline double available_memory() {
  return std::min(detail::free_memory(), detail::memory_within_limits());
}

} // namespace apsp
