target_sources(polybatch PRIVATE
  batch.cpp evaluator.cpp explain.cpp factor_counts.cpp operation.cpp plain.cpp product_tree.cpp rational.cpp
  rounds.cpp shared.cpp workspace.cpp)
