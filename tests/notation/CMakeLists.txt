polybatch_test(notation notation_test.cpp)
