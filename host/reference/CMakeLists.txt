target_sources(polybatch PRIVATE budget.cpp reference.cpp)
# At -O2, GCC leaves the one inner loop of the reference path scalar, and GF(2) checks take far longer.
if(NOT POLYBATCH_SANITIZE)
  set_source_files_properties(reference.cpp TARGET_DIRECTORY polybatch PROPERTIES
    COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O3>")
endif()
