cmake_minimum_required(VERSION 3.25)
project(polybatch_example LANGUAGES CXX)

# Uses an installed polybatch or, given -DPOLYBATCH_URL=<git URL>, fetches and builds one.
if(POLYBATCH_URL)
  include(FetchContent)
  FetchContent_Declare(polybatch GIT_REPOSITORY ${POLYBATCH_URL} GIT_TAG main)
  FetchContent_MakeAvailable(polybatch)
else()
  find_package(polybatch 0.1 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE polybatch::polybatch)
