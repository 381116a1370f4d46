target_sources(polybatch PRIVATE bench.cpp chart.cpp crc_selftest.cpp long_selftest.cpp problems.cpp report.cpp
  selftest.cpp targets.cpp)
