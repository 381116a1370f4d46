target_sources(polybatch PRIVATE
  characters.cpp expression.cpp hex_rows.cpp modular_ring.cpp notation.cpp parser.cpp
  printer.cpp radix.cpp scanner.cpp)
