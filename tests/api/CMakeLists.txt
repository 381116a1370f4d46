polybatch_test(api context_test.cpp table_test.cpp)

# Another project could not link a sanitized library, nor this machine run a cross-compiled one.
if(PROJECT_IS_TOP_LEVEL AND NOT POLYBATCH_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  foreach(way install deb fetch)
    add_test(NAME package_${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package_test.sh
             ${way} ${PROJECT_BINARY_DIR} -G ${CMAKE_GENERATOR} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER})
    set_tests_properties(package_${way} PROPERTIES TIMEOUT 1200 SKIP_RETURN_CODE 77 RESOURCE_LOCK package)
  endforeach()
  set_tests_properties(package_fetch PROPERTIES COST 100)  # the longest test starts first
endif()
