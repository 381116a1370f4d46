polybatch_test(ops commands_test.cpp evaluator_test.cpp linear_test.cpp shared_test.cpp verifier_test.cpp)
polybatch_runs_cli(ops)
