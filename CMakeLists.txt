cmake_minimum_required(VERSION 3.25)
project(polybatch VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Millions of polynomials over GF(2) and Z_p at once, on CPUs and GPUs")

option(POLYBATCH_TESTS "Build the tests" OFF)
option(POLYBATCH_BENCHMARKS "Build the benchmarks" OFF)
option(POLYBATCH_WERROR "Treat compiler warnings as errors" OFF)
set(POLYBATCH_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=: address,undefined or thread")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Settings)
include(Dependencies)
include(Cuda OPTIONAL)

add_subdirectory(kernels)
add_subdirectory(host)
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(cli)
endif()
include(Install)

if(POLYBATCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(POLYBATCH_BENCHMARKS)
  add_subdirectory(bench)
endif()
