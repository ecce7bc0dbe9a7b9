#pragma once

// One solve's commands to a device: copies and products, in order. Only copies to and from the host
// wait.

#include <apsp/matrix/matrix_view.hpp>
#include <apsp/opencl/program.hpp>
#include <apsp/schedule/team.hpp>

namespace apsp::detail::device {

/// The cells `rows` x `cols` are lowered through the vertices `depth`. All bounds are on whole
/// tiles.
struct product {
  index_range rows;
  index_range cols;
  index_range depth;
  /// Left out of the columns; and out of the rows, unless it is mirrored.
  index_range gap = {};
  /// Then it also lowers the cells `cols` x `rows`.
  bool is_mirrored = false;

  [[nodiscard]] index_range row_gap() const { return is_mirrored ? index_range{} : gap; }
  [[nodiscard]] std::size_t cells() const {
    return (rows.size() - row_gap().size()) * (cols.size() - gap.size()) * (is_mirrored ? 2 : 1);
  }
};

/// A buffer that holds these rows and columns of the matrix, without gaps.
struct window {
  cl::Buffer buffer;
  index_range rows;
  index_range cols;
};

/// The caller's n x n cells.
struct host_matrix {
  void* cells;
  std::size_t n;
  std::size_t pitch; // in bytes
};

/// What a solve has asked of the device. It depends on the tile, and not otherwise on the device.
struct tally {
  std::size_t tile = 0;
  std::size_t launches = 0;
  std::size_t global_bytes = 0;
  std::size_t transferred_bytes = 0;
};

class queue {
public:
  queue(const cl::Device& d, const cell_type& cell, std::string_view source)
      : program_(program_for(d, cell, source)), cell_(cell), kernel_(program_.kernel()),
        commands_(create<cl::CommandQueue>("making a queue", program_.context, d,
                                           cl_command_queue_properties{})) {
    counted.tile = tile();
  }
  queue(const queue&) = delete;
  queue& operator=(const queue&) = delete;
  ~queue() { clFinish(commands_()); } // or a cancelled solve would hold the device and its memory

  /// In updates. A GPU that also drives a screen is reset if one launch takes seconds.
  static constexpr std::size_t usual_launch = std::size_t{1} << 34U;

  tally counted;
  std::size_t longest_launch = usual_launch;

  [[nodiscard]] std::size_t tile() const noexcept { return program_.shape.tile; }

  [[nodiscard]] cl::Buffer allocate(std::size_t cells) const {
    return create<cl::Buffer>("allocating", program_.context, cl_mem_flags{CL_MEM_READ_WRITE},
                              cells * cell_.bytes, nullptr);
  }

  /// Cells beyond the matrix become "no path".
  void upload(const host_matrix& from, const window& to) {
    if (to.rows.last > from.n || to.cols.last > from.n) {
      // NVIDIA's driver is reported to hang on a fill of 2 GiB.
      constexpr std::size_t slice = std::size_t{1} << 22;
      for (std::size_t at = 0, bytes = to.rows.size() * pitch(to); at < bytes; at += slice) {
        check(clEnqueueFillBuffer(commands_(), to.buffer(), cell_.infinite.data(), cell_.bytes, at,
                                  std::min(slice, bytes - at), 0, nullptr, nullptr),
              "clearing a buffer");
      }
    }
    check(commands_.enqueueWriteBufferRect(
              to.buffer, CL_TRUE, {}, corner(to.rows.first, to.cols.first), transferred(from, to),
              pitch(to), 0, from.pitch, 0, from.cells),
          "sending the matrix");
  }

  void download(const window& from, const host_matrix& to) {
    check(commands_.enqueueReadBufferRect(
              from.buffer, CL_TRUE, {}, corner(from.rows.first, from.cols.first),
              transferred(to, from), pitch(from), 0, to.pitch, 0, to.cells),
          "fetching the result");
  }

  /// Fills `part` from a window that holds it.
  void copy(const window& whole, const window& part) {
    check(commands_.enqueueCopyBufferRect(
              whole.buffer, part.buffer,
              corner(part.rows.first - whole.rows.first, part.cols.first - whole.cols.first), {},
              {pitch(part), part.rows.size(), 1}, pitch(whole), 0, pitch(part), 0),
          "copying a block");
    counted.global_bytes += 2 * part.rows.size() * pitch(part);
  }

