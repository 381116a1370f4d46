target_sources(polybatch PRIVATE bench.cpp problems.cpp report.cpp selftest.cpp targets.cpp)
