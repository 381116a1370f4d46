find_package(GTest REQUIRED)
include(support/RunsCli.cmake)
link_libraries(polybatch::gmpxx polybatch::gmp fmt::fmt)  # for the private headers, which the tests use

set(timeout 600)
if(CMAKE_CROSSCOMPILING)
  set(timeout 6000)
endif()

# polybatch_test(NAME SOURCE...) adds one GoogleTest program, which CTest runs as one test.
function(polybatch_test name)
  add_executable(test_${name} ${ARGN})
  target_link_libraries(test_${name} PRIVATE polybatch GTest::gtest_main)
  # Test code gains nothing from the optimiser, and compiles three times sooner without it.
  target_compile_options(test_${name} PRIVATE -O0)
  polybatch_unite(test_${name})
  add_test(NAME ${name} COMMAND test_${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES TIMEOUT ${timeout})
endfunction()

foreach(part core notation io pipeline reference libraries factors engine crc ops search api diagnostics cli)
  add_subdirectory(${part})
endforeach()
if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(cuda)
endif()
if(POLYBATCH_PYTHON)
  add_subdirectory(python)
endif()
