apsp_require(CLI11 2.1 CLIUtils/CLI11 v2.4.2)
apsp_require(nlohmann_json 3.9 nlohmann/json v3.11.3)
find_package(ZLIB REQUIRED)
find_package(PNG 1.6.29 REQUIRED)
# The heat map's letters. stb has neither releases nor a CMake package.
find_path(APSP_STB stb_easy_font.h PATH_SUFFIXES stb)
if(NOT APSP_STB)
  message(STATUS "apsp: stb is not installed; fetching nothings/stb")
  FetchContent_Declare(stb GIT_REPOSITORY https://github.com/nothings/stb.git GIT_TAG 8b5f1f3)
  FetchContent_MakeAvailable(stb)
  set(APSP_STB ${stb_SOURCE_DIR})
endif()

add_library(apsp_cli STATIC arguments.cpp canvas.cpp combinations.cpp heat_map.cpp input.cpp methods.cpp output_file.cpp
                            output_path.cpp report.cpp sinks.cpp)
target_include_directories(apsp_cli SYSTEM PRIVATE ${APSP_STB})
target_compile_definitions(apsp_cli PRIVATE APSP_VERSION="${PROJECT_VERSION}")
target_link_libraries(apsp_cli PUBLIC apsp_program apsp::compiled
                               PRIVATE apsp_optional_opencl CLI11::CLI11 nlohmann_json::nlohmann_json
                                       pugixml::pugixml PNG::PNG ZLIB::ZLIB)

add_executable(apsp_tool flows.cpp generator.cpp main.cpp solver.cpp)
set_target_properties(apsp_tool PROPERTIES OUTPUT_NAME apsp)
target_link_libraries(apsp_tool PRIVATE apsp_cli)
set_target_properties(apsp_cli apsp_tool PROPERTIES UNITY_BUILD ${APSP_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)

if(apsp_mpi_programs)
  add_executable(apsp_mpi_tool mpi/main.cpp)
  set_target_properties(apsp_mpi_tool PROPERTIES OUTPUT_NAME apsp-mpi)
  target_link_libraries(apsp_mpi_tool PRIVATE apsp_cli apsp::mpi)
endif()
