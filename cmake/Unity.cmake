# Three quarters of a file's compile time goes into the same headers, so each folder of a target is compiled
# as one unit. Names in anonymous namespaces must therefore be distinct within a folder.
option(POLYBATCH_UNITY "Compile each folder as one unit; OFF makes the rebuild of a single file quicker" ON)

function(polybatch_unite target)
  if(NOT POLYBATCH_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  get_target_property(home ${target} SOURCE_DIR)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${home})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    # CMake leaves out a file that has compile options of its own, as each instruction set does.
    set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
