makespan_import_library(cmocka libcmocka-dev)

function(add_c_test name source)
  add_executable(test_${name} ${source})
  target_link_libraries(test_${name} PRIVATE makespan::static makespan::gmp makespan::cmocka ${ARGN})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

foreach(name transfer fleet batch)
  add_c_test(${name} library/test_${name}.c)
endforeach()
