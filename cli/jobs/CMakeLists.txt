find_package(tomlplusplus REQUIRED)
target_sources(polybatch_commands PRIVATE command.cpp job_file.cpp)
target_link_libraries(polybatch_commands PRIVATE tomlplusplus::tomlplusplus)
