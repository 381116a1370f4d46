include_guard(GLOBAL)

# The file that starts the program: itself or, in a cross build, a script that runs it on the emulator.
set(polybatch_program $<TARGET_FILE:polybatch_cli>)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/emulated/polybatch
       CONTENT "#!/bin/sh\nexec '${emulator}' '${polybatch_program}' \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(polybatch_program ${PROJECT_BINARY_DIR}/emulated/polybatch)
endif()

# polybatch_runs_cli(NAME) lets the test program NAME use tests/support/process.hpp.
function(polybatch_runs_cli name)
  add_dependencies(test_${name} polybatch_cli)
  target_compile_definitions(test_${name} PRIVATE
    POLYBATCH_BINARY="${polybatch_program}" POLYBATCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endfunction()
