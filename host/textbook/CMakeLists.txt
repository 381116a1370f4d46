target_sources(polybatch PRIVATE explain.cpp rational.cpp)
