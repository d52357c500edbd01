# makespan::makespan is the shared library. makespan::static is there too if GMP's files are.
include(${CMAKE_CURRENT_LIST_DIR}/import_library.cmake)
makespan_import_library(gmp libgmp-dev OPTIONAL)
include(${CMAKE_CURRENT_LIST_DIR}/makespanTargets.cmake)
