#include "sinks.hpp"

#include <png.h>

#include <cmath>
#include <mutex>
#include <numeric>

namespace apsp::cli {
namespace {

using colour = std::array<double, 3>;

/// From near to far. Lightness falls steadily, so the order survives in grey.
constexpr std::array<colour, 4> ramp = {
    {{255, 244, 176}, {244, 140, 64}, {168, 40, 104}, {32, 16, 80}}};
constexpr colour no_path = {190, 205, 215};

/// The vertices along one side of the picture, several to a cell if there are many.
struct axis {
  static constexpr std::size_t most_cells = 1024;
  static constexpr std::size_t least_pixels = 512;

  axis(const std::vector<std::size_t>& vertices, const clustering& clusters)
      : cells(std::clamp<std::size_t>(vertices.size(), 1, most_cells)),
        pixels((least_pixels + cells - 1) / cells * cells), cell_of(vertices.size()) {
    std::vector<std::size_t> order(vertices.size());
    std::iota(order.begin(), order.end(), 0);
    if (clusters.clusters() > 0) {
      const auto key = [&](std::size_t i) { return std::pair(clusters.labels()[vertices[i]], i); };
      std::sort(order.begin(), order.end(),
                [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
    }
    for (std::size_t rank = 0; rank < order.size(); ++rank)
      cell_of[order[rank]] = rank * cells / order.size();
  }

  std::size_t cells;
  std::size_t pixels;
  std::vector<std::size_t> cell_of;
};

class png_sink final : public sink {
public:
  png_sink(output_file& file, const selection& chosen, const clustering& clusters)
      : file_(file), rows_(chosen.sources, clusters), cols_(chosen.targets, clusters),
        cells_(rows_.cells * cols_.cells), line_locks_(rows_.cells) {}

  void write(const output_row& row) override {
    const std::scoped_lock alone(line_locks_[rows_.cell_of[row.index]]);
    cell* line = &cells_[rows_.cell_of[row.index] * cols_.cells];
    std::visit(
        [&]<class T>(std::span<const T> distances) {
          for (std::size_t j = 0; j < distances.size(); ++j) {
            cell& c = line[cols_.cell_of[j]];
            ++c.pairs;
            if (distances[j] == infinity<T>) continue;
            ++c.reachable;
            c.sum += static_cast<double>(distances[j]);
          }
        },
        row.distances);
  }

  void finish() override {
    const std::vector<std::uint8_t> pixels = paint();
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = static_cast<png_uint_32>(cols_.pixels);
    image.height = static_cast<png_uint_32>(rows_.pixels);
    image.format = PNG_FORMAT_RGB;
    png_alloc_size_t size = 2 * pixels.size();
    std::string bytes(size, '\0');
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, nullptr) == 0) {
      throw error("cannot write " + file_.path() + ": " + image.message);
    }
    file_.append(bytes.substr(0, size));
  }

private:
  struct cell {
    double sum = 0;
    double reachable = 0;
    double pairs = 0;
  };

  /// The mean distance picks the colour, which fades as pairs without a path take over.
  static std::uint8_t shade(const cell& c, double low, double high, std::size_t channel) {
    if (c.reachable == 0) return static_cast<std::uint8_t>(no_path.at(channel));
    const double share = (c.sum / c.reachable - low) / (high - low);
    const double along = share > 0 ? std::min(share, 1.0) * (ramp.size() - 1) : 0;
    const std::size_t stop = std::min(static_cast<std::size_t>(along), ramp.size() - 2);
    const double value = std::lerp(ramp.at(stop).at(channel), ramp.at(stop + 1).at(channel),
                                   along - static_cast<double>(stop));
    return static_cast<std::uint8_t>(std::lerp(no_path.at(channel), value, c.reachable / c.pairs));
  }

  [[nodiscard]] std::vector<std::uint8_t> paint() const {
    double low = infinity<double>;
    double high = -infinity<double>;
    for (const cell& c : cells_) {
      if (c.reachable == 0) continue;
      low = std::min(low, c.sum / c.reachable);
      high = std::max(high, c.sum / c.reachable);
    }
    std::vector<std::uint8_t> pixels;
    for (std::size_t y = 0; y < rows_.pixels; ++y) {
      for (std::size_t x = 0; x < cols_.pixels; ++x) {
        const cell& c =
            cells_[y * rows_.cells / rows_.pixels * cols_.cells + x * cols_.cells / cols_.pixels];
        for (std::size_t channel = 0; channel < 3; ++channel)
          pixels.push_back(shade(c, low, high, channel));
      }
    }
    return pixels;
  }

  output_file& file_;
  axis rows_;
  axis cols_;
  std::vector<cell> cells_;
  std::vector<std::mutex> line_locks_;
};

} // namespace

std::unique_ptr<sink> make_png_sink(output_file& file, const selection& chosen,
                                    const clustering& clusters) {
  return std::make_unique<png_sink>(file, chosen, clusters);
}

} // namespace apsp::cli
