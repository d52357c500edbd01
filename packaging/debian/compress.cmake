# CPack runs this on the staged files. Debian wants a changelog, and wants it and the manual compressed.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
file(COPY_FILE ${CPACK_MAKESPAN_CHANGELOG} ${share}/doc/makespan/changelog)
file(GLOB manuals ${share}/man/man1/*.1)
execute_process(COMMAND gzip -9n ${share}/doc/makespan/changelog ${manuals} COMMAND_ERROR_IS_FATAL ANY)
