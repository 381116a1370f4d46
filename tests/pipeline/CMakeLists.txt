polybatch_test(pipeline cores_test.cpp memory_test.cpp pipeline_test.cpp)
