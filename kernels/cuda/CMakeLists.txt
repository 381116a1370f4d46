if(NOT POLYBATCH_CUDA)
  target_sources(polybatch_kernels PRIVATE absent.cpp)
  return()
endif()

set(own_kernels compaction.cu euclid.cu generator.cu modular.cu sieve.cu trials.cu)
target_sources(polybatch_kernels PRIVATE ${own_kernels} prefix_sums.cu
  backend.cpp batches.cpp generating.cpp planes.cpp runtime.cpp scanning.cpp sifting.cpp slot.cpp
  survivors.cpp timeline.cpp)
target_include_directories(polybatch_kernels SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})

if(POLYBATCH_WERROR)
  # This fails the build when a kernel spills a register or keeps an array in local memory. Thrust's may.
  set_source_files_properties(${own_kernels} TARGET_DIRECTORY polybatch_kernels
    PROPERTIES COMPILE_OPTIONS "-Xptxas=--warn-on-spills,--warn-on-local-memory-usage")
endif()
