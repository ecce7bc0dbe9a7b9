include(FetchContent)

# Provides the target package::package: from an installed package of at least `least_version`, or
# else from a pinned release on GitHub, which is built only as far as needed and never installed.
function(apsp_require package least_version repository tag)
  # With a version, find_package passes over an older package without defining its targets, which
  # would clash with the fetched ones. Some refuse any other major version, so both are asked for.
  string(REGEX MATCH "[0-9]+" pinned_major ${tag})
  if(pinned_major VERSION_GREATER least_version)
    find_package(${package} ${pinned_major} QUIET CONFIG)
  endif()
  if(NOT TARGET ${package}::${package})
    find_package(${package} ${least_version} QUIET CONFIG)
  endif()
  if(TARGET ${package}::${package})
    return()
  endif()

  message(STATUS "apsp: ${package} ${least_version} is not installed; fetching ${repository} ${tag}")
  # With no CMakeLists.txt in SOURCE_SUBDIR, this only downloads.
  FetchContent_Declare(${package} GIT_REPOSITORY https://github.com/${repository}.git
                                  GIT_TAG ${tag} GIT_SHALLOW ON SOURCE_SUBDIR download-only)
  FetchContent_MakeAvailable(${package})
  FetchContent_GetProperties(${package} SOURCE_DIR source BINARY_DIR binary)
  set(CMAKE_CXX_STANDARD 20) # or Catch2 3 leaves out what our tests link to
  set(BUILD_SHARED_LIBS OFF) # or the installed tool would miss it
  set(CMAKE_POLICY_DEFAULT_CMP0077 NEW) # or option() would discard such variables
  add_subdirectory(${source} ${binary} EXCLUDE_FROM_ALL)

  # Like an installed package's, its headers are not held to our warnings.
  get_target_property(library ${package}::${package} ALIASED_TARGET)
  set_property(TARGET ${library} APPEND PROPERTY INTERFACE_SYSTEM_INCLUDE_DIRECTORIES
               $<TARGET_PROPERTY:${library},INTERFACE_INCLUDE_DIRECTORIES>)
endfunction()
