polybatch_test(libraries libraries_test.cpp)
