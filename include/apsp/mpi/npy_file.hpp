#pragma once

// It needs POSIX.

#include <apsp/io/npy.hpp>
#include <apsp/mpi/solve.hpp>

#include <fcntl.h>
#include <unistd.h>

namespace apsp::mpi {

/// A .npy matrix that stays on the disk, and of which each rank reads only the rows it needs.
class npy_file {
public:
  /// The weights as `T`, for `for_each_row`. They borrow the file.
  template <weight_type T>
  struct weights : matrix_rows<T> {
    npy_file* file;

    friend void after_check(const weights& checked, world& ranks, index_range own) {
      checked.sum_up(ranks, own);
    }

  private:
    void sum_up(world& ranks, index_range own) const { file->sum_up(ranks, own); }
  };

  /// Whether `path` is an ordinary file that starts as .npy files do.
  static bool recognises(const std::string& path) {
    return read_head(path).starts_with(detail::npy_magic);
  }

  npy_file(const std::string& path, io::read_options options)
      : head_(path, read_head(path)), file_(std::fopen(path.c_str(), "rb")),
        layout_(head_, size_of_file(), std::move(options)), census_(layout_.vertices),
        data_(describe({})) {}
  npy_file(const npy_file&) = delete;
  npy_file& operator=(const npy_file&) = delete;
  ~npy_file() = default;

  /// All but the weights. The cells are counted while `for_each_row` checks them, so only then does
  /// it know its `edges` and `notes`, or refuse a matrix whose zeros are ambiguous.
  [[nodiscard]] const io::dataset& data() const noexcept { return data_; }

  [[nodiscard]] std::string natural_type() const { return detail::npy_weight_type(layout_); }

  template <weight_type T>
  [[nodiscard]] weights<T> as() {
    return {{layout_.vertices, [this](std::size_t u, T* row) { read_row(u, row); }}, this};
  }

private:
  template <weight_type T>
  void read_row(std::size_t u, T* row) {
    const std::size_t n = layout_.vertices;
    const bool counting = !checked_ && !census_[u];
    detail::cell_census cells;
    const auto take = [&](const std::string& bytes, bool count) {
      for (std::size_t v = 0; v < n; ++v) {
        const io::number stored = layout_.element(&bytes[v * layout_.element_size()]);
        if (count) cells.see(u, v, stored.real, options_);
        const T w = layout_.weight<T>(stored, u, v);
        row[v] = std::min(row[v], unweighted_ && w != infinity<T> ? T{1} : w);
      }
    };
    if (is_stored_as<T>()) {
      read_into(row, u * n, n);
      for (std::size_t v = 0; counting && v < n; ++v)
        cells.see(u, v, row[v] == infinity<T> ? infinity<double> : static_cast<double>(row[v]),
                  options_);
    } else {
      std::fill_n(row, n, infinity<T>);
      if (!layout_.column_major || options_.undirected)
        take(read(u * n, n), counting && !layout_.column_major);
      if (layout_.column_major || options_.undirected)
        take(read_across(u), counting && layout_.column_major);
    }
    // Until the check is over, no two threads read one row.
    if (counting) census_[u] = cells;
  }

  void sum_up(world& ranks, index_range own) {
    detail::cell_census mine, all;
    for (std::size_t u = own.first; u < own.last; ++u)
      mine.merge(census_[u].value_or(detail::cell_census{}));
    for (const detail::cell_census& part : ranks.gather(mine)) all.merge(part);
    checked_ = true;
    const io::dataset counted = describe(all);
    data_.edges = counted.edges;
    data_.notes = counted.notes;
  }

  [[nodiscard]] io::dataset describe(const detail::cell_census& cells) const {
    detail::edge_collector found(io::format::npy, options_);
    found.census = cells;
    return layout_.finish(found);
  }

  static std::string read_head(const std::string& path) {
    std::string head(detail::npy_layout::longest_header, '\0');
    const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    head.resize(
        static_cast<std::size_t>(std::max<ssize_t>(pread(file, head.data(), head.size(), 0), 0)));
    close(file);
    return head;
  }

  /// Whether the file's rows are the wanted rows, byte for byte.
  template <weight_type T>
  [[nodiscard]] bool is_stored_as() const {
    return layout_.own_type() == detail::type_name<T> && !layout_.is_swapped() &&
           !layout_.column_major && !options_.undirected && !unweighted_ &&
           options_.no_edge.value_or(infinity<double>) == infinity<double>;
  }

  [[nodiscard]] std::size_t size_of_file() const {
    if (!file_) detail::throw_system_error(head_.name());
    return static_cast<std::size_t>(lseek(fileno(file_.get()), 0, SEEK_END));
  }

  void read_into(void* bytes, std::size_t first, std::size_t count) const {
    const std::size_t size = count * layout_.element_size();
    const std::size_t at = layout_.offset + first * layout_.element_size();
    if (pread(fileno(file_.get()), bytes, size, static_cast<off_t>(at)) !=
        static_cast<ssize_t>(size)) {
      throw io::read_error(head_.name(), 0, "the file could not be read, or changed meanwhile");
    }
  }

  [[nodiscard]] std::string read(std::size_t first, std::size_t count) const {
    std::string bytes(count * layout_.element_size(), '\0');
    read_into(bytes.data(), first, count);
    return bytes;
  }

  /// Element `i` of every stored line. Each thread keeps a band of them, to save system calls.
  [[nodiscard]] std::string read_across(std::size_t i) const {
    constexpr std::size_t band_width = 64;
    thread_local std::uint64_t owner = 0;
    thread_local index_range band;
    thread_local std::string cached;
    const std::size_t n = layout_.vertices;
    const std::size_t size = layout_.element_size();
    if (owner != identity_ || !band.contains(i)) {
      const index_range wanted = detail::nth_piece(i / band_width, band_width, n);
      std::string fresh;
      for (std::size_t line = 0; line < n; ++line)
        fresh += read(line * n + wanted.first, wanted.size());
      cached = std::move(fresh);
      band = wanted;
      owner = identity_;
    }
    std::string bytes;
    for (std::size_t line = 0; line < n; ++line)
      bytes.append(cached, (line * band.size() + i - band.first) * size, size);
    return bytes;
  }

  static inline std::atomic<std::uint64_t> opened = 0;

  io::source head_;
  std::unique_ptr<std::FILE, detail::file_closer> file_;
  detail::npy_layout layout_;
  const io::read_options& options_ = layout_.options;
  bool unweighted_ = detail::lower_case(options_.weight) == "none";
  std::vector<std::optional<detail::cell_census>> census_; // of each row that has been read
  bool checked_ = false;
  io::dataset data_;
  std::uint64_t identity_ = ++opened; // tells this file's bands from those of another
};

} // namespace apsp::mpi
