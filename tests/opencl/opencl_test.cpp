// What the property tests do not reach: many rounds, pieces, faults, and the runs under Oclgrind.

#include "../support/solving.hpp"

#include <apsp/opencl.hpp>

#include <thread>

namespace {

namespace device = apsp::detail::device;

template <class T>
std::size_t tile_of() {
  return device::queue(device::choose_device(test::device()), device::cell_type::of<T>(),
                       device::kernel_source)
      .tile();
}

/// On a graph whose shortest paths are long, and wander through all the blocks.
template <class T>
device::tally check_closure(std::size_t n, device::job wanted) {
  CAPTURE(n, wanted.kappa.value_or(0), wanted.memory);
  const auto g = apsp::generate::random<T>(n, std::min(2 * n, n * (n - 1)), {0, 99, n});
  std::vector<T> cells = test::as_matrix(g);
  const apsp::matrix_view<T> rows(cells.data(), n, n);
  for (std::size_t v = 0; v < n; ++v) rows(v, v) = 0;
  apsp::detail::team threads({.threads = 1, .isa = apsp::isa::scalar});
  wanted.device = test::device();
  const device::tally counted = device::close_and_check(wanted, threads, 0, rows);
  const auto expected = test::solve(g, {"johnson"}, {});
  CHECK(std::equal(cells.begin(), cells.end(), expected.distances().data()));
  return counted;
}

std::string kernel_with(std::string_view old_text, std::string_view new_text) {
  std::string source(device::kernel_source);
  return source.replace(source.find(old_text), old_text.size(), new_text);
}

} // namespace

TEMPLATE_TEST_CASE("many rounds, with the matrix whole and in pieces", "[opencl]",
                   ALL_WEIGHT_TYPES) {
  const std::size_t tile = tile_of<TestType>();
  for (const std::size_t n : {tile - 1, tile + 1, 4 * tile, 7 * tile - 5}) {
    for (const auto kappa :
         std::initializer_list<std::optional<std::size_t>>{{}, 1, 3, 5, SIZE_MAX}) {
      const std::size_t matrix = n * n * sizeof(TestType);
      CHECK(check_closure<TestType>(n, {kappa}).transferred_bytes == 2 * matrix);
      const std::size_t side = kappa == 3U ? tile : 2 * tile;
      const device::tally paged =
          check_closure<TestType>(n, {kappa, "", 3 * side * side * sizeof(TestType)});
      CHECK((n < 4 * tile || paged.transferred_bytes > 2 * matrix));
    }
  }
}

TEST_CASE("kappa cuts the traffic, on the device and to it", "[opencl]") {
  const std::size_t tile = tile_of<int>();
  const std::size_t n = 17 * tile - 3;
  CHECK(check_closure<int>(n, {4}).global_bytes < check_closure<int>(n, {1}).global_bytes * 3 / 4);
  // Blocks of two tiles, in pieces of eight.
  const std::size_t memory = 3 * 64 * tile * tile * sizeof(int);
  CHECK(check_closure<int>(n, {4, "", memory}).transferred_bytes <
        check_closure<int>(n, {1, "", memory}).transferred_bytes);
  check_closure<int>(n, {{}, "", memory});
}

TEST_CASE("a long product is cut into several launches", "[opencl]") {
  const std::size_t n = 6 * tile_of<int>();
  for (const auto kappa : std::initializer_list<std::optional<std::size_t>>{{}, 2})
    CHECK(check_closure<int>(n, {.kappa = kappa, .longest_launch = 1}).launches >
          check_closure<int>(n, {kappa}).launches);
}

TEST_CASE("faults of a device are named", "[opencl]") {
  using apsp::opencl::device_error;
  const std::string wrong = kernel_with("a < b ? a : b", "a");
  check_throws<device_error>(
      [&] { return check_closure<float>(90, {.kappa = 2, .source = wrong}); }, "computed wrongly");
  const std::string broken = kernel_with("a < b ? a : b", "no_such_name");
  check_throws<device_error>([&] { return check_closure<int>(9, {.kappa = 2, .source = broken}); },
                             "no_such_name");
  check_throws<apsp::out_of_memory>(
      [] {
        return check_closure<int>(9, {2, "", 100});
      },
      "three tiles");
  check_throws<apsp::out_of_memory>(
      [] { device::check(CL_MEM_OBJECT_ALLOCATION_FAILURE, "testing"); }, "out of memory");
  check_throws<apsp::invalid_input>([] { return apsp::opencl::find_device("abacus"); },
                                    "the devices are 0 (");
  check_throws<apsp::invalid_input>(
      [] { return test::solve(apsp::graph<int>(2), {.name = "opencl-multitile", .kappa = 0}); },
      "kappa");
}

TEST_CASE("threads share one build of the kernel, and solve at once", "[opencl]") {
  const auto g = apsp::generate::random<int>(200, 900);
  const test::oracle<int> expected(g);
  std::optional<apsp::result<int>> other;
  std::thread beside([&] { other = test::solve(g, {"opencl-kleene"}); });
  const auto own = test::solve(g, {"opencl-multitile"});
  beside.join();
  expected.check(own);
  expected.check(other.value());
  const auto built = [] {
    return &device::program_for(device::choose_device(test::device()), device::cell_type::of<int>(),
                                device::kernel_source);
  };
  CHECK(built() == built());
}

TEST_CASE("a tiling keeps within any limits that OpenCL 1.2 allows", "[opencl]") {
  for (const std::size_t cell : {2U, 4U, 8U}) {
    for (const std::size_t vector_bytes : {0U, 4U, 16U, 32U, 64U, 256U}) { // 0 for a GPU
      for (const std::size_t items : {1U, 3U, 64U, 192U, 1024U}) {
        for (const std::size_t down : {std::size_t{1}, items}) {
          CAPTURE(cell, vector_bytes, items, down);
          const device::tiling t =
              device::tiling::within({vector_bytes > 0, vector_bytes, items, items, down, 32 << 10},
                                     cell)
                  .value();
          CHECK((t.items() > 0 && t.items() <= items && t.down() <= down &&
                 t.local_bytes(cell) <= 32 << 10));
          CHECK(t.across() * t.vectors * t.width == t.down() * t.rows);
          CHECK((t.tile % t.depth == 0 && t.depth % t.width == 0 &&
                 t.tile * t.depth / t.width % t.items() == 0));
        }
      }
    }
  }
}

TEMPLATE_TEST_CASE("every kind of launch, small enough to simulate", "[.simulated]", std::int16_t,
                   float, std::int64_t) {
  const std::size_t tile = tile_of<TestType>();
  check_closure<TestType>(5 * tile - 3, {3});
  check_closure<TestType>(5 * tile - 3, {});
  check_closure<TestType>(4 * tile - 3, {2, "", 12 * tile * tile * sizeof(TestType)});
}

TEMPLATE_TEST_CASE("the tiles that a real GPU gets", "[.simulated-gpu]", int, double) {
  check_closure<TestType>(40, {1});
}

TEST_CASE("without its barrier the kernel races", "[.no-barrier]") {
  const std::string racing =
      kernel_with("barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);", "");
  CHECK_THROWS(check_closure<int>(16, {.kappa = 1, .source = racing}));
}
