polybatch_test(factors factors_test.cpp)
