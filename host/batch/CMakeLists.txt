target_sources(polybatch PRIVATE reporter.cpp stream.cpp)
