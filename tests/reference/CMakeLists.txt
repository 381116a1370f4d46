polybatch_test(reference reference_test.cpp)
