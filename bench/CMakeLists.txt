find_package(benchmark REQUIRED)

# All of bench_ratios that includes neither NTL nor FLINT.
add_library(bench_rows OBJECT main.cpp batch_rows.cpp gpu_rows.cpp long_rows.cpp process_rows.cpp ratio_table.cpp)
target_link_libraries(bench_rows PRIVATE polybatch fmt::fmt benchmark::benchmark)
target_compile_definitions(bench_rows PRIVATE POLYBATCH_BINARY="$<TARGET_FILE:polybatch_cli>")
polybatch_unite(bench_rows)

add_executable(bench_ratios ntl_rabin.cpp $<TARGET_OBJECTS:bench_rows>)
target_link_libraries(bench_ratios PRIVATE polybatch polybatch::ntl fmt::fmt benchmark::benchmark)
add_dependencies(bench_ratios polybatch_cli)

add_executable(bench_crossover crossover.cpp)
target_link_libraries(bench_crossover PRIVATE polybatch fmt::fmt)

add_executable(bench_crc crc.cpp)
target_link_libraries(bench_crc PRIVATE polybatch fmt::fmt)

add_executable(bench_shared shared.cpp)
target_link_libraries(bench_shared PRIVATE polybatch fmt::fmt benchmark::benchmark)

add_executable(bench_estimates estimates.cpp)
target_link_libraries(bench_estimates PRIVATE polybatch polybatch::gmpxx polybatch::gmp fmt::fmt)

set(POLYBATCH_BEST_LIBRARIES "" CACHE PATH "What scripts/best-libraries prints, for the target bench_ratios_best")
if(POLYBATCH_BEST_LIBRARIES)
  # Only host/libraries is compiled again. Its objects come first, so the linker leaves the archive's own alone.
  set(best ${POLYBATCH_BEST_LIBRARIES})
  get_target_property(wrappers polybatch SOURCES)
  list(FILTER wrappers INCLUDE REGEX "/host/libraries/[^/]*\\.cpp$")
  get_target_property(others polybatch LINK_LIBRARIES)
  list(FILTER others EXCLUDE REGEX "^polybatch::|^::@")

  add_executable(bench_ratios_best EXCLUDE_FROM_ALL ntl_rabin.cpp ${wrappers} $<TARGET_OBJECTS:bench_rows>)
  target_include_directories(bench_ratios_best SYSTEM PRIVATE ${best}/ntl/include ${best}/flint/include)
  target_compile_options(bench_ratios_best PRIVATE -march=native) # as NTL was, whose headers insist on it
  target_link_libraries(bench_ratios_best PRIVATE $<TARGET_FILE:polybatch> ${best}/ntl/lib/libntl.a
    ${best}/flint/lib/libflint.so ${best}/flint/lib/libgmpxx.so ${best}/flint/lib/libgmp.so ${others}
    benchmark::benchmark)
  add_dependencies(bench_ratios_best polybatch polybatch_cli)
  polybatch_unite(bench_ratios_best)
endif()
