polybatch_test(io reading_test.cpp)
add_subdirectory(../fuzz fuzz)
