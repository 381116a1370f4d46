# The same checks run on the shim and, when CUDA is built, on a GPU or an interpreter of PTX.
add_library(gpu_checks OBJECT kernels_test.cpp rejection_test.cpp)
target_link_libraries(gpu_checks PUBLIC engine_checks)
target_compile_options(gpu_checks PRIVATE -O0)

if(POLYBATCH_CUDA)
  # This one calls the runtime itself, so it is compiled for the shim apart.
  add_library(resident_checks OBJECT public_test.cpp resident_test.cpp)
  target_link_libraries(resident_checks PUBLIC engine_checks)
  target_include_directories(resident_checks SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  target_compile_options(resident_checks PRIVATE -O0)

  polybatch_test(cuda_device)
  target_link_libraries(test_cuda_device PRIVATE gpu_checks resident_checks)
  set_tests_properties(cuda_device PROPERTIES SKIP_REGULAR_EXPRESSION "\\[  SKIPPED \\]")

  # An interpreter takes the place of the runtime, so scripts/check-gpu needs that linked dynamically.
  add_executable(test_cuda_dynamic)
  add_executable(polybatch_dynamic $<TARGET_OBJECTS:polybatch_cli>)
  target_link_libraries(test_cuda_dynamic PRIVATE -Wl,--no-as-needed CUDA::cudart gpu_checks resident_checks
                        GTest::gtest_main)
  target_link_libraries(polybatch_dynamic PRIVATE -Wl,--no-as-needed CUDA::cudart polybatch_commands)
endif()

if(POLYBATCH_SANITIZE MATCHES thread)
  return()  # ThreadSanitizer cannot follow the shim's fibers
endif()

# A program that links these objects never takes the library's own CUDA objects from the archive.
add_library(cuda_shim OBJECT shim/device_code.cpp shim/fibers.cpp shim/host_code.cpp shim/runtime.cpp)
target_include_directories(cuda_shim PRIVATE shim)
# -Og does not unroll, which would multiply the time to compile. A kernel may read its shared memory
# through any type, and may compute with registers whose results it then drops.
target_compile_options(cuda_shim PRIVATE -Og -fno-strict-aliasing -Wno-maybe-uninitialized)
if(POLYBATCH_SANITIZE MATCHES undefined)
  # A GPU faults on a misaligned access, and the CPU's kernels cast their scratch memory.
  target_compile_options(cuda_shim PRIVATE -fsanitize=alignment)
  target_compile_options(polybatch_kernels PRIVATE -fsanitize=alignment)
endif()

add_executable(polybatch_shim $<TARGET_OBJECTS:polybatch_cli>)
target_link_libraries(polybatch_shim PRIVATE cuda_shim polybatch_commands)

polybatch_test(cuda commands_test.cpp faults_test.cpp feeder_test.cpp launches_test.cpp public_test.cpp
               resident_test.cpp)
target_include_directories(test_cuda PRIVATE shim)
target_link_libraries(test_cuda PRIVATE cuda_shim gpu_checks)
add_dependencies(test_cuda polybatch_shim)
target_compile_definitions(test_cuda PRIVATE POLYBATCH_BINARY="$<TARGET_FILE:polybatch_shim>")
