makespan_import_library(yajl libyajl-dev HEADER yajl/yajl_parse.h)
makespan_import_library(expat libexpat1-dev)
find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)

# All but main(), so that tests, fuzz targets and the manual's generator can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
add_library(makespan_cli STATIC ${sources})
# Packing neighbouring scalars, such as a text's two pointers, into vectors stalls store forwarding.
target_compile_options(makespan_cli PRIVATE -fno-tree-slp-vectorize)
target_include_directories(makespan_cli PUBLIC .)
target_compile_definitions(makespan_cli PUBLIC _GNU_SOURCE)
target_link_libraries(makespan_cli PUBLIC makespan::static makespan::gmp makespan::yajl makespan::expat
                      Iconv::Iconv Threads::Threads m)

add_executable(makespan main.c)
target_link_libraries(makespan PRIVATE makespan_cli)
set_target_properties(makespan PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
