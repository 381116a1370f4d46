target_sources(polybatch PRIVATE context.cpp)
