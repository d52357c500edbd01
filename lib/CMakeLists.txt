makespan_import_library(gmp libgmp-dev)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(makespan_objects OBJECT ${sources})
target_include_directories(makespan_objects PRIVATE . ../include)
target_compile_definitions(makespan_objects PRIVATE _DEFAULT_SOURCE)
target_link_libraries(makespan_objects PRIVATE makespan::gmp)
set_target_properties(makespan_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)

add_library(makespan_shared SHARED $<TARGET_OBJECTS:makespan_objects>)
add_library(makespan_static STATIC $<TARGET_OBJECTS:makespan_objects>)
add_library(makespan::makespan ALIAS makespan_shared)
add_library(makespan::static ALIAS makespan_static)
set_target_properties(makespan_shared PROPERTIES
  EXPORT_NAME makespan VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(makespan_static PROPERTIES EXPORT_NAME static)
foreach(library makespan_shared makespan_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME makespan
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(${library} PRIVATE makespan::gmp)
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
