target_sources(polybatch PRIVATE distance.cpp effort.cpp multiples.cpp rejection_plan.cpp)
