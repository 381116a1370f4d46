target_sources(polybatch_commands PRIVATE commands.cpp generate.cpp reporter.cpp stream.cpp)
