target_sources(polybatch PRIVATE brief.cpp compute.cpp context.cpp device.cpp lengths.cpp list.cpp rows.cpp search.cpp)
