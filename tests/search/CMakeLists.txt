polybatch_test(search parts_test.cpp search_test.cpp command_test.cpp crc_test.cpp)
polybatch_runs_cli(search)
if(TARGET polybatch_mpi)
  add_executable(print_place print_place.cpp)
  target_link_libraries(print_place PRIVATE polybatch_ranks)
  add_dependencies(test_search polybatch_mpi print_place)
  target_compile_definitions(test_search PRIVATE POLYBATCH_MPIEXEC="${MPIEXEC_EXECUTABLE}"
                             POLYBATCH_PRINT_PLACE="$<TARGET_FILE:print_place>")
endif()
