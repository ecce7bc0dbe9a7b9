// Only the table of methods, which needs one weight type and no reader, and so is quick to build.

#include "methods.hpp"

int main(int argc, char** argv) { return bench::run(argc, argv, {bench::add_methods}); }
