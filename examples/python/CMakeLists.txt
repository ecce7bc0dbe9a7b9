find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(apsp_python NOMINSIZE NB_SUPPRESS_WARNINGS STABLE_ABI native/csgraph.cpp native/errors.cpp native/module.cpp
                    native/networkx.cpp native/reading.cpp native/rows.cpp)
find_package(Threads REQUIRED)
target_link_libraries(apsp_python PRIVATE apsp_program apsp::compiled Threads::Threads)
target_compile_definitions(apsp_python PRIVATE APSP_VERSION="${PROJECT_VERSION}")

# The package can be imported from the build folder, where the tests and the benchmarks find it.
set_target_properties(apsp_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/apsp)
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} apsp/*.py apsp/_networkx/*.py _apsp_networkx/*.py)
foreach(source ${sources})
  configure_file(${source} ${PROJECT_BINARY_DIR}/python/${source} COPYONLY)
endforeach()

# So that NetworkX finds its backend there too.
file(READ ${PROJECT_SOURCE_DIR}/pyproject.toml project)
string(REGEX MATCHALL "networkx\\.backend[a-z_]*\"]\n[^\n]*\n" entry_points "${project}")
string(REGEX REPLACE "[\";]" "" entry_points "${entry_points}")
string(REGEX REPLACE "networkx\\.backend" "[networkx.backend" entry_points "${entry_points}")
file(WRITE ${PROJECT_BINARY_DIR}/python/apsp-${PROJECT_VERSION}.dist-info/entry_points.txt "${entry_points}")
file(WRITE ${PROJECT_BINARY_DIR}/python/apsp-${PROJECT_VERSION}.dist-info/METADATA
     "Metadata-Version: 2.1\nName: apsp\nVersion: ${PROJECT_VERSION}\n")

if(SKBUILD)
  install(TARGETS apsp_python LIBRARY DESTINATION apsp)
endif()
