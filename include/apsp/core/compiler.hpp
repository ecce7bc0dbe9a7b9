#pragma once

// What apsp needs of a compiler; every other header comes here first. A missing file is the only
// error at which all compilers stop, so each message is the name of one.

#if !defined(__GNUC__)
#include "apsp needs the vector extensions of GCC or Clang"
#elif __cplusplus <= 201703L
#include "apsp needs C++20: compile with -std=c++20 or later"
#elif !defined(__cpp_exceptions)
#include "apsp reports errors by exceptions: compile this file without -fno-exceptions"
#endif
