target_sources(polybatch_commands PRIVATE commands.cpp explain.cpp rational.cpp shared.cpp)
