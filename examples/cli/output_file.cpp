#include "output_file.hpp"

#include "output_path.hpp"
#include "text.hpp"

#include <apsp/core/error.hpp>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <random>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

namespace apsp::cli {
namespace {

namespace fs = std::filesystem;

/// The unfinished files, in a form that a signal handler may read.
std::array<std::atomic<const char*>, 64> unfinished;

void replace_unfinished(const char* old_path, const char* new_path) {
  for (std::atomic<const char*>& slot : unfinished) {
    const char* expected = old_path;
    if (slot.compare_exchange_strong(expected, new_path)) return;
  }
}

extern "C" void remove_unfinished(int signal) {
  for (const std::atomic<const char*>& slot : unfinished) {
    if (const char* path = slot.load()) unlink(path);
  }
  if (isatty(STDERR_FILENO) != 0) {
    [[maybe_unused]] const auto cleared = write(STDERR_FILENO, "\r\033[K", 4);
  }
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

} // namespace

void clean_up_on_signals() {
  // What is ignored stays so, as under nohup or in a shell's background; and what is handled.
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGVTALRM, SIGUSR1,
                           SIGUSR2, SIGXCPU, SIGABRT, SIGBUS}) {
    struct sigaction before {};
    if (sigaction(signal, nullptr, &before) == 0 && before.sa_handler == SIG_DFL)
      static_cast<void>(std::signal(signal, remove_unfinished));
  }
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN)); // the write then fails, and says why
}

output_file::output_file(std::string path) : path_(std::move(path)) {
  cli::is_stream(path_) ? open_stream() : open_temporary();
}

void output_file::open_stream() {
  if (const std::optional<int> given = descriptor_of(path_)) {
    // Opened again by name, it would lose its position. One that closes on exec was not handed to
    // this process: it is another of our own outputs.
    const bool writable =
        fcntl(*given, F_GETFD) == 0 && (fcntl(*given, F_GETFL) & O_ACCMODE) != O_RDONLY;
    if (!writable) throw error("cannot write " + path_ + ": it is not open for writing");
    descriptor_ = fcntl(*given, F_DUPFD_CLOEXEC, 0);
  } else {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
  }
  if (descriptor_ < 0) fail();
}

void output_file::open_temporary() {
  target_ = resolved_path(path_);
  struct stat old {};
  const bool exists = stat(target_.c_str(), &old) == 0;
  if (exists && S_ISDIR(old.st_mode)) throw error("cannot write " + path_ + ": it is a folder");
  if (exists && access(target_.c_str(), W_OK) != 0) fail();
  // MPI-IO cannot open a name with a colon.
  std::string stem = target_;
  std::replace(stem.begin() + static_cast<std::ptrdiff_t>(stem.rfind('/') + 1), stem.end(), ':',
               '-');
  // Containers and machines that share a folder also share process ids.
  std::random_device random;
  do {
    temporary_ = text_of(stem, ".", random(), ".", getpid(), ".partial");
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (descriptor_ < 0 && errno == EEXIST);
  if (descriptor_ < 0) fail();
  replace_unfinished(nullptr, temporary_.c_str());
  if (exists) fchmod(descriptor_, old.st_mode & 0777U);
}

output_file::~output_file() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!is_stream() && !committed_) unlink(temporary_.c_str());
  replace_unfinished(temporary_.c_str(), nullptr);
}

void output_file::fail() const {
  throw error("cannot write " + path_ + ": " + std::generic_category().message(errno));
}

void output_file::require_space(double bytes) const {
  std::error_code unknown;
  const auto available = static_cast<double>(fs::space(temporary_, unknown).available);
  if (!unknown && bytes > available) {
    throw error(text_of("cannot write ", path_, ": it needs ", size_text(bytes),
                        " but the disk has ", size_text(available), " free"));
  }
}

void output_file::append(std::string_view bytes) {
  pending_ += bytes;
  if (pending_.size() >= 1 << 20) flush();
}

void output_file::flush() {
  write_at(appended_, pending_);
  appended_ += pending_.size();
  pending_.clear();
}

void output_file::write_at(std::size_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written =
        is_stream() ? write(descriptor_, bytes.data(), bytes.size())
                    : pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EAGAIN) { // a full pipe, which its owner made non-blocking
      pollfd room{descriptor_, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (written < 0 && errno != EINTR) {
      fail();
    }
    const auto count = static_cast<std::size_t>(std::max<ssize_t>(written, 0));
    bytes.remove_prefix(count);
    offset += count;
  }
}

void output_file::close() {
  flush();
  if (is_stream()) {
    if (::close(std::exchange(descriptor_, -1)) != 0) fail();
    return;
  }
  // In slices, because a signal has to wait for each call to return.
#ifdef SYNC_FILE_RANGE_WRITE
  constexpr off_t slice = off_t{32} << 20;
  for (off_t at = 0, size = lseek(descriptor_, 0, SEEK_END); at < size; at += slice) {
    if (sync_file_range(descriptor_, at, slice,
                        SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER) != 0 &&
        (errno == EIO || errno == ENOSPC))
      fail();
  }
#endif
  if (fsync(descriptor_) != 0 || ::close(std::exchange(descriptor_, -1)) != 0) fail();
}

void output_file::commit() {
  if (!is_stream() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  committed_ = true;
}

} // namespace apsp::cli
