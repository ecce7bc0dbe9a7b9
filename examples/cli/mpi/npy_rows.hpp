#pragma once

#include <apsp/io/npy.hpp>
#include <apsp/mpi/world.hpp>

#include <fcntl.h>
#include <unistd.h>

namespace apsp::cli {

/// A .npy matrix that stays on the disk, and is read a row at a time.
class npy_rows {
public:
  /// Whether `path` is an ordinary file that starts as .npy files do.
  static bool recognises(const std::string& path) {
    return read_head(path).starts_with(detail::npy_magic);
  }

  npy_rows(const std::string& path, const io::read_options& options)
      : options_(options), head_(path, read_head(path)), file_(std::fopen(path.c_str(), "rb")),
        layout_(head_, size_of_file()) {}

  /// All but the weights, which each rank checks a share of.
  io::dataset describe(detail::world& ranks) const {
    detail::cell_census own;
    const std::size_t n = layout_.vertices;
    ranks.together([&] {
      const index_range lines =
          detail::nth_piece(ranks.rank(), detail::ceil_div(n, ranks.size()), n);
      for (std::size_t i = lines.first; i < lines.last; ++i) {
        const std::string bytes = read(i * n, n);
        for (std::size_t j = 0; j < n; ++j)
          own.see(i == j, layout_.element(&bytes[j * layout_.element_size()]).real, options_);
      }
    });
    detail::edge_collector found(io::format::npy, options_);
    for (const detail::cell_census& part : ranks.gather(own)) found.census.merge(part);
    found.weigh_by({&head_}, "value");
    return found.finish(head_, {n, 0});
  }

  [[nodiscard]] std::string natural_type() const { return detail::npy_weight_type(layout_); }

  template <weight_type T>
  void read_row(std::size_t u, T* weights) const {
    if (is_stored_as<T>()) return read_into(weights, u * layout_.vertices, layout_.vertices);
    std::fill_n(weights, layout_.vertices, infinity<T>);
    const auto take = [&](const std::string& bytes) {
      for (std::size_t v = 0; v < layout_.vertices; ++v) {
        const T w =
            layout_.weight<T>(layout_.element(&bytes[v * layout_.element_size()]), u, v, options_);
        weights[v] = std::min(weights[v], unweighted_ && w != infinity<T> ? T{1} : w);
      }
    };
    if (!layout_.column_major || options_.undirected)
      take(read(u * layout_.vertices, layout_.vertices));
    if (layout_.column_major || options_.undirected) take(read_across(u));
  }

private:
  static std::string read_head(const std::string& path) {
    std::string head(1 << 17, '\0');
    const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    head.resize(
        static_cast<std::size_t>(std::max<ssize_t>(pread(file, head.data(), head.size(), 0), 0)));
    close(file);
    return head;
  }

  /// Whether the file's rows are the wanted rows, byte for byte.
  template <weight_type T>
  [[nodiscard]] bool is_stored_as() const {
    const T one = 1;
    return layout_.own_type() == detail::type_name<T> &&
           layout_.element(reinterpret_cast<const char*>(&one)).real == 1 &&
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
    thread_local index_range band;
    thread_local std::string cached;
    const std::size_t n = layout_.vertices;
    const std::size_t size = layout_.element_size();
    if (!band.contains(i)) {
      const index_range wanted = detail::nth_piece(i / band_width, band_width, n);
      std::string fresh;
      for (std::size_t line = 0; line < n; ++line)
        fresh += read(line * n + wanted.first, wanted.size());
      cached = std::move(fresh);
      band = wanted;
    }
    std::string bytes;
    for (std::size_t line = 0; line < n; ++line)
      bytes.append(cached, (line * band.size() + i - band.first) * size, size);
    return bytes;
  }

  const io::read_options& options_;
  bool unweighted_ = detail::lower_case(options_.weight) == "none";
  io::source head_;
  std::unique_ptr<std::FILE, detail::file_closer> file_;
  detail::npy_layout layout_;
};

} // namespace apsp::cli
