cmake_minimum_required(VERSION 3.21)

file(STRINGS include/makespan.h version_line REGEX "define MAKESPAN_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(makespan VERSION ${version} LANGUAGES C
        DESCRIPTION "How soon work can be finished, and with what plan")

option(MAKESPAN_COMMAND "Build the command" ${PROJECT_IS_TOP_LEVEL})
option(MAKESPAN_INSTALL "Add the install and package rules" ${PROJECT_IS_TOP_LEVEL})
option(MAKESPAN_TESTS "Build the tests" OFF)
option(MAKESPAN_FUZZ "Build the fuzz targets; needs clang" OFF)
option(MAKESPAN_WERROR "Treat warnings as errors" OFF)
set(MAKESPAN_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes
                    $<$<BOOL:${MAKESPAN_WERROR}>:-Werror>)
if(MAKESPAN_SANITIZE)
  add_compile_options(-fsanitize=${MAKESPAN_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${MAKESPAN_SANITIZE})
endif()
if(MAKESPAN_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  # With small buffers, short inputs reach their edges.
  add_compile_definitions(PIECE_BITS=9 LINE_BITS=9)
endif()

include(GNUInstallDirs)
include(packaging/import_library.cmake)

add_subdirectory(lib)
if(MAKESPAN_COMMAND)
  add_subdirectory(cli)
endif()
if(MAKESPAN_INSTALL)
  add_subdirectory(packaging)
endif()
if(MAKESPAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(MAKESPAN_FUZZ OR (MAKESPAN_TESTS AND MAKESPAN_SANITIZE MATCHES address))
  add_subdirectory(fuzz)
endif()
