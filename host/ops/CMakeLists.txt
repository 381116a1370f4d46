target_sources(polybatch PRIVATE batch.cpp evaluator.cpp operation.cpp plain.cpp rounds.cpp workspace.cpp)
