// Large .npy files, whose bands are read on all threads and counted in vectors.

#include "../support/graphs.hpp"
#include "reading.hpp"

#include <filesystem>
#include <fstream>

namespace {

constexpr std::size_t npy_side = 1100; // several bands, in any type

/// Swapped bytes are read cell by cell, which makes them the independent reading.
template <class T>
std::string npy_of(const std::vector<T>& cells, bool swapped, bool by_columns) {
  std::string bytes = apsp::io::npy_header<T>(npy_side, npy_side);
  if (swapped) bytes[bytes.find_first_of("<>", 10)] ^= '<' ^ '>';
  if (by_columns) bytes.replace(bytes.find("False"), 5, "True ");
  for (std::size_t i = 0; i < cells.size(); ++i) {
    auto cell = std::bit_cast<std::array<char, sizeof(T)>>(
        cells[by_columns ? i % npy_side * npy_side + i / npy_side : i]);
    if (swapped) std::reverse(cell.begin(), cell.end());
    bytes.append(cell.data(), cell.size());
  }
  return bytes;
}

/// Its cells, and all that it says of them.
template <class T>
std::pair<std::vector<T>, std::string> outcome_of(const std::function<apsp::io::dataset()>& read) {
  try {
    const apsp::io::dataset data = read();
    std::string said = std::to_string(data.edges);
    for (const std::string& note : data.notes) said += "; " + note;
    const T* const cells = data.as_matrix<T>().value().data();
    return {{cells, cells + npy_side * npy_side}, said};
  } catch (const apsp::io::read_error& fault) {
    return {{}, fault.what()};
  }
}

} // namespace

TEMPLATE_TEST_CASE("a .npy in its own type reads as it would cell by cell", "[io]", std::int16_t,
                   float, std::int64_t) {
  using T = TestType;
  test::random_stream random(sizeof(T));
  const auto check = [&](T special, bool only_above, const apsp::io::read_options& options,
                         std::string_view expected) {
    std::vector<T> cells(npy_side * npy_side);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::size_t u = i / npy_side, v = i % npy_side;
      const bool is_special = only_above ? u > v : random.below(2000) == 0;
      cells[i] = u == v ? 0 : is_special ? special : static_cast<T>(test::draw(random, 1, 90));
    }
    const bool by_columns = random.below(2) == 0;
    const auto read = [&](bool swapped) {
      return outcome_of<T>([&] { return test::read(npy_of(cells, swapped, by_columns), options); });
    };
    const auto [found, said] = read(false);
    CAPTURE(special, by_columns, said);
    CHECK(said.find(expected) != std::string::npos);
    CHECK((std::pair(found, said) == read(true)));
    if (!found.empty() && !options.no_edge) CHECK((found == cells));
  };
  check(9999, false, {}, "weights are 9999");
  check(9999, false, {.no_edge = 9999, .threads = 3}, "120");
  check(0, false, {}, "ambiguous");
  check(0, true, {.no_edge = 0}, "604450; only the triangle above");
  check(apsp::infinity<T>, true, {.threads = 1}, "604450; only the triangle above");
  check(-5, false, {}, "1208900");
  if constexpr (sizeof(T) == 8) check(apsp::infinity<T> - 1, true, {.no_edge = 0x1p63}, "604450");
}

TEST_CASE("a .npy on a disk is read in place, and its first bad cell is the one named", "[io]") {
  const std::string path =
      (std::filesystem::temp_directory_path() /
       ("apsp-npy-" + std::to_string(std::chrono::steady_clock::now().time_since_epoch().count())))
          .string();
  std::vector<float> cells(npy_side * npy_side);
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = static_cast<float>(i + 1);
  const auto read = [&](std::size_t cut) {
    const std::string bytes = npy_of(cells, false, false);
    std::ofstream(path, std::ios::binary) << bytes.substr(0, bytes.size() - cut);
    return outcome_of<float>([&] { return apsp::io::read_file(path, {.threads = 4}); });
  };
  CHECK((read(0) == std::pair(cells, std::string("1210000"))));
  CHECK(read(1).second.find("cut short") != std::string::npos);
  cells[470 * npy_side + 7] = cells[481 * npy_side] = std::numeric_limits<float>::quiet_NaN();
  CHECK(read(0).second.find("from 470 to 7 has weight NaN") != std::string::npos);
  std::filesystem::remove(path);
}
