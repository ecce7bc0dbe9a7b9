#pragma once

// NumPy's .npy format, versions 1 to 3: a magic string, a Python dict that describes the array,
// and the raw elements.

#include <apsp/io/edge_collector.hpp>

#include <bit>
#include <cmath>
#include <cstring>
#include <span>

namespace apsp::detail {

/// Where a square matrix lies in a .npy file, and how its elements are stored.
class npy_layout {
public:
  static constexpr std::size_t longest_header = 1 << 17;

  /// `head` holds at least the header of a file of `file_size` bytes.
  npy_layout(const io::source& head, std::size_t file_size, io::read_options given)
      : options(std::move(given)), at_{&head} {
    const std::string_view dict = find_dict(head.content());
    read_type(value_of(dict, "descr", "'\""));
    column_major = trim(value_of(dict, "fortran_order", ",}")) == "True";
    read_shape(value_of(dict, "shape", ")"));
    const int128 needed = int128{vertices} * vertices * size_;
    if (needed > file_size - offset) {
      at_.fail("the file is cut short: a ", vertices, " x ", vertices,
               " matrix needs more than its ", file_size - offset, " bytes of data");
    }
    if (needed < file_size - offset) at_.fail("the file goes on after the end of its array");
    if (options.no_edge && is_real() && size_ < sizeof(double))
      options.no_edge = rounded(*options.no_edge);
  }

  /// With `no_edge` as the file's own type would hold it.
  io::read_options options;
  std::size_t vertices = 0;
  std::size_t offset = 0;
  bool column_major = false;

  [[nodiscard]] std::size_t element_size() const noexcept { return size_; }

  /// The weight type that holds the elements as they are, or nothing if there is none.
  [[nodiscard]] std::string own_type() const {
    return (kind_ == 'i' && size_ > 1 && !options.keep_largest) ||
                   (kind_ == 'f' && (size_ == 4 || size_ == 8))
               ? message(kind_ == 'i' ? "i" : "f", 8 * size_)
               : "";
  }

  [[nodiscard]] bool is_swapped() const noexcept { return swapped_; }
  [[nodiscard]] bool is_real() const noexcept { return kind_ == 'f'; }

  /// The largest value of an integer type reads as infinity; `false` does too.
  [[nodiscard]] number element(const char* bytes) const {
    if (size_ > sizeof(std::uint64_t)) return {static_cast<double>(raw<long double>(bytes))};
    const std::uint64_t bits = size_ == 8   ? raw<std::uint64_t>(bytes)
                               : size_ == 4 ? raw<std::uint32_t>(bytes)
                               : size_ == 2 ? raw<std::uint16_t>(bytes)
                                            : raw<std::uint8_t>(bytes);
    const std::size_t unused = 64 - 8 * size_;
    if (kind_ == 'f') return {real(bits)};
    if (kind_ == 'b') return bits == 0 ? number{infinity<double>} : number::of(1);
    if (bits == largest() && !options.keep_largest) return {infinity<double>};
    if (kind_ == 'i') return number::of(static_cast<std::int64_t>(bits << unused) >> unused);
    return bits >> 63U == 0 ? number::of(static_cast<std::int64_t>(bits))
                            : number{static_cast<double>(bits)};
  }

  /// Element (u, v) as a weight of type `T`.
  template <weight_type T>
  T weight(number w, std::size_t u, std::size_t v) const {
    if (means_no_edge(w.real, options)) return infinity<T>;
    const std::optional<T> converted =
        w.integer ? convert_weight<T>(*w.integer) : convert_weight<T>(w.real);
    if (!converted) refuse(w.real, u, v, type_name<T>);
    return *converted;
  }

  [[noreturn]] void refuse(double w, std::size_t u, std::size_t v, std::string_view type) const {
    at_.fail("the edge from ", u, " to ", v, " has weight ",
             fits<double>(w) ? message(w, ", which ", type, " cannot hold")
             : w < 0         ? "-inf"
                             : "NaN; if that means no edge, say --no-edge nan");
  }

  /// What was read, once its cells are counted.
  io::dataset finish(edge_collector& found) const {
    // Bytes reach their largest value by chance, and whoever names a mark may not expect a second.
    if ((kind_ == 'i' || kind_ == 'u') && found.census.marked > 0 &&
        (size_ == 1 || options.no_edge) && options.no_edge != static_cast<double>(largest())) {
      found.data.notes.push_back(message(found.census.marked, " cells hold ", largest(),
                                         ", the type's largest value, which is taken for no edge; "
                                         "if it is a weight, say --keep-largest"));
    }
    found.weigh_by(at_, "value");
    return found.finish(*at_.file, {vertices, 0});
  }

private:
  [[nodiscard]] std::uint64_t largest() const {
    return ~std::uint64_t{0} >> (64 - 8 * size_ + (kind_ == 'i' ? 1 : 0));
  }