  /// No tile of `c` may be a factor of another. If it is mirrored, the three are one window.
  void multiply(const product& p, const window& c, const window& a, const window& b) {
    if (p.cells() == 0 || p.depth.size() == 0) return;
    const tiling& shape = program_.shape;
    const auto tiles = [&](std::size_t cells) { return static_cast<cl_uint>(cells / tile()); };
    const index_range row_gap = p.row_gap();
    const std::size_t down = tiles(p.rows.size() - row_gap.size());
    const std::size_t across = tiles(p.cols.size() - p.gap.size());
    const std::size_t updates_per_column = p.cells() / across * p.depth.size();
    const std::size_t strip = ceil_div(longest_launch, updates_per_column);
    for (std::size_t first = 0; first < across; first += strip) {
      const std::size_t count = std::min(strip, across - first);
      set_arguments(c.buffer, layout(c, 0, 0), a.buffer, layout(a, 0, p.depth.first), b.buffer,
                    layout(b, p.depth.first, 0), static_cast<cl_uint>(p.depth.size()),
                    cl_uint2{{tiles(p.cols.first + first * tile()), tiles(p.rows.first)}},
                    cl_uint4{{tiles(p.gap.first), tiles(row_gap.first), tiles(p.gap.size()),
                              tiles(row_gap.size())}});
      const cl::NDRange items(count * shape.across(), down * shape.down(), p.is_mirrored ? 2 : 1);
      check(commands_.enqueueNDRangeKernel(kernel_, cl::NullRange, items,
                                           {shape.across(), shape.down(), 1}),
            "starting the kernel");
      ++counted.launches;
      count_progress(count * updates_per_column);
    }
    counted.global_bytes += 2 * p.cells() * (1 + tiles(p.depth.size())) * cell_.bytes;
  }

  /// From now on launches count toward the closure of `n` vertices, which is `share` of the
  /// progress.
  void report_to(team& threads, double share, std::size_t n) {
    work_ = work_meter::closure(threads, share, n);
    unreported_ = n * n * n;
  }

private:
  using triple = cl::array<std::size_t, 3>;

  /// Reporting means waiting for the device, so it is done only for a caller who watches, and about
  /// once in a hundredth of the work.
  void count_progress(std::size_t updates) {
    pending_ = std::min(pending_ + updates, unreported_);
    if (static_cast<double>(pending_) * work_.share_per_update < 0.01) return;
    check(commands_.finish(), "running the kernel");
    unreported_ -= pending_;
    work_.report(std::exchange(pending_, 0));
  }

  [[nodiscard]] std::size_t pitch(const window& w) const { return w.cols.size() * cell_.bytes; }
  [[nodiscard]] triple corner(std::size_t row, std::size_t col) const {
    return {col * cell_.bytes, row, 0};
  }

  /// The size of the part of `w` that the host has.
  triple transferred(const host_matrix& host, const window& w) {
    const triple size{(std::min(w.cols.last, host.n) - w.cols.first) * cell_.bytes,
                      std::min(w.rows.last, host.n) - w.rows.first, 1};
    counted.transferred_bytes += size[0] * size[1];
    return size;
  }

  /// Where the matrix's cell (row, col) lies in `w`, or would.
  [[nodiscard]] cl_int4 layout(const window& w, std::size_t row, std::size_t col) const {
    const auto vectors = [&](std::size_t cells) {
      return static_cast<cl_int>(cells / program_.shape.width);
    };
    return {{vectors(col) - vectors(w.cols.first),
             static_cast<cl_int>(row) - static_cast<cl_int>(w.rows.first), vectors(w.cols.size()),
             0}};
  }

  template <class... Args>
  void set_arguments(const Args&... args) {
    cl_uint index = 0;
    (check(kernel_.setArg(index++, args), "setting an argument"), ...);
  }

  const program& program_;
  cell_type cell_;
  cl::Kernel kernel_;
  cl::CommandQueue commands_;
  work_meter work_{};
  std::size_t unreported_ = 0;
  std::size_t pending_ = 0;
};

} // namespace apsp::detail::device
