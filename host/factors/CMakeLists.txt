target_sources(polybatch PRIVATE group_orders.cpp splitting.cpp table.cpp)
