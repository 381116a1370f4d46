target_sources(polybatch PRIVATE array_reader.cpp array_records.cpp npy.cpp)
target_sources(polybatch PRIVATE
  byte_stream.cpp collect.cpp fields.cpp input.cpp labels.cpp line_reader.cpp parsed_records.cpp record_parser.cpp
  titles.cpp)
target_sources(polybatch PRIVATE file.cpp output.cpp publish.cpp result_writer.cpp rows.cpp)
