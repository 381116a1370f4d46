target_sources(polybatch PRIVATE binary.cpp binary_euclid.cpp budget.cpp estimates.cpp linear.cpp multiples.cpp reference.cpp)
# At -O2, GCC leaves the loops over words scalar, and checks of a high degree take twice as long.
if(NOT POLYBATCH_SANITIZE)
  set_source_files_properties(binary.cpp TARGET_DIRECTORY polybatch PROPERTIES
    COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O3>")
endif()
