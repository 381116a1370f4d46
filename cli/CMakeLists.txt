find_package(CLI11 REQUIRED)
find_package(tomlplusplus REQUIRED)

add_library(polybatch_commands STATIC command_line.cpp help.cpp job_file.cpp jobs.cpp out_of_memory.cpp
  progress.cpp run.cpp)
# The private headers of the library include those of GMP and fmt.
target_link_libraries(polybatch_commands PUBLIC polybatch polybatch::gmpxx polybatch::gmp fmt::fmt
                      PRIVATE CLI11::CLI11 tomlplusplus::tomlplusplus)
# This runs once, for microseconds, and the optimiser would triple the time to compile it.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
add_subdirectory(mpi)

add_executable(polybatch_cli main.cpp)
target_link_libraries(polybatch_cli PRIVATE polybatch_commands)
set_target_properties(polybatch_cli PROPERTIES OUTPUT_NAME polybatch RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The man page comes from the same tables as --help, by a program that has to run on this machine.
if(NOT CMAKE_CROSSCOMPILING AND NOT POLYBATCH_SANITIZE)
  add_executable(polybatch_manual manual.cpp)
  target_link_libraries(polybatch_manual PRIVATE polybatch_commands)
  add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/polybatch.1 DEPENDS polybatch_manual
                     COMMAND polybatch_manual ${PROJECT_BINARY_DIR}/polybatch.1)
  add_custom_target(polybatch_man ALL DEPENDS ${PROJECT_BINARY_DIR}/polybatch.1)
endif()
