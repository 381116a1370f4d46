polybatch_test(reference budget_test.cpp reference_test.cpp)
