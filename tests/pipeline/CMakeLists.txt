polybatch_test(pipeline cores_test.cpp gathering_test.cpp memory_test.cpp pipeline_test.cpp)
