target_sources(polybatch PRIVATE reference.cpp)
# At -O2, GCC leaves the one inner loop of the reference path scalar, and GF(2) checks take ten times as long.
set_source_files_properties(reference.cpp TARGET_DIRECTORY polybatch PROPERTIES
  COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>")
