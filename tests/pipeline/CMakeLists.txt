polybatch_test(pipeline cores_test.cpp pipeline_test.cpp)
