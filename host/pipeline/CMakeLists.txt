target_sources(polybatch PRIVATE chunk_sizer.cpp cores.cpp ordered.cpp)
