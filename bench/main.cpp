// Every table.

#include "methods.hpp"

int main(int argc, char** argv) {
  return bench::run(argc, argv,
                    {bench::add_methods, bench::add_dense, bench::add_phases, bench::add_papers,
                     bench::add_clustered, bench::add_choice, bench::add_stream, bench::add_reading,
                     bench::add_race, bench::add_pipe, bench::add_tables, bench::add_symbolic,
#ifdef APSP_HAS_OPENCL
                     bench::add_opencl
#endif
                    });
}
