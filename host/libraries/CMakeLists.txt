target_sources(polybatch PRIVATE arithmetic.cpp factoring.cpp integers.cpp irreducibility.cpp memory.cpp
  squarefree.cpp workspace.cpp)
target_link_libraries(polybatch PRIVATE ${CMAKE_DL_LIBS})
