# polybatch_runs_cli(NAME) lets the test program NAME use tests/support/process.hpp.
function(polybatch_runs_cli name)
  add_dependencies(test_${name} polybatch_cli)
  target_compile_definitions(test_${name} PRIVATE
    POLYBATCH_BINARY="$<TARGET_FILE:polybatch_cli>" POLYBATCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endfunction()
