target_sources(polybatch PRIVATE
  byte_stream.cpp collect.cpp fields.cpp file.cpp input.cpp labels.cpp line_reader.cpp npy.cpp output.cpp
  record_parser.cpp result_writer.cpp rows.cpp titles.cpp)
