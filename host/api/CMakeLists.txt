target_sources(polybatch PRIVATE compute.cpp context.cpp lengths.cpp rows.cpp search.cpp)
