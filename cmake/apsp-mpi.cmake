# Defines apsp::mpi if MPI has been found, by us or by the project that uses us.
# FindMPI defines its target even when it finds nothing, so that alone proves nothing.
if(TARGET MPI::MPI_CXX AND (MPI_CXX_FOUND OR NOT DEFINED MPI_CXX_FOUND) AND NOT TARGET apsp::mpi)
  if(PROJECT_NAME STREQUAL "apsp" AND TARGET apsp)
    add_library(apsp_mpi INTERFACE)
    add_library(apsp::mpi ALIAS apsp_mpi)
    target_link_libraries(apsp_mpi INTERFACE apsp::apsp MPI::MPI_CXX)
  else()
    add_library(apsp::mpi INTERFACE IMPORTED)
    target_link_libraries(apsp::mpi INTERFACE apsp::apsp MPI::MPI_CXX)
  endif()
endif()
