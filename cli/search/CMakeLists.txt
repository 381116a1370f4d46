target_sources(polybatch_commands PRIVATE commands.cpp)
