if(NOT POLYBATCH_CUDA)
  target_sources(polybatch_kernels PRIVATE absent.cpp)
  return()
endif()

target_sources(polybatch_kernels PRIVATE
  compaction.cu euclid.cu generator.cu modular.cu sieve.cu trials.cu
  backend.cpp batches.cpp generating.cpp pipeline.cpp planes.cpp runtime.cpp scanning.cpp sifting.cpp)
target_include_directories(polybatch_kernels SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
