target_sources(polybatch PRIVATE bench.cpp chart.cpp long_selftest.cpp problems.cpp report.cpp selftest.cpp targets.cpp)
