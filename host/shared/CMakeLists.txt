target_sources(polybatch PRIVATE factor_counts.cpp product_tree.cpp shared.cpp)
