#pragma once

#include "../sinks.hpp"

#include <apsp/mpi/solve.hpp>

#include <dirent.h>
#include <unistd.h>

namespace apsp::cli {

/// A .npy file that all ranks write their rows into, through MPI-IO. The first rank owns its
/// temporary name, and renames it once every rank has closed it.
class shared_npy {
public:
  /// `file` is null on all ranks but the first.
  shared_npy(mpi::world& ranks, output_file* file, std::string name, npy_shape shape,
             bool predecessors)
      : ranks_(ranks), name_(std::move(name)), shape_(std::move(shape)),
        predecessors_(predecessors) {
    std::string path;
    ranks.together([&] {
      if (file == nullptr) return;
      if (file->is_stream())
        throw error("cannot write " + name_ + ": all ranks write to it, so it must be a file");
      file->require_space(shape_.bytes());
      file->write_at(0, shape_.header);
      path = file->temporary_path();
    });
    ranks.share(path, 0);
    // Opening is collective, and hangs if only some ranks can see the file.
    ranks.together([&] {
      if (access(path.c_str(), W_OK) != 0)
        throw error(text_of("cannot write ", name_, " from rank ", ranks.rank(), ": ",
                            std::generic_category().message(errno)));
      // MPI-IO takes what precedes a colon for the name of a file system.
      if (path.find(':') == std::string::npos) return;
      const std::size_t slash = path.rfind('/');
      folder_.reset(opendir(path.substr(0, slash).c_str()));
      if (!folder_)
        throw error("cannot write " + name_ +
                    ": its folder has a colon in its path, and cannot be read");
      path = text_of("/proc/self/fd/", dirfd(folder_.get()), path.substr(slash));
    });
    const int status =
        MPI_File_open(ranks.comm(), path.c_str(), MPI_MODE_WRONLY, MPI_INFO_NULL, &file_);
    ranks.together([&] { check(status); });
  }
  shared_npy(const shared_npy&) = delete;
  shared_npy& operator=(const shared_npy&) = delete;
  ~shared_npy() {
    if (file_ != MPI_FILE_NULL) MPI_File_close(&file_);
  }

  void write(const output_row& row) {
    const std::string_view all = bytes_of(row, predecessors_);
    for (std::size_t at = 0; at < all.size(); at += longest_write) {
      const std::string_view bytes = all.substr(at, longest_write);
      const std::size_t offset = shape_.offset_of(row.index) + at;
      MPI_Status status;
      int written = 0;
      check(MPI_File_write_at(file_, static_cast<MPI_Offset>(offset), bytes.data(),
                              static_cast<int>(bytes.size()), MPI_BYTE, &status));
      MPI_Get_count(&status, MPI_BYTE, &written);
      if (written != static_cast<int>(bytes.size()))
        throw error("cannot write " + name_ + ": a write was cut short; is the disk full?");
    }
  }

  void close() {
    const int synced = MPI_File_sync(file_);
    const int closed = MPI_File_close(&file_);
    ranks_.together([&] { check(synced != MPI_SUCCESS ? synced : closed); });
  }

private:
  static constexpr std::size_t longest_write = std::size_t{1} << 30; // MPI counts in `int`

  void check(int status) const {
    if (status == MPI_SUCCESS) return;
    std::array<char, MPI_MAX_ERROR_STRING> cause{};
    int length = 0;
    MPI_Error_string(status, cause.data(), &length);
    throw error("cannot write " + name_ + ": " + cause.data());
  }

  mpi::world& ranks_;
  std::string name_;
  npy_shape shape_;
  bool predecessors_;
  std::unique_ptr<DIR, void (*)(DIR*)> folder_{nullptr, [](DIR* open) { closedir(open); }};
  MPI_File file_ = MPI_FILE_NULL;
};

} // namespace apsp::cli
