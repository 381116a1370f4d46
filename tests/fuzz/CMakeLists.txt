# The script `run` builds the fuzzers with clang. This target gives editors and clang-tidy their flags.
add_library(polybatch_fuzzers OBJECT EXCLUDE_FROM_ALL checkpoint.cpp npy.cpp polynomial.cpp table.cpp)
