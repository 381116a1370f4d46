option(POLYBATCH_MPI "Also build polybatch-mpi, which shares a search out under mpirun" OFF)
if(POLYBATCH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  add_executable(polybatch_mpi main.cpp message.cpp)
  target_link_libraries(polybatch_mpi PRIVATE polybatch_commands MPI::MPI_CXX)
  set_target_properties(polybatch_mpi PROPERTIES
    OUTPUT_NAME polybatch-mpi RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
