set(pytest ${Python_EXECUTABLE} -m pytest --quiet)
set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python POLYBATCH_BINARY=$<TARGET_FILE:polybatch_cli>)
add_test(NAME python COMMAND ${pytest} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(python PROPERTIES TIMEOUT ${timeout} ENVIRONMENT "${environment}" COST 50)
if(POLYBATCH_CUDA)
  add_test(NAME python_ptx COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/gpu_test.sh ${pytest}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python_ptx PROPERTIES TIMEOUT ${timeout} ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77)
endif()
