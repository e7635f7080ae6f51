find_package(PkgConfig REQUIRED)
pkg_check_modules(TESTING REQUIRED IMPORTED_TARGET cmocka geos)
option(TAUT_LIBFUZZER "Link the fuzz targets to libFuzzer too, which needs clang" OFF)
add_compile_options(-Wno-conversion)

# The tests of the algorithms link to nothing above that layer.
add_library(test_maps STATIC support/maps.c support/shapes.c support/referee.c support/compliance.c
                             support/jobs.c)
target_include_directories(test_maps PUBLIC .)
target_link_libraries(test_maps PUBLIC taut_algorithms PkgConfig::TESTING)

# More threads than most machines have cores, so that the parallel paths always run.
# The leak checker can misread the size of a driver's thread-local data and crash, unless it is kept
# from guessing that.
function(set_test_environment name)
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77 ENVIRONMENT
    "OMP_NUM_THREADS=3;OMP_WAIT_POLICY=passive;ASAN_OPTIONS=intercept_tls_get_addr=0;LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.supp:print_suppressions=0")
endfunction()

# Registers every test_*.c and test_*.sh in the folder.
function(add_tests folder library)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/test_*)
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME_WE)
    if(file MATCHES "\\.c$")
      add_executable(${name} ${file})
      target_link_libraries(${name} PRIVATE ${library})
      add_test(NAME ${name} COMMAND ${name})
    else()
      add_test(NAME ${name} COMMAND bash ${file} ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
    endif()
    if(name MATCHES "^test_memory")
      target_link_options(${name} PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup)
    endif()
    set_test_environment(${name})
  endforeach()
endfunction()

add_tests(algorithms test_maps)
if(NOT TAUT_STORAGE)
  return()
endif()

pkg_check_modules(FORMATS REQUIRED IMPORTED_TARGET shapelib sqlite3 gdal zlib)
add_library(test_support STATIC support/allocations.c support/zips.c)
target_link_libraries(test_support PUBLIC test_maps taut_options taut_jobs PkgConfig::FORMATS)
add_tests(core test_support)
add_tests(bench test_support)

# Each fuzz target gets a short run that is the same every time.
add_library(fuzz_support STATIC fuzz/checks.c fuzz/driver.c)
target_link_libraries(fuzz_support PUBLIC test_support)
file(GLOB fuzz_targets CONFIGURE_DEPENDS fuzz/fuzz_*.c)
foreach(file IN LISTS fuzz_targets)
  get_filename_component(name ${file} NAME_WE)
  add_executable(${name} ${file})
  target_link_libraries(${name} PRIVATE fuzz_support)
  add_test(NAME ${name} COMMAND ${name} 3000)
  set_test_environment(${name})
  if(TAUT_LIBFUZZER)
    add_executable(lib${name} ${file} fuzz/checks.c)
    target_link_libraries(lib${name} PRIVATE test_support -fsanitize=fuzzer)
  endif()
endforeach()

if(TAUT_VIEWER)
  add_library(test_screen STATIC support/screen.c)
  target_compile_definitions(test_screen PUBLIC SAMPLES="${PROJECT_BINARY_DIR}/share/taut"
                                                DOCS="${PROJECT_SOURCE_DIR}/docs")
  target_link_libraries(test_screen PUBLIC taut_viewer test_support)
  target_sources(test_screen INTERFACE support/keep_drivers.c)
  target_sources(taut-view PRIVATE support/keep_drivers.c)
  add_tests(viewer test_screen)
  # Frames must not depend on one rasteriser's ways, so Mesa's other one draws them too.
  foreach(name test_stencil test_compliance test_drawing)
    add_test(NAME ${name}_softpipe COMMAND ${name})
    set_test_environment(${name}_softpipe)
    set_property(TEST ${name}_softpipe APPEND PROPERTY ENVIRONMENT
                 LIBGL_ALWAYS_SOFTWARE=1 GALLIUM_DRIVER=softpipe)
  endforeach()
  add_executable(bench_compliance bench/bench_compliance.c)
  target_link_libraries(bench_compliance PRIVATE test_screen)
endif()

add_executable(bench_shapes bench/bench_shapes.c)
target_link_libraries(bench_shapes PRIVATE test_support)

add_executable(bench_lines bench/bench_lines.c)
target_link_libraries(bench_lines PRIVATE test_support)

# These see the public headers only.
add_executable(bench_mirror bench/bench_mirror.c)
target_link_libraries(bench_mirror PRIVATE taut::taut m)
add_executable(bench_chains bench/bench_chains.c)
target_link_libraries(bench_chains PRIVATE taut::taut)
add_executable(example example.c)
target_link_libraries(example PRIVATE taut::taut)

# Only `./dev bench` needs netCDF, to make its maps.
pkg_check_modules(NETCDF IMPORTED_TARGET netcdf)
if(NETCDF_FOUND)
  foreach(name bench_coast bench_states)
    add_executable(${name} bench/${name}.c bench/gmt.c)
    target_link_libraries(${name} PRIVATE taut::taut PkgConfig::NETCDF)
  endforeach()
endif()
