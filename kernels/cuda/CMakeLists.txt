target_sources(polybatch_kernels PRIVATE job_queue.cpp pinned_pool.cpp)
if(NOT POLYBATCH_CUDA)
  target_sources(polybatch_kernels PRIVATE absent.cpp)
  return()
endif()

set(own_kernels compaction.cu euclid.cu generator.cu massey.cu modular.cu odd_generator.cu rejection.cu
  resident_rows.cu sieve.cu trials.cu)
target_sources(polybatch_kernels PRIVATE ${own_kernels} prefix_sums.cu
  batches.cpp device_memory.cpp discovery.cpp feeder.cpp generating.cpp list_part.cpp operations.cpp planes.cpp
  record_job.cpp rejecting.cpp resident.cpp runtime.cpp scanning.cpp sifting.cpp slot.cpp survivors.cpp timeline.cpp)
target_include_directories(polybatch_kernels SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})

if(POLYBATCH_WERROR)
  # This fails the build when a kernel spills a register or keeps an array in local memory. Thrust's may.
  set_source_files_properties(${own_kernels} TARGET_DIRECTORY polybatch_kernels
    PROPERTIES COMPILE_OPTIONS "-Xptxas=--warn-on-spills,--warn-on-local-memory-usage")
endif()
