add_library(polybatch_kernels OBJECT generator_tables.cpp small_irreducibles.cpp)
add_subdirectory(cuda)
