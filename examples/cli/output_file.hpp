#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace apsp::cli {

/// Makes Ctrl-C and the like remove all unfinished outputs before the process ends.
void clean_up_on_signals();

/// A file that is written under a temporary name and takes its own only when whole, so a failure
/// or an interrupt leaves any older file as it was. A descriptor, a pipe or a device is written as
/// it stands instead.
class output_file {
public:
  /// Throws if the file could not be written.
  explicit output_file(std::string path);
  output_file(const output_file&) = delete;
  output_file& operator=(const output_file&) = delete;
  ~output_file();

  [[nodiscard]] const std::string& path() const noexcept { return path_; }
  [[nodiscard]] const std::string& temporary_path() const noexcept { return temporary_; }

  /// Such an output has no temporary name, and can only be appended to.
  [[nodiscard]] bool is_stream() const noexcept { return temporary_.empty(); }

  /// Throws now if the disk has no room for `bytes`.
  void require_space(double bytes) const;

  void append(std::string_view bytes);
  /// Many threads may call this at once, unless the output `is_stream`.
  void write_at(std::size_t offset, std::string_view bytes);

  /// Gets everything onto the disk. Close all outputs before committing any.
  void close();
  void commit();

private:
  [[noreturn]] void fail() const;
  void open_stream();
  void open_temporary();
  void flush();

  std::string path_;
  std::string target_;
  std::string temporary_;
  std::string pending_;
  std::size_t appended_ = 0;
  int descriptor_ = -1;
  bool committed_ = false;
};

} // namespace apsp::cli
