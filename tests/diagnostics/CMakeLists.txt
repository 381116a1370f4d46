include(../support/RunsCli.cmake)

polybatch_test(diagnostics diagnostics_test.cpp)
polybatch_runs_cli(diagnostics)
