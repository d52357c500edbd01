# The Debian package, which `make package` builds. The project has no mailbox, so whoever publishes
# a package should name their own in MAKESPAN_MAINTAINER.
set(MAKESPAN_MAINTAINER "The makespan authors <makespan@makespan.invalid>"
  CACHE STRING "The maintainer of the Debian package")

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
set(CPACK_MAKESPAN_CHANGELOG ${CMAKE_CURRENT_BINARY_DIR}/changelog)
configure_file(debian/changelog.in ${CPACK_MAKESPAN_CHANGELOG} @ONLY)

set(CPACK_PACKAGE_CONTACT ${MAKESPAN_MAINTAINER})
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/compress.cmake)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "A command and a C library that order file transfers, choose machines, group\nitems into batches and split tests over machines.")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/triggers)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS libgmp-dev)
include(CPack)
