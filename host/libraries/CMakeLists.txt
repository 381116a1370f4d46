target_sources(polybatch PRIVATE arithmetic.cpp euclid.cpp factoring.cpp integers.cpp irreducibility.cpp squarefree.cpp)
