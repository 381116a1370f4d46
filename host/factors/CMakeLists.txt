target_sources(polybatch PRIVATE group_orders.cpp primality.cpp splitting.cpp table.cpp)
