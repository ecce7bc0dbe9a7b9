# What our own programs share. None of it reaches a project that uses the library.

include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build" FORCE)
endif()
# -O3 gains nothing on kernels that are vectorised by hand, and is much slower to compile.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Files that are compiled as one share their headers and inline functions, which saves a fifth of
# the time. That pays only where few could run side by side, and takes over 3 GB.
cmake_host_system_information(RESULT apsp_cores QUERY NUMBER_OF_LOGICAL_CORES)
cmake_host_system_information(RESULT apsp_megabytes QUERY AVAILABLE_PHYSICAL_MEMORY)
if(EXISTS /sys/fs/cgroup/memory.max)
  file(STRINGS /sys/fs/cgroup/memory.max apsp_container_bytes)
endif()
set(apsp_unity OFF)
if(apsp_cores LESS 3 AND apsp_megabytes GREATER 5000 AND NOT apsp_container_bytes LESS 5000000000)
  set(apsp_unity ON)
endif()
option(APSP_UNITY_BUILD "Compile the solvers as one file, and the tool as two" ${apsp_unity})

option(APSP_WARNINGS_AS_ERRORS "Fail the build of our own programs on any warning" OFF)
set(apsp_warnings -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
                  -Wcast-qual -Wnon-virtual-dtor -Woverloaded-virtual -Wundef)

add_library(apsp_program INTERFACE)
target_link_libraries(apsp_program INTERFACE apsp::apsp)
target_compile_options(apsp_program INTERFACE ${apsp_warnings} $<$<BOOL:${APSP_WARNINGS_AS_ERRORS}>:-Werror>)

add_library(apsp_optional_opencl INTERFACE)
if(TARGET apsp::opencl)
  target_link_libraries(apsp_optional_opencl INTERFACE apsp::opencl)
  target_compile_definitions(apsp_optional_opencl INTERFACE APSP_HAS_OPENCL)
endif()
