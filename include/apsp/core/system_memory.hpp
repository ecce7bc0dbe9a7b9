#pragma once

// How much memory the system will give this process. Linux says so in small text files.

#include <apsp/core/compiler.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace apsp::detail {

inline constexpr double no_memory_limit = 0x1p62;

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

/// One of the two versions of control groups.
struct cgroup_version {
  std::string_view file_system;
  std::string_view controller; // version 2 has one tree, which names none
  const char* limit_file;
  /// What the group holds and cannot give back, as it can its cache of files.
  std::string_view private_bytes;
  std::string_view shared_bytes;

  /// The least room in this process's group and its ancestors, as far up as they are mounted.
  [[nodiscard, gnu::cold]] double room(const std::string& root, std::string_view groups,
                                       std::string_view mounts) const {
    const std::string own = std::string(own_group(groups)) + "/";
    double least = no_memory_limit;
    while (!mounts.empty()) {
      std::string_view mount = take_field(mounts, '\n');
      std::string_view kind = mount.substr(std::min(mount.size(), mount.find(" - ")));
      for (int skipped = 0; skipped < 2; ++skipped) take_field(kind, ' ');
      if (take_field(kind, ' ') != file_system) continue;
      take_field(kind, ' ');
      if (!controller.empty() && !lists_controller(kind)) continue;

      for (int skipped = 0; skipped < 3; ++skipped) take_field(mount, ' ');
      std::string top = unescaped(take_field(mount, ' '));
      if (!top.ends_with('/')) top += '/';
      if (!own.starts_with(top)) continue;
      std::string folder = root + unescaped(take_field(mount, ' '));
      least = std::min(least, room_in(folder));
      for (std::string_view below = std::string_view(own).substr(top.size()); !below.empty();)
        least = std::min(least, room_in(folder.append("/").append(take_field(below, '/'))));
    }
    return least;
  }

private:
  [[nodiscard]] bool lists_controller(std::string_view list) const {
    do {
      if (take_field(list, ',') == controller) return true;
    } while (!list.empty());
    return false;
  }

  [[nodiscard]] std::string_view own_group(std::string_view groups) const {
    while (!groups.empty()) {
      std::string_view line = take_field(groups, '\n');
      take_field(line, ':');
      if (lists_controller(take_field(line, ':'))) return line;
    }
    return {};
  }

  [[nodiscard]] double room_in(const std::string& folder) const {
    const double limit = figure_in(system_file(folder + limit_file), "", no_memory_limit);
    if (limit >= no_memory_limit) return no_memory_limit;
    const std::string use = system_file(folder + "/memory.stat");
    return limit - figure_in(use, private_bytes, 0) - figure_in(use, shared_bytes, 0);
  }
};

/// The bytes that this process's control groups and `ulimit` leave it. The system's files are
/// looked for under `root`.
[[gnu::cold]] inline double memory_within_limits(const std::string& root = {}) {
  constexpr cgroup_version first{"cgroup", "memory", "/memory.limit_in_bytes", "total_rss ",
                                 "total_shmem "};
  constexpr cgroup_version second{"cgroup2", "", "/memory.max", "anon ", "shmem "};
  const auto own = [&](const char* name) { return system_file(root + "/proc/self/" + name); };
  const std::string groups = own("cgroup"), mounts = own("mountinfo");
  const std::string limits = own("limits"), status = own("status");
  const auto left_of = [&](std::string_view limit, std::string_view kilobytes_used) {
    return figure_in(limits, limit, no_memory_limit) - 1024 * figure_in(status, kilobytes_used, 0);
  };
  return std::max(
      0.0,
      std::min({first.room(root, groups, mounts), second.room(root, groups, mounts),
                left_of("Max address space", "VmSize:"), left_of("Max data size", "VmData:")}));
}

/// The bytes that the machine can give without swapping.
[[gnu::cold]] inline double free_memory() {
  double physical = no_memory_limit;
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
