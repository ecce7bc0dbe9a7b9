// The OpenCL methods, beside the papers' baseline on the same device and `blocked` on the CPU.

#include "instance.hpp"

#include <apsp/opencl.hpp>

#include <cstdlib>

namespace bench {
namespace {

namespace device = apsp::detail::device;

std::string device_name() {
  const char* const chosen = std::getenv("APSP_DEVICE");
  return chosen != nullptr ? chosen : "";
}

/// One launch for each pivot, and a work-item for each cell. The pivot's row and column do not
/// change.
template <class T>
sample one_launch_a_pivot(const instance<T>& g) {
  static const cl::Device chosen = device::choose_device(device_name());
  static const cl::Context context(chosen);
  static const cl::Program program(context,
                                   message("typedef ", device::cell_type::of<T>().name, R"( cell;
    kernel void relax(global cell* d, ulong n, ulong k) {
      const size_t i = get_global_id(1), j = get_global_id(0);
      const cell through = d[i * n + k] + d[k * n + j];
      if (through < d[i * n + j]) d[i * n + j] = through;
    })"),
                                   true);
  const std::size_t n = g.graph.vertices();
  std::vector<T> cells = g.as_matrix();
  const stopwatch watch;
  const cl::CommandQueue commands(context, chosen);
  const cl::Buffer matrix(context, CL_MEM_READ_WRITE | CL_MEM_COPY_HOST_PTR, n * n * sizeof(T),
                          cells.data());
  cl::Kernel relax(program, "relax");
  relax.setArg(0, matrix);
  relax.setArg(1, cl_ulong{n});
  for (cl_ulong k = 0; k < n; ++k) {
    relax.setArg(2, k);
    device::check(commands.enqueueNDRangeKernel(relax, cl::NullRange, {n, n}),
                  "starting the baseline");
  }
  device::check(commands.enqueueReadBuffer(matrix, CL_TRUE, 0, n * n * sizeof(T), cells.data()),
                "running the baseline");
  const double seconds = watch.seconds();
  g.check([&](std::size_t u, std::size_t v) { return static_cast<double>(cells[u * n + v]); });
  return {seconds};
}

template <class T>
void add_methods(std::size_t n) {
  const auto g = complete_graph<T>(n, 1'000'000);
  const std::string row = message("opencl/", n, ", ", apsp::detail::type_name<T>, "/");
  for (const char* name : {"opencl-multitile", "opencl-kleene"}) {
    add(row + name, [=] {
      const auto method = apsp::named_method::among<apsp::opencl::multitile, apsp::opencl::kleene>(
          name, {.kappa = 4, .device = device_name()});
      sample taken = g->time([&] { return apsp::solve(g->input(), method); });
      taken.label = apsp::opencl::find_device(device_name()).platform;
      return taken;
    });
  }
  add(row + "baseline", [=] { return one_launch_a_pivot(*g); });
  add_solve(row + "blocked", g, {"blocked"});
}

void add_kappa(const lazy<instance<int>>& g, std::optional<std::size_t> kappa) {
  const std::string row = kappa ? message("kappa/κ = ", *kappa, "/") : "kappa/Kleene/";
  const auto counted = std::make_shared<device::tally>();
  const auto run = [=](std::size_t memory) {
    const std::size_t n = g->graph.vertices();
    std::vector<int> cells = g->as_matrix();
    apsp::detail::team threads({});
    const stopwatch watch;
    *counted = device::close_and_check<int>({kappa, device_name(), memory}, threads, 0,
                                            {cells.data(), n, n});
    return watch.seconds();
  };
  add(row + "time", [=] { return sample{run(0)}; });
  add(row + "tile", [=] { return sample{0, static_cast<double>(counted->tile)}; });
  add(row + "launches", [=] { return sample{0, static_cast<double>(counted->launches)}; });
  add(row + "global MB", [=] {
    return sample{0, 1e-6 * static_cast<double>(counted->global_bytes)};
  });
  add(
      row + "MB moved in pieces",
      [=] {
        const double seconds = run(static_cast<std::size_t>(g->result_bytes()) * 3 / 16);
        return sample{seconds, 1e-6 * static_cast<double>(counted->transferred_bytes)};
      },
      true);
}

} // namespace

void add_opencl(const settings& given) {
  const std::size_t n = given.full ? 8192 : 2048;
  add_methods<std::int32_t>(n);
  add_methods<float>(n);
  const auto g = complete_graph<int>(n, 1'000'000);
  for (const std::size_t kappa : {1U, 2U, 4U, 8U, 16U}) add_kappa(g, kappa);
  add_kappa(g, {});
}

} // namespace bench
