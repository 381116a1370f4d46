target_sources(polybatch PRIVATE compute.cpp context.cpp rows.cpp search.cpp)
