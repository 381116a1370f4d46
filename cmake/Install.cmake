# What `cmake --install` puts in place, the files for find_package(polybatch), and the .deb of `cpack`.
if(NOT PROJECT_IS_TOP_LEVEL)
  # A project that fetches polybatch gets the library, and builds the program only if it asks for it.
  if(TARGET polybatch_cli)
    set_property(DIRECTORY ${PROJECT_SOURCE_DIR}/cli PROPERTY EXCLUDE_FROM_ALL ON)
  endif()
  return()
endif()

if(SKBUILD)
  # A wheel holds the Python package and the program, and nothing else.
  install(TARGETS polybatch_cli DESTINATION ${SKBUILD_SCRIPTS_DIR})
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS polybatch_cli)
if(TARGET polybatch_mpi)
  install(TARGETS polybatch_mpi)
endif()
if(TARGET polybatch_man)
  install(FILES ${PROJECT_BINARY_DIR}/polybatch.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs examples TYPE DOC)

install(TARGETS polybatch EXPORT polybatchTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/polybatch TYPE INCLUDE)

get_target_property(linked polybatch LINK_LIBRARIES)
set(polybatch_with_cuda OFF)
if(linked MATCHES "CUDA::")
  set(polybatch_with_cuda ON)
endif()
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/polybatch)
configure_file(cmake/polybatchConfig.cmake.in polybatchConfig.cmake @ONLY)
write_basic_package_version_file(polybatchConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT polybatchTargets NAMESPACE polybatch:: DESTINATION ${package_dir})
install(FILES cmake/Dependencies.cmake ${PROJECT_BINARY_DIR}/polybatchConfig.cmake
              ${PROJECT_BINARY_DIR}/polybatchConfigVersion.cmake DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "the polybatch developers")
set(CPACK_PACKAGE_DESCRIPTION "Batch gcd, irreducibility, primitivity and the search for primitive polynomials,
as a command line and a C++ library.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only a user of the library needs these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libflint-dev, libfmt-dev, libgmp-dev, libntl-dev")
include(CPack)
