target_sources(polybatch PRIVATE field.cpp poly.cpp poly_list.cpp)
