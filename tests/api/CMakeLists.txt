polybatch_test(api context_test.cpp)

# Another project could not link a sanitized library, nor this machine run a cross-compiled one.
if(PROJECT_IS_TOP_LEVEL AND NOT POLYBATCH_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  # The settings under which a fetched copy compiles exactly as this build did.
  foreach(name CMAKE_BUILD_TYPE CMAKE_CXX_COMPILER CMAKE_CXX_COMPILER_LAUNCHER CMAKE_CXX_FLAGS
               CMAKE_CXX_FLAGS_RELEASE POLYBATCH_WERROR)
    list(APPEND settings "-D${name}=${${name}}")
  endforeach()
  foreach(way install deb fetch)
    add_test(NAME package_${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package_test.sh
             ${way} ${PROJECT_BINARY_DIR} -G ${CMAKE_GENERATOR} ${settings})
    set_tests_properties(package_${way} PROPERTIES TIMEOUT 1200 SKIP_RETURN_CODE 77 RESOURCE_LOCK package)
  endforeach()
endif()
