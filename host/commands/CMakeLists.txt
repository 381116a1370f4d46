target_sources(polybatch PRIVATE
  batch.cpp commands.cpp devices.cpp engine_options.cpp explain.cpp generate.cpp numbers.cpp options.cpp
  rational.cpp search.cpp search_formula.cpp search_request.cpp shared.cpp)
target_compile_definitions(polybatch PRIVATE POLYBATCH_VERSION="${PROJECT_VERSION}")
