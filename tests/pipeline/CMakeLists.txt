polybatch_test(pipeline pipeline_test.cpp)
