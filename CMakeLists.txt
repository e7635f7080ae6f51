cmake_minimum_required(VERSION 3.21)
project(taut VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Shows and simplifies big vector maps, and never breaks them")

include(CMakeDependentOption)
option(TAUT_STORAGE "Build more than the model and the algorithms, which need only a C compiler" ON)
cmake_dependent_option(TAUT_VIEWER "Build taut-view, which needs OpenGL" ${PROJECT_IS_TOP_LEVEL}
                       TAUT_STORAGE OFF)
option(TAUT_GDAL "Use GDAL, for rasters, further vector formats and reprojecting" ON)
option(TAUT_MPI "Let taut contour run on several machines, which needs MPI" OFF)
option(TAUT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(TAUT_INSTALL "Build the manual and the install rules" ${PROJECT_IS_TOP_LEVEL}
                       TAUT_STORAGE OFF)
option(TAUT_WERROR "Make warnings errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# The exact predicates need every multiplication and addition rounded by itself.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
                    $<$<BOOL:${TAUT_WERROR}>:-Werror>)
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)

include(GNUInstallDirs)
include(core/layers.cmake)

add_subdirectory(core)
if(TAUT_STORAGE)
  add_subdirectory(assets)
endif()
if(TAUT_VIEWER)
  add_subdirectory(viewer)
endif()
if(TAUT_INSTALL)
  add_subdirectory(core/install)
endif()
if(TAUT_TESTS)
  enable_testing()
  if(TAUT_GDAL OR NOT TAUT_STORAGE)
    add_subdirectory(tests)
  else()
    add_subdirectory(tests/no_gdal)
  endif()
endif()
if(TAUT_TESTS AND TAUT_INSTALL AND TAUT_GDAL)
  add_subdirectory(tests/install)
endif()
