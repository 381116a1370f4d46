target_sources(polybatch PRIVATE cgroups.cpp chunk_sizer.cpp cores.cpp memory.cpp ordered.cpp)
