include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/makespan)

install(TARGETS makespan_shared makespan_static EXPORT makespan)
install(FILES ../include/makespan.h TYPE INCLUDE)
install(EXPORT makespan NAMESPACE makespan:: FILE makespanTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(makespanConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES makespanConfig.cmake import_library.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/makespanConfigVersion.cmake DESTINATION ${package_folder})

# The paths are relative to the file, so that --prefix and a moved tree both work.
set(pc_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pc_includedir ${pc_folder} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(name makespan makespan-static)
  configure_file(${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
install(FILES ../LICENSE TYPE DOC RENAME copyright)

if(MAKESPAN_COMMAND)
  install(TARGETS makespan)
endif()

# The generator must run here, so a cross build without an emulator goes without these.
if(MAKESPAN_COMMAND AND (NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR))
  add_executable(describe describe.c)
  target_link_libraries(describe PRIVATE makespan_cli)
  function(add_description kind file folder)
    add_custom_command(OUTPUT ${file} COMMAND describe ${kind} > ${file} DEPENDS describe COMMENT "")
    add_custom_target(describe_${kind} ALL DEPENDS ${file})
    string(REPLACE .bash "" installed ${file})
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${file} DESTINATION ${folder} RENAME ${installed})
  endfunction()
  add_description(man makespan.1 ${CMAKE_INSTALL_MANDIR}/man1)
  add_description(bash makespan.bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  # Under /usr, Debian's zsh reads only vendor-completions. Under /usr/local it reads the usual folder.
  if(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /etc/debian_version)
    add_description(zsh _makespan ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
  else()
    add_description(zsh _makespan ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
  endif()
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(debian/package.cmake)
endif()
