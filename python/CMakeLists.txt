# The package is put together in this folder of the build, where the tests import it and a wheel is made of it.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)
set(package ${CMAKE_CURRENT_BINARY_DIR}/polybatch)

nanobind_add_module(polybatch_module NB_SUPPRESS_WARNINGS
  binding/columns.cpp binding/gpu.cpp binding/job.cpp binding/module.cpp binding/rows.cpp binding/session.cpp)
polybatch_unite(polybatch_module)
if(POLYBATCH_CUDA AND POLYBATCH_TESTS)
  # An interpreter of PTX takes the place of the runtime in the tests, and so needs that linked dynamically.
  target_link_libraries(polybatch_module PRIVATE -Wl,--no-as-needed CUDA::cudart)
endif()
target_link_libraries(polybatch_module PRIVATE polybatch)
target_link_options(polybatch_module PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/binding/exports.map)
set_target_properties(polybatch_module PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_compile_options(nanobind-static PRIVATE -w)

file(GLOB sources CONFIGURE_DEPENDS polybatch/*.py polybatch/*.pyi polybatch/py.typed)
set(generated ${package}/_table.py ${package}/_table.pyi)
add_custom_command(OUTPUT ${generated} DEPENDS polybatch_module generate.py ${sources}
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${sources} ${package}
  COMMAND ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/generate.py ${package}
  COMMENT "Writing the Python functions of the table of operations")
add_custom_target(polybatch_python ALL DEPENDS ${generated})

if(SKBUILD)
  install(TARGETS polybatch_module DESTINATION polybatch)
  install(FILES ${sources} ${generated} DESTINATION polybatch)
endif()
