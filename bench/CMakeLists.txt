find_package(benchmark REQUIRED)

add_library(bench_baselines STATIC ntl_baseline.cpp flint_baseline.cpp)
target_link_libraries(bench_baselines PUBLIC polybatch polybatch::ntl polybatch::flint fmt::fmt)

add_executable(bench_ratios main.cpp batch_rows.cpp gpu_rows.cpp process_rows.cpp)
target_link_libraries(bench_ratios PRIVATE bench_baselines benchmark::benchmark)
target_compile_definitions(bench_ratios PRIVATE POLYBATCH_BINARY="$<TARGET_FILE:polybatch_cli>")
add_dependencies(bench_ratios polybatch_cli)
polybatch_unite(bench_ratios)

add_executable(bench_crossover crossover.cpp)
target_link_libraries(bench_crossover PRIVATE bench_baselines)

add_executable(bench_shared shared.cpp)
target_link_libraries(bench_shared PRIVATE polybatch fmt::fmt benchmark::benchmark)

add_executable(bench_estimates estimates.cpp)
target_link_libraries(bench_estimates PRIVATE polybatch polybatch::gmpxx polybatch::gmp fmt::fmt)
