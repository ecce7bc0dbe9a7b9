#include "output_path.hpp"

#include "text.hpp"

#include <filesystem>

#include <sys/stat.h>
#include <unistd.h>

namespace apsp::cli {
namespace {

namespace fs = std::filesystem;

/// The entry in some process's folder of descriptors that `path` leads to. Links are followed one
/// at a time, since that entry is itself a link to whatever is open.
std::optional<fs::path> descriptor_entry(fs::path path) {
  constexpr int most_links = 40;
  std::error_code failed;
  for (int links = 0; links < most_links && !failed; ++links) {
    const fs::path folder = resolved_path(fs::absolute(path, failed).parent_path().string());
    if (folder == "/dev/fd" || (folder.filename() == "fd" && folder.string().starts_with("/proc/")))
      return folder / path.filename();
    path = folder / fs::read_symlink(folder / path.filename(), failed);
  }
  return {};
}

} // namespace

std::string extension_of(const std::string& path) {
  return in_lower_case(fs::path(path).extension().string());
}

std::string resolved_path(const std::string& path) {
  std::error_code failed;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, failed), failed);
  return failed ? path : resolved.string();
}

std::optional<int> descriptor_of(const std::string& path) {
  const std::optional<fs::path> entry = descriptor_entry(path);
  if (!entry) return {};
  for (const char* own : {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"}) {
    if (entry->parent_path() == resolved_path(own))
      return to_integer<int>(entry->filename().string());
  }
  return {};
}

bool is_stream(const std::string& path) {
  std::error_code failed;
  return descriptor_entry(path) || fs::is_other(path, failed);
}

bool is_device(const std::string& path) {
  std::error_code failed;
  return fs::is_character_file(path, failed);
}

bool is_standard_output(const std::string& path) {
  struct stat named {};
  struct stat standard {};
  return is_stream(path) && !is_device(path) && stat(path.c_str(), &named) == 0 &&
         fstat(STDOUT_FILENO, &standard) == 0 && named.st_dev == standard.st_dev &&
         named.st_ino == standard.st_ino;
}

} // namespace apsp::cli
