target_sources(polybatch PRIVATE ordered.cpp)
