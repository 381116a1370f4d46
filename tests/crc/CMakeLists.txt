polybatch_test(crc check_test.cpp distance_test.cpp library_test.cpp rejection_test.cpp)
# The linker may take these files' copies of the searches in host/crc for the library's too.
if(NOT POLYBATCH_SANITIZE)
  target_compile_options(test_crc PRIVATE -O1)
endif()
