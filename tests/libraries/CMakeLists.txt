polybatch_test(libraries libraries_test.cpp)
# A program of its own, whose heap holds no free memory from other tests.
polybatch_test(memory memory_test.cpp)
if(POLYBATCH_SANITIZE OR CMAKE_CROSSCOMPILING)
  target_compile_definitions(test_memory PRIVATE POLYBATCH_INSTRUMENTED)
endif()
