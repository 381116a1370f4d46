add_library(polybatch STATIC)
add_library(polybatch::polybatch ALIAS polybatch)
target_sources(polybatch PRIVATE $<TARGET_OBJECTS:polybatch_kernels>)
target_compile_features(polybatch PUBLIC cxx_std_20)
target_include_directories(polybatch PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(polybatch PRIVATE
  polybatch::flint polybatch::ntl polybatch::gmpxx polybatch::gmp fmt::fmt Threads::Threads
  ${POLYBATCH_CUDA_RUNTIME})

# Each folder includes only from those before it.
foreach(part core notation io pipeline reference libraries factors engine crc ops shared textbook batch search
             diagnostics commands api)
  add_subdirectory(${part})
endforeach()