  [[nodiscard]] double rounded(double value) const {
    const int digits = size_ == 4 ? 24 : 11;
    int exponent = 0;
    const double fraction = std::frexp(value, &exponent);
    return std::ldexp(std::nearbyint(std::ldexp(fraction, digits)), exponent - digits);
  }

  std::string_view find_dict(std::string_view bytes) {
    if (!bytes.starts_with(npy_magic)) at_.fail("this is not a .npy file");
    const std::size_t version = bytes.size() > 6 ? byte_at(bytes, 6) : 1;
    if (version < 1 || version > 3) at_.fail(".npy version ", version, " is unknown");
    const std::size_t start = version == 1 ? 10 : 12;
    std::size_t length = 0;
    for (std::size_t i = start; i > 8 && start <= bytes.size(); --i)
      length = length << 8U | byte_at(bytes, i - 1);
    offset = start + length;
    if (offset > bytes.size()) at_.fail("the file is cut short in its header");
    return bytes.substr(start, length);
  }

  /// What follows `key` and any opening quote or bracket, up to one of `ends`.
  [[nodiscard]] std::string_view value_of(std::string_view dict, std::string_view key,
                                          std::string_view ends) const {
    const std::size_t first = dict.find_first_not_of(": '\"(", dict.find(':', dict.find(key)));
    if (first == std::string_view::npos) at_.fail("the header has no ", key);
    return dict.substr(first, dict.find_first_of(ends, first) - first);
  }

  void read_type(std::string_view descr) {
    swapped_ = descr.starts_with(std::endian::native == std::endian::little ? '>' : '<');
    const std::string_view code =
        descr.substr(std::min(descr.size(), descr.find_first_not_of("<>|=")));
    if (!is_one_of(code, "b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8") &&
        code != message("f", sizeof(long double))) {
      at_.fail("the elements are of type ", quote(descr),
               ", but weights must be integers, reals or booleans");
    }
    kind_ = code[0];
    size_ = parse_all<std::size_t>(code.substr(1)).value_or(1);
  }

  void read_shape(std::string_view shape) {
    const auto side = [](std::string_view text) {
      return parse_all<std::size_t>(trim(text.substr(0, text.find('L'))));
    }; // Python 2 wrote 3L
    const std::size_t comma = std::min(shape.find(','), shape.size());
    const auto rows = side(shape.substr(0, comma));
    const std::string_view rest = shape.substr(std::min(comma + 1, shape.size()));
    if (!rows || rows != side(rest) || rest.find(',') != std::string_view::npos)
      at_.fail("the array has shape ", quote(shape), ", but a graph needs a square matrix");
    vertices = *rows;
    check_declared_size(at_, vertices, vertices);
  }

  template <class Bits>
  Bits raw(const char* bytes) const {
    std::array<char, sizeof(Bits)> copy{};
    std::memcpy(copy.data(), bytes, copy.size());
    if (swapped_) std::reverse(copy.begin(), copy.end());
    Bits bits{};
    std::memcpy(&bits, copy.data(), copy.size());
    return bits;
  }

  [[nodiscard]] double real(std::uint64_t bits) const {
    if (size_ == 8) return std::bit_cast<double>(bits);
    if (size_ == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    const auto exponent = static_cast<int>(bits >> 10U & 31U);
    const auto fraction = static_cast<double>(bits & 1023U);
    const double special =
        fraction == 0 ? infinity<double> : std::numeric_limits<double>::quiet_NaN();
    const double size = exponent == 31  ? special
                        : exponent == 0 ? std::ldexp(fraction, -24)
                                        : std::ldexp(fraction + 1024, exponent - 25);
    return bits >> 15U == 0 ? size : -size;
  }

  place at_;
  char kind_ = 'i';
  std::size_t size_ = 1;
  bool swapped_ = false;
};

/// The type in which a matrix is kept: its own, or else one in which no distance can overflow.
inline std::string npy_weight_type(const npy_layout& layout) {
  if (!layout.own_type().empty()) return layout.own_type();
  if (layout.is_real()) return "f64";
  return layout.element_size() <= 2 && layout.vertices << (8 * layout.element_size()) < max_vertices
             ? "i32"
             : "i64";
}

} // namespace apsp::detail

namespace apsp::io {

/// What comes before the rows of a .npy file, for a row-major matrix of `T` as it lies in memory.
template <weight_type T>
std::string npy_header(std::size_t rows, std::size_t cols) {
  constexpr std::size_t before_dict = 10;
  constexpr std::size_t alignment = 64;
  std::string dict =
      detail::message("{'descr': '", std::endian::native == std::endian::little ? "<" : ">",
                      std::integral<T> ? "i" : "f", sizeof(T),
                      "', 'fortran_order': False, 'shape': (", rows, ", ", cols, "), }");
  dict.resize(detail::round_up(before_dict + dict.size() + 1, alignment) - before_dict - 1, ' ');
  dict += '\n';
  return std::string(detail::npy_magic) +
         std::string{1, 0, static_cast<char>(dict.size() % 256),
                     static_cast<char>(dict.size() / 256)} +
         dict;
}

} // namespace apsp::io
