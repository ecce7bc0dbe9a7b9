#pragma once

// Reads a .npy file's matrix, a band of lines on each thread. Where the file has the dataset's own
// type, its bytes go straight into place and are counted there in vectors.

#include <apsp/io/npy.hpp>
#include <apsp/matrix/scratch_matrix.hpp>
#include <apsp/schedule/team.hpp>
#include <apsp/simd/extremes.hpp>
#include <apsp/simd/transpose.hpp>

#include <filesystem>
#include <fstream>

namespace apsp::detail {

/// Copies so many bytes of a file, from an offset. Many threads call it at once.
using byte_reader = function_ref<void(std::size_t offset, std::size_t count, char* into)>;

template <weight_type T>
class npy_reader {
public:
  npy_reader(const npy_layout& layout, byte_reader read_bytes)
      : layout_(layout), options_(layout.options), read_bytes_(read_bytes), n_(layout.vertices),
        threads_({.threads = options_.threads}), found_(io::format::npy, options_),
        cells_(weights_of(found_.data).matrix.emplace<shared_cells<T>>(n_ * n_).values.data(), n_,
               n_),
        mark_(options_.no_edge ? convert_weight<T>(*options_.no_edge + 0.0) : std::nullopt) {}

  io::dataset read() {
    struct outcome {
      cell_census census;
      std::exception_ptr fault;
    };
    // Bands of a huge page, or several threads would clear each.
    const std::size_t height = round_up(huge_page / (n_ * sizeof(T) + 1) + 1, max_square_side);
    std::vector<outcome> bands(ceil_div(n_, height));
    threads_.resize(bands.size());
    threads_.for_each_piece(n_, height, [&](index_range lines) {
      outcome& own = bands[lines.first / height];
      try {
        own.census = read_band(lines);
      } catch (const io::read_error&) { // only the first in the file is reported
        own.fault = std::current_exception();
      }
    });
    for (const outcome& band : bands) {
      if (band.fault) std::rethrow_exception(band.fault);
      found_.census.merge(band.census);
    }
    return layout_.finish(found_);
  }

private:
  /// Whether a cell means no edge only if it has the bits of `mark_`.
  [[nodiscard]] bool is_mark_exact() const {
    if (std::integral<T> && options_.no_edge >= 0x1p53) return options_.no_edge == infinity<double>;
    return !mark_ || real(*mark_) == options_.no_edge;
  }

  cell_census read_band(index_range lines) const {
    const scratch_matrix<T> columns(layout_.column_major ? 1 : 0, lines.size() * n_);
    const matrix_view<T> band = layout_.column_major
                                    ? matrix_view<T>(columns.view().data(), lines.size(), n_)
                                    : cells_.slice_rows(lines);
    const std::size_t line_bytes = n_ * layout_.element_size();
    const bool in_place = !layout_.own_type().empty() && !layout_.is_swapped();
    const buffer<char> aside(in_place ? 0 : lines.size() * line_bytes);
    char* const bytes = in_place ? reinterpret_cast<char*>(band.data()) : aside.data();
    read_bytes_(layout_.offset + lines.first * line_bytes, lines.size() * line_bytes, bytes);

    cell_census census;
    for (std::size_t i = lines.first; i < lines.last; ++i) {
      T* const line = band.row(i - lines.first);
      for (const index_range part : {index_range{0, i}, {i, i + 1}, {i + 1, n_}}) {
        const bool is_above = (part.first > i) != layout_.column_major;
        if (in_place && !part.contains(i) &&
            count({line + part.first, part.size()}, is_above, census))
          continue;
        convert(bytes + (i - lines.first) * line_bytes, i, part, line, census);
      }
    }
    if (layout_.column_major) transpose(threads_.isa(), band, cells_.slice_cols(lines));
    return census;
  }

