#pragma once

// The kernel, built once in a process for each device and weight type.

#include <apsp/opencl/devices.hpp>
#include <apsp/opencl/kernel.hpp>
#include <apsp/opencl/tiling.hpp>

#include <array>
#include <cstring>
#include <map>

namespace apsp::detail::device {

/// All that this back end needs to know of a weight type.
struct cell_type {
  std::string_view name; // in OpenCL C
  std::size_t bytes;
  std::array<std::byte, 8> infinite;

  template <weight_type T>
  static cell_type of() {
    cell_type type{std::floating_point<T> ? (sizeof(T) == 4 ? "float" : "double")
                   : sizeof(T) == 2       ? "ushort"
                   : sizeof(T) == 4       ? "uint"
                                          : "ulong",
                   sizeof(T),
                   {}};
    std::memcpy(type.infinite.data(), &infinity<T>, sizeof(T));
    return type;
  }
};

struct program {
  cl::Context context;
  cl::Program built;
  tiling shape;

  /// A kernel's arguments are not safe to share, so each solve takes its own.
  [[nodiscard]] cl::Kernel kernel() const {
    return create<cl::Kernel>("making the kernel", built, "min_plus");
  }
};

inline group_limits limits_of(const cl::Device& d) {
  const std::vector<std::size_t> sides = d.getInfo<CL_DEVICE_MAX_WORK_ITEM_SIZES>();
  return {!describe(d).is_gpu && (d.getInfo<CL_DEVICE_TYPE>() & CL_DEVICE_TYPE_CPU) != 0,
          sizeof(float) * d.getInfo<CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT>(),
          d.getInfo<CL_DEVICE_MAX_WORK_GROUP_SIZE>(),
          sides.at(0),
          sides.at(1),
          static_cast<std::size_t>(d.getInfo<CL_DEVICE_LOCAL_MEM_SIZE>())};
}

inline program build_program(const cl::Device& d, const cell_type& cell,
                             const std::string& source) {
  const opencl::device_info about = describe(d);
  if (cell.name == "double" && !about.has_f64)
    throw opencl::device_error(
        message("the OpenCL device ", about.name, " has no f64; use f32 or integers"));
  const auto context = create<cl::Context>("making a context", d, nullptr, nullptr, nullptr);
  for (group_limits most = limits_of(d);
       const std::optional<tiling> shape = tiling::within(most, cell.bytes);) {
    program made{context, create<cl::Program>("making a program", context, source, false), *shape};
    const std::string flags =
        message("-cl-std=CL1.2 -w -DCELL=", cell.name, " -DVECTOR=", cell.name, shape->width,
                shape->definitions(), most.is_cpu ? " -DON_CPU" : "",
                cell.name.starts_with('u') ? "" : " -DIS_REAL");
    if (const cl_int status = made.built.build({d}, flags.c_str()); status != CL_SUCCESS) {
      throw opencl::device_error(message("the kernel does not build on ", about.name, " (status ",
                                         status, ") with ", flags, ":\n",
                                         made.built.getBuildInfo<CL_PROGRAM_BUILD_LOG>(d)));
    }
    // Only now does the device say how many items its registers can hold.
    const cl::Kernel kernel = made.kernel();
    if (shape->items() <= kernel.getWorkGroupInfo<CL_KERNEL_WORK_GROUP_SIZE>(d) &&
        kernel.getWorkGroupInfo<CL_KERNEL_LOCAL_MEM_SIZE>(d) <= most.local_bytes)
      return made;
    most.items = shape->items() / 2;
  }
  throw opencl::device_error(
      message("the OpenCL device ", about.name, " has too little local memory"));
}

inline const program& program_for(const cl::Device& d, const cell_type& cell,
                                  std::string_view source) {
  using key = std::tuple<cl_device_id, std::string_view, std::string>;
  static std::mutex building;
  // Never destroyed: at exit, the driver may have gone first.
  static auto& known = *new std::map<key, program>;
  const std::lock_guard lock(building);
  const key wanted(d(), cell.name, source);
  if (const auto found = known.find(wanted); found != known.end()) return found->second;
  return known.emplace(wanted, build_program(d, cell, std::string(source))).first->second;
}

} // namespace apsp::detail::device
