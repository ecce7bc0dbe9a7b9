apsp_require(Catch2 2.13 catchorg/Catch2 v3.5.4)

# Catch2's macros use __COUNTER__, which a recent clang reports wherever they expand.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 19)
  get_target_property(catch Catch2::Catch2 NAME) # a fetched one is an alias
  set_property(TARGET ${catch} APPEND PROPERTY INTERFACE_COMPILE_OPTIONS -Wno-c2y-extensions)
endif()

add_library(apsp_test_support OBJECT EXCLUDE_FROM_ALL support/main.cpp support/methods.cpp)
target_link_libraries(apsp_test_support PUBLIC apsp_program apsp_optional_opencl Catch2::Catch2)
target_compile_definitions(apsp_test_support PUBLIC APSP_COMPILED)
# The methods under test are in apsp::compiled, at full optimisation. The rest compiles faster with
# less, and under a sanitizer several times faster.
set(light -Og)
set(medium -O1)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
  set(light -O0)
  set(medium -O0)
  target_compile_options(apsp_compiled PRIVATE -O1)
endif()
target_compile_options(apsp_test_support PRIVATE ${medium})

add_executable(apsp_tests
  cluster/clustering_test.cpp
  core/system_limits_test.cpp
  graph/csr_test.cpp
  graph/generators_test.cpp
  graph/graph_test.cpp
  io/along_test.cpp
  io/formats_test.cpp
  io/networks_test.cpp io/npy_test.cpp
  io/readings_test.cpp
  io/tables_test.cpp
  io/ways_test.cpp
  matrix/block_matrix_test.cpp
  methods/automatic_test.cpp
  methods/cases_test.cpp
  methods/fronts_test.cpp
  methods/planner_test.cpp
  methods/property_test.cpp
  methods/row_solver_test.cpp
  methods/semiring_test.cpp
  methods/dense_speedups_test.cpp
  methods/small_test.cpp
  methods/solve_into_test.cpp
  methods/solver_test.cpp
  pipe/flows_test.cpp
  pipe/marks_test.cpp
  pipe/pairs_test.cpp
  pipe/statistics_test.cpp
  pipe/sums_test.cpp
  pipe/tables_test.cpp
  result/update_test.cpp
  result/validate_test.cpp
  schedule/jobs_test.cpp
  schedule/scheduler_test.cpp
  simd/product_test.cpp
  symbolic/symbolic_test.cpp)
find_package(Threads REQUIRED)
target_link_libraries(apsp_tests PRIVATE apsp_test_support apsp::compiled Threads::Threads)
target_compile_options(apsp_tests PRIVATE ${light})
set_source_files_properties(methods/dense_speedups_test.cpp PROPERTIES COMPILE_OPTIONS ${medium}) # it runs kernels of its own

set(groups cases cluster core finish flows fronts graph io matrix methods pairs planner result rows schedule simd solver symbolic)
if(TARGET apsp::opencl)
  target_sources(apsp_tests PRIVATE opencl/opencl_test.cpp)
  list(APPEND groups opencl)
  find_program(APSP_OCLGRIND oclgrind)
  if(APSP_OCLGRIND)
    set(oclgrind ${APSP_OCLGRIND} --data-races --uniform-writes --check-api)
    # Small work-groups make small tiles, and so many rounds of a small matrix.
    add_test(NAME oclgrind COMMAND ${oclgrind} --max-wgsize 4 $<TARGET_FILE:apsp_tests> "[.simulated]")
    add_test(NAME oclgrind_gpu_tiles COMMAND ${oclgrind} $<TARGET_FILE:apsp_tests> "[.simulated-gpu]")
    add_test(NAME oclgrind_no_barrier COMMAND ${oclgrind} --max-wgsize 4 $<TARGET_FILE:apsp_tests> "[.no-barrier]")
    set_tests_properties(oclgrind oclgrind_gpu_tiles PROPERTIES
                         FAIL_REGULAR_EXPRESSION "data race;Invalid (read|write);divergence;runtime error")
    set_tests_properties(oclgrind_no_barrier PROPERTIES PASS_REGULAR_EXPRESSION "data race at local memory")
  endif()
endif()
if(TARGET pugixml::pugixml)
  target_sources(apsp_tests PRIVATE io/graphml_test.cpp)
  target_link_libraries(apsp_tests PRIVATE pugixml::pugixml)
  target_compile_definitions(apsp_tests PRIVATE APSP_HAS_PUGIXML)
endif()
foreach(group ${groups})
  add_test(NAME ${group} COMMAND apsp_tests "[${group}]~[large]")