  /// Cell by cell, which also names a bad one. `bytes` may be those of `line` itself.
  void convert(const char* bytes, std::size_t i, index_range part, T* line,
               cell_census& census) const {
    for (std::size_t j = part.first; j < part.last; ++j) {
      const std::size_t u = layout_.column_major ? j : i;
      const std::size_t v = layout_.column_major ? i : j;
      const number stored = layout_.element(bytes + j * layout_.element_size());
      const T w = layout_.weight<T>(stored, u, v);
      const bool is_edge = census.see(u, v, stored.real, options_);
      line[j] = is_edge && !found_.wants_weights() ? T{1} : w;
    }
  }

  /// The same for cells on one side of the diagonal, if none is negative or needs converting.
  /// Otherwise it returns false.
  bool count(std::span<T> cells, bool is_above, cell_census& census) const {
    if (options_.strengths || !found_.wants_weights() || !is_mark_exact()) return false;
    const isa set = threads_.isa();
    const auto count_equal = [&](T w) { return count_of(set, cells.data(), cells.size(), w); };
    const auto bits = extremes_of(set, cells.data(), cells.size());
    if (bits.most > infinite_bits<T>) return false;
    const std::size_t marked = bits.most == infinite_bits<T> ? count_equal(infinity<T>) : 0;
    const std::size_t zeros = bits.least == 0 ? count_equal(0) : 0;
    std::size_t missing = 0;
    T heaviest = std::bit_cast<T>(bits.most_finite);
    if (mark_ && (missing = count_equal(*mark_)) > 0) {
      for (T& cell : cells) cell = cell == *mark_ ? infinity<T> : cell;
      heaviest = std::bit_cast<T>(extremes_of(set, cells.data(), cells.size()).most_finite);
    }
    const std::size_t edges = cells.size() - marked - missing;
    census.edges += edges;
    census.marked += marked;
    census.zeros += zeros;
    (is_above ? census.above : census.below) += edges - (mark_ == T{} ? 0 : zeros);
    census.heaviest.see(real(heaviest), count_equal(heaviest));
    const auto second = extremes_of(set, cells.data(), cells.size(), heaviest).most_finite;
    census.heaviest.see(real(std::bit_cast<T>(second)), 0);
    return true;
  }

  const npy_layout& layout_;
  const io::read_options& options_;
  byte_reader read_bytes_;
  std::size_t n_;
  team threads_;
  edge_collector found_;
  matrix_view<T> cells_;
  std::optional<T> mark_; // of no edge, beside infinity; never -0
};

inline io::dataset read_npy(const npy_layout& layout, byte_reader read_bytes) {
  return io::with_weight_type(npy_weight_type(layout), [&]<class T>(T /*type*/) {
    return npy_reader<T>(layout, read_bytes).read();
  });
}

inline io::dataset read_npy(const io::source& file, const io::read_options& options) {
  return read_npy({file, file.content().size(), options},
                  [&](std::size_t offset, std::size_t count, char* into) {
                    file.content().copy(into, count, offset);
                  });
}

/// Gives nothing unless that is a .npy file on a disk, with a header of a usual length.
inline std::optional<io::dataset> read_npy_file(const std::string& path,
                                                const io::read_options& options) {
  std::error_code is_no_file;
  const auto size = static_cast<std::size_t>(std::filesystem::file_size(path, is_no_file));
  if (is_no_file) return {};
  const auto try_read = [&](std::size_t offset, std::size_t count, char* into) {
    std::ifstream file(path, std::ios::binary);
    return file.seekg(static_cast<std::streamoff>(offset))
        .read(into, static_cast<std::streamsize>(count))
        .good();
  };
  std::string head(std::min(size, npy_layout::longest_header), '\0');
  if (!try_read(0, head.size(), head.data()) || !head.starts_with(npy_magic) ||
      head.find('\n', npy_magic.size() + 6) == std::string::npos)
    return {};
  const io::source start(path, std::move(head));
  return read_npy({start, size, options}, [&](std::size_t offset, std::size_t count, char* into) {
    if (!try_read(offset, count, into))
      throw io::read_error(path, 0, "the file could not be read to its end");
  });
}

} // namespace apsp::detail
