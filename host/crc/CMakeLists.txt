target_sources(polybatch PRIVATE check.cpp distance.cpp effort.cpp multiples.cpp rejection_plan.cpp rejector.cpp)
