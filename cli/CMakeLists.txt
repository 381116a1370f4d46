find_package(CLI11 REQUIRED)

add_library(polybatch_commands STATIC
  command_line.cpp help.cpp numbers.cpp options.cpp engine_options.cpp progress.cpp run.cpp spelling.cpp)
target_link_libraries(polybatch_commands PUBLIC polybatch PRIVATE CLI11::CLI11)
set_source_files_properties(help.cpp PROPERTIES COMPILE_DEFINITIONS POLYBATCH_VERSION="${PROJECT_VERSION}")
# This runs once, for microseconds, and the optimiser would triple the time to compile it.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
foreach(group batch algebra search device)
  add_subdirectory(${group})
endforeach()

add_executable(polybatch_cli main.cpp)
target_link_libraries(polybatch_cli PRIVATE polybatch_commands)
set_target_properties(polybatch_cli PROPERTIES OUTPUT_NAME polybatch RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
