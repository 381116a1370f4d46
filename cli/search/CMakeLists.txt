target_sources(polybatch_commands PRIVATE commands.cpp hire.cpp request.cpp)

option(POLYBATCH_MPI "Also build polybatch-mpi, which shares a search out under mpirun" OFF)
if(POLYBATCH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  # mpi/main.cpp defines hire(), so the linker leaves hire.cpp in the archive.
  add_executable(polybatch_mpi mpi/main.cpp mpi/message.cpp)
  target_link_libraries(polybatch_mpi PRIVATE polybatch_commands MPI::MPI_CXX)
  set_target_properties(polybatch_mpi PROPERTIES
    OUTPUT_NAME polybatch-mpi RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
set_source_files_properties(hire.cpp TARGET_DIRECTORY polybatch_commands PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
