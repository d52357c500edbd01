makespan_import_library(jansson libjansson-dev)
find_package(Threads REQUIRED)

# All but main(), so that tests, fuzz targets and the manual's generator can link it.
add_library(makespan_cli STATIC
  commands.c help.c judge.c model.c options.c progress.c run.c schema.c settings.c unicode.c
  verify.c
  read/contest.c read/folders.c read/header.c read/json.c read/lines.c read/listing.c read/load.c
  read/number.c read/pieces.c read/quantity.c read/reader.c read/record.c read/roles.c
  read/saved_plan.c read/scan.c read/source.c read/statements.c read/table.c read/tokens.c
  write/chart.c write/csv.c write/grid.c write/human.c write/json.c write/output.c write/report.c
  write/rows.c write/svg.c write/terminal.c write/text.c)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  target_sources(makespan_cli PRIVATE read/x86/scan_avx2.c)
  # Packing the scanner's scalar stores into vectors makes them slower.
  set_source_files_properties(read/x86/scan_avx2.c PROPERTIES COMPILE_OPTIONS -fno-tree-slp-vectorize)
endif()
target_include_directories(makespan_cli PUBLIC .)
target_compile_definitions(makespan_cli PUBLIC _GNU_SOURCE)
target_link_libraries(makespan_cli PUBLIC makespan::static makespan::gmp makespan::jansson Threads::Threads)

add_executable(makespan main.c)
target_link_libraries(makespan PRIVATE makespan_cli)
set_target_properties(makespan PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
