target_sources(polybatch PRIVATE
  buffer.cpp characters.cpp constants.cpp digits.cpp element_lists.cpp expression.cpp hex_rows.cpp literal.cpp modular_ring.cpp
  notation.cpp number.cpp parser.cpp printer.cpp radix.cpp scanner.cpp spelling.cpp statement.cpp)
