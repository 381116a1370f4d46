target_sources(polybatch_kernels PRIVATE absent.cpp)
