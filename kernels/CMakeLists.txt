add_library(polybatch_kernels OBJECT
  generator_tables.cpp odd_generator_tables.cpp small_irreducibles.cpp
  cpu/backend.cpp cpu/candidates.cpp cpu/detect.cpp cpu/packed_share.cpp cpu/portable.cpp
  cpu/odd_candidates.cpp cpu/residue_table.cpp)

# Each instruction set is one file, and only that file is compiled for it.
set_source_files_properties(cpu/portable.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(NOT POLYBATCH_SIMD)
  target_compile_definitions(polybatch_kernels PRIVATE POLYBATCH_NO_SIMD)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(polybatch_kernels PRIVATE cpu/avx2.cpp cpu/avx512.cpp cpu/ifma.cpp cpu/vpclmul.cpp cpu/vpclmul512.cpp)
  # Without -fno-builtin, loops that clear or copy a few vectors become calls of memset and memmove.
  set(avx2 -fno-builtin -mavx2 -mbmi -mbmi2 -mlzcnt -mpclmul -mtune=haswell)
  set_source_files_properties(cpu/avx2.cpp PROPERTIES COMPILE_OPTIONS "${avx2}")
  set_source_files_properties(cpu/vpclmul.cpp PROPERTIES COMPILE_OPTIONS "${avx2};-mvpclmulqdq")
  set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl)
  set_source_files_properties(cpu/avx512.cpp PROPERTIES COMPILE_OPTIONS "${avx512}")
  set_source_files_properties(cpu/ifma.cpp PROPERTIES COMPILE_OPTIONS "${avx512};-mavx512ifma")
  set_source_files_properties(cpu/vpclmul512.cpp PROPERTIES COMPILE_OPTIONS "${avx512};-mvpclmulqdq")
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64")
  target_sources(polybatch_kernels PRIVATE cpu/neon.cpp)
  set_source_files_properties(cpu/neon.cpp PROPERTIES COMPILE_OPTIONS -march=armv8-a+crypto)
endif()
# A vector type loses its alignment attribute as a template argument, which GCC remarks on.
target_compile_options(polybatch_kernels PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wno-ignored-attributes>)

add_subdirectory(cuda)
