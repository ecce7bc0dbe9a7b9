# Instantiates a class template in one source file for each weight type, to compile side by side.
function(apsp_instantiate target header class)
  foreach(type std::int32_t std::int64_t std::int16_t float double)
    string(MAKE_C_IDENTIFIER ${class}_${type} name)
    file(CONFIGURE OUTPUT ${name}.cpp CONTENT
         "#include \"${header}\"\n\ntemplate struct apsp::cli::${class}<${type}>;\n")
    target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  endforeach()
endfunction()

add_library(apsp_methods STATIC)
apsp_instantiate(apsp_methods methods_impl.hpp by_name)
target_include_directories(apsp_methods PUBLIC .)
target_link_libraries(apsp_methods PUBLIC apsp_program)

if(NOT APSP_BUILD_TOOL)
  return()
endif()

apsp_require(CLI11 2.1 CLIUtils/CLI11 v2.4.2)
apsp_require(nlohmann_json 3.9 nlohmann/json v3.11.3)
find_package(ZLIB REQUIRED)
find_package(PNG 1.6.29 REQUIRED)

add_library(apsp_cli STATIC arguments.cpp heat_map.cpp input.cpp output_file.cpp output_path.cpp report.cpp sinks.cpp)
target_compile_definitions(apsp_cli PRIVATE APSP_VERSION="${PROJECT_VERSION}")
target_link_libraries(apsp_cli PUBLIC apsp_methods
                               PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json pugixml::pugixml PNG::PNG ZLIB::ZLIB)

add_executable(apsp_tool generator.cpp main.cpp solver.cpp)
set_target_properties(apsp_tool PROPERTIES OUTPUT_NAME apsp)
target_link_libraries(apsp_tool PRIVATE apsp_cli)

# Hardly any time is spent in these, and optimising them would be a quarter of the build.
set_source_files_properties(arguments.cpp main.cpp output_file.cpp report.cpp PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(generator.cpp mpi/main.cpp solver.cpp PROPERTIES COMPILE_OPTIONS -Og)

if(apsp_mpi_programs)
  add_executable(apsp_mpi_tool mpi/main.cpp)
  apsp_instantiate(apsp_mpi_tool mpi/distributed_impl.hpp distributed)
  set_target_properties(apsp_mpi_tool PROPERTIES OUTPUT_NAME apsp-mpi)
  target_link_libraries(apsp_mpi_tool PRIVATE apsp_cli apsp::mpi)
endif()
