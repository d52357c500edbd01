# Finds a system library and its header, as the imported target makespan::NAME.
# It is an error if they are missing, unless OPTIONAL follows. HEADER names one other than NAME.h.
function(makespan_import_library name package)
  if(TARGET makespan::${name})
    return()
  endif()
  cmake_parse_arguments(given OPTIONAL HEADER "" ${ARGN})
  find_path(MAKESPAN_${name}_INCLUDE NAMES ${given_HEADER} ${name}.h)
  find_library(MAKESPAN_${name}_LIBRARY ${name})
  if(NOT MAKESPAN_${name}_INCLUDE OR NOT MAKESPAN_${name}_LIBRARY)
    if(given_OPTIONAL)
      return()
    endif()
    message(FATAL_ERROR "makespan needs the ${name} library; on Debian, install ${package}")
  endif()
  add_library(makespan::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(makespan::${name} PROPERTIES
    IMPORTED_LOCATION "${MAKESPAN_${name}_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${MAKESPAN_${name}_INCLUDE}")
endfunction()
