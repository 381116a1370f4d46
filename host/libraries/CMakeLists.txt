target_sources(polybatch PRIVATE arithmetic.cpp factoring.cpp integers.cpp irreducibility.cpp squarefree.cpp
  workspace.cpp)
