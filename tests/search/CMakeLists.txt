include(../support/RunsCli.cmake)

polybatch_test(search parts_test.cpp search_test.cpp command_test.cpp)
polybatch_runs_cli(search)
if(TARGET polybatch_mpi)
  add_dependencies(test_search polybatch_mpi)
  target_compile_definitions(test_search PRIVATE POLYBATCH_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()
