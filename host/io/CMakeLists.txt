target_sources(polybatch PRIVATE array_reader.cpp array_records.cpp element_arrays.cpp npy.cpp)
target_sources(polybatch PRIVATE
  byte_stream.cpp cells.cpp collect.cpp column_scanner.cpp comments.cpp declarations.cpp element_reader.cpp
  fields.cpp first_record.cpp headless_tables.cpp
  head_rows.cpp input.cpp input_options.cpp items.cpp labels.cpp layout.cpp line_joiner.cpp line_reader.cpp notes.cpp
  operands.cpp parsed_records.cpp record_parser.cpp row_cutting.cpp row_reader.cpp table_shape.cpp title_judge.cpp
  printed_tables.cpp titles.cpp wrapping.cpp)
target_sources(polybatch PRIVATE file.cpp output.cpp publish.cpp result_writer.cpp rows.cpp)
