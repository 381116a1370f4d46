target_sources(polybatch PRIVATE arithmetic.cpp factoring.cpp integers.cpp irreducibility.cpp lfsr.cpp
  matrices.cpp memory.cpp minpoly.cpp orders.cpp rational_factors.cpp squarefree.cpp quick_arithmetic.cpp)
target_sources(polybatch PRIVATE baseline.cpp flint_baseline.cpp linear_baselines.cpp ntl_baseline.cpp)
target_link_libraries(polybatch PRIVATE ${CMAKE_DL_LIBS})
