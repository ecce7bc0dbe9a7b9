find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(apsp_python NOMINSIZE NB_SUPPRESS_WARNINGS native/csgraph.cpp native/errors.cpp native/module.cpp native/reading.cpp
                    native/rows.cpp)
find_package(Threads REQUIRED)
target_link_libraries(apsp_python PRIVATE apsp_program apsp::compiled Threads::Threads)
target_compile_definitions(apsp_python PRIVATE APSP_VERSION="${PROJECT_VERSION}")

# The package can be imported from the build folder, where the tests and the benchmarks find it.
set_target_properties(apsp_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/apsp)
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} apsp/*.py)
foreach(source ${sources})
  configure_file(${source} ${PROJECT_BINARY_DIR}/python/${source} COPYONLY)
endforeach()

if(SKBUILD)
  install(TARGETS apsp_python LIBRARY DESTINATION apsp)
endif()
