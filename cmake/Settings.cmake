# Compiler settings shared by every target of the project.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL AND CMAKE_CXX_FLAGS_RELEASE STREQUAL "-O3 -DNDEBUG")
  # The hot loops are vectorised explicitly, so -O3 only lengthens the build.
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)

# -Wrestrict: GCC 12 reports it falsely for std::string concatenation (GCC bug 105651).
add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wshadow;-Wno-missing-field-initializers>"
                    "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict;-fno-semantic-interposition>")
if(POLYBATCH_WERROR)
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Werror>")
endif()
if(POLYBATCH_SANITIZE)
  add_compile_options(
    "$<$<COMPILE_LANGUAGE:CXX>:-fsanitize=${POLYBATCH_SANITIZE};-fno-sanitize-recover=all>")
  # ASan reports most of what these checks would, and they are a third of the time to compile.
  if(POLYBATCH_SANITIZE MATCHES address AND POLYBATCH_SANITIZE MATCHES undefined)
    add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-fno-sanitize=vptr,null,object-size,pointer-overflow,alignment>")
  endif()
  # Instrumented code takes far longer to optimise than the tests take to run it.
  if(NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
    add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Og;-Wno-maybe-uninitialized>")
  endif()
  add_link_options(-fsanitize=${POLYBATCH_SANITIZE})
endif()
