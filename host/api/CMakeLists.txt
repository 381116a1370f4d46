target_sources(polybatch PRIVATE brief.cpp compute.cpp context.cpp lengths.cpp list.cpp rows.cpp search.cpp)
