# Defines apsp::compiled: the interface of apsp::apsp, with the solvers built once. It is built by the
# project that links to it, with that project's compiler, and not at all otherwise.
if(NOT TARGET apsp_compiled)
  add_library(apsp_compiled STATIC EXCLUDE_FROM_ALL)
  add_library(apsp::compiled ALIAS apsp_compiled)
  # A file for each weight type, so that they compile side by side and only those in use are linked.
  foreach(apsp_type std::int32_t std::int64_t std::int16_t float double)
    string(REPLACE "std::" "" apsp_source ${apsp_type})
    set(apsp_source ${CMAKE_CURRENT_BINARY_DIR}/apsp-compiled/${apsp_source}.cpp)
    file(CONFIGURE OUTPUT ${apsp_source} CONTENT "#include <apsp/apsp.hpp>\n\nAPSP_DETAIL_INSTANCES(${apsp_type}, )\n")
    target_sources(apsp_compiled PRIVATE ${apsp_source})
  endforeach()
  unset(apsp_source)
  target_link_libraries(apsp_compiled PUBLIC apsp::apsp)
  target_compile_definitions(apsp_compiled PUBLIC APSP_COMPILED)
  # Even in a debug build, where the kernels would otherwise crawl.
  target_compile_options(apsp_compiled PRIVATE -O2 -fno-fast-math)
  set_target_properties(apsp_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
endif()
