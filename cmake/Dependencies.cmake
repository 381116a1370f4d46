# The libraries that polybatch links. NTL, FLINT and GMP ship no CMake package.
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

function(polybatch_import name header debian_package)
  if(TARGET polybatch::${name})
    return()
  endif()
  find_path(POLYBATCH_${name}_INCLUDE ${header})
  find_library(POLYBATCH_${name}_LIBRARY ${name})
  if(NOT POLYBATCH_${name}_INCLUDE OR NOT POLYBATCH_${name}_LIBRARY)
    message(FATAL_ERROR "${name} was not found. On Debian: apt-get install ${debian_package}")
  endif()
  add_library(polybatch::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(polybatch::${name} PROPERTIES
    IMPORTED_LOCATION ${POLYBATCH_${name}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${POLYBATCH_${name}_INCLUDE})
endfunction()

polybatch_import(gmp gmp.h libgmp-dev)
polybatch_import(gmpxx gmpxx.h libgmp-dev)
polybatch_import(ntl NTL/GF2X.h libntl-dev)
polybatch_import(flint flint/nmod_poly.h libflint-dev)
