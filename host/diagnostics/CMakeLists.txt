target_sources(polybatch PRIVATE bench.cpp chart.cpp problems.cpp report.cpp selftest.cpp targets.cpp)
