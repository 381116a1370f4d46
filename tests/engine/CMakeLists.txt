add_library(engine_checks STATIC ../support/engine_checks.cpp)
target_link_libraries(engine_checks PUBLIC polybatch GTest::gtest)
target_compile_options(engine_checks PRIVATE -O0)

polybatch_test(engine balance_test.cpp engine_test.cpp limbs_test.cpp long_test.cpp scans_test.cpp)
target_link_libraries(test_engine PRIVATE engine_checks)
target_compile_definitions(test_engine PRIVATE $<$<BOOL:${POLYBATCH_SIMD}>:POLYBATCH_SIMD>)
