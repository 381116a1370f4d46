target_sources(polybatch PRIVATE chunk_sizer.cpp ordered.cpp)