endforeach()
add_test(NAME large COMMAND apsp_tests "[large]")
set_tests_properties(${groups} large PROPERTIES LABELS unit)

# The scheduler's tests alone, and for one weight type, which is all that the thread sanitizer needs.
# Its 16-bit lanes come from int16_t's file.
add_executable(apsp_scheduler_tests EXCLUDE_FROM_ALL schedule/jobs_test.cpp schedule/scheduler_test.cpp
               ${PROJECT_BINARY_DIR}/apsp-compiled/int32_t.cpp ${PROJECT_BINARY_DIR}/apsp-compiled/int16_t.cpp)
target_link_libraries(apsp_scheduler_tests PRIVATE apsp_test_support Threads::Threads)

include(docs_samples.cmake)
apsp_collect_samples(samples.cpp mpi_sample.cpp)
add_executable(apsp_samples ${CMAKE_CURRENT_BINARY_DIR}/samples.cpp)
target_link_libraries(apsp_samples PRIVATE apsp_program apsp::compiled apsp_optional_opencl)
target_compile_options(apsp_samples PRIVATE -O0 -UNDEBUG)
add_test(NAME samples COMMAND apsp_samples WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# Header-only, as a program of that release would be.
add_executable(apsp_program_1_0 released/program_1_0.cpp)
target_link_libraries(apsp_program_1_0 PRIVATE apsp_program)
target_compile_options(apsp_program_1_0 PRIVATE -O0)
add_test(NAME program_1_0 COMMAND apsp_program_1_0)
add_executable(apsp_program_ae00b85 released/program_ae00b85.cpp)
target_link_libraries(apsp_program_ae00b85 PRIVATE apsp_program apsp::compiled)
target_compile_options(apsp_program_ae00b85 PRIVATE -O0)
add_test(NAME program_ae00b85 COMMAND apsp_program_ae00b85)

if(apsp_mpi_programs)
  add_executable(apsp_mpi_tests mpi/library_test.cpp)
  add_executable(apsp_mpi_sample ${CMAKE_CURRENT_BINARY_DIR}/mpi_sample.cpp)
  foreach(program apsp_mpi_tests apsp_mpi_sample)
    target_link_libraries(${program} PRIVATE apsp_program apsp::compiled apsp::mpi Catch2::Catch2)
    target_compile_options(${program} PRIVATE -O0)
  endforeach()
  foreach(ranks 1 2 3 4 6)
    add_test(NAME mpi_${ranks} COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:apsp_mpi_tests> "~[large]")
  endforeach()
  add_test(NAME mpi_large COMMAND ${MPIEXEC_EXECUTABLE} -n 2 $<TARGET_FILE:apsp_mpi_tests> "[large]")
  add_test(NAME mpi_sample COMMAND ${MPIEXEC_EXECUTABLE} -n 2 $<TARGET_FILE:apsp_mpi_sample>)
endif()

# The tools are tested from outside, against SciPy. The first python3 on the path may not have it.
if(TARGET apsp_tool)
  foreach(python python3 /usr/bin/python3)
    execute_process(COMMAND ${python} -c "import scipy" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
    if(NOT failed)
      set(apsp_python ${python})
      break()
    endif()
  endforeach()
  if(NOT apsp_python)
    message(FATAL_ERROR "apsp: the tests of the tool need Python 3 with SciPy")
  endif()
  set(scripts cli/test_tool cli/test_as_saved cli/test_flows cli/test_machines cli/test_optional cli/test_pairs cli/test_public_data cli/test_questions
              package/test_package package/test_cmake package/test_compilers released/test_tool_1_0
              released/test_tool_ae00b85)
  if(TARGET apsp_mpi_tool)
    list(APPEND scripts cli/test_mpi cli/test_mpi_jobs)
  endif()
  foreach(script ${scripts})
    cmake_path(GET script FILENAME name)
    cmake_path(GET script PARENT_PATH folder)
    add_test(NAME ${name} COMMAND ${apsp_python} -B -m unittest -v ${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  endforeach()
endif()

if(TARGET apsp_python)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider -o pythonpath=${PROJECT_BINARY_DIR}/python
           . ../released/test_python_ae00b85.py WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python)
endif()

# Tests run side by side and on more ranks than there are cores, so MPI must not spin.
get_property(all_tests DIRECTORY PROPERTY TESTS)
set_property(TEST ${all_tests} PROPERTY ENVIRONMENT
  APSP_BUILD=${PROJECT_BINARY_DIR} APSP_MPIRUN=${MPIEXEC_EXECUTABLE} 
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_mpi_yield_when_idle=1
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo)
