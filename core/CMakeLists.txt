pkg_check_modules(GDAL REQUIRED IMPORTED_TARGET gdal>=3.0)
pkg_check_modules(SHAPELIB REQUIRED IMPORTED_TARGET shapelib)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3>=3.30)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd>=1.4)
find_package(Threads REQUIRED)
find_package(OpenMP COMPONENTS C)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
     base/*.c geometry/*.c map/*.c topology/*.c io/*.c lod/*.c frame/*.c simplify/*.c
     terrain/*.c contour/*.c tiles/*.c check/*.c scratch/*.c jobs/*.c)
add_library(taut STATIC ${library_sources})
add_library(taut::taut ALIAS taut)
set_target_properties(taut PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(taut PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                PRIVATE .)
target_compile_definitions(taut PRIVATE TAUT_VERSION="${PROJECT_VERSION}")
target_compile_options(taut PRIVATE -fno-semantic-interposition)
target_link_libraries(taut PRIVATE PkgConfig::SHAPELIB PkgConfig::GDAL PkgConfig::SQLITE
                                   PkgConfig::ZSTD Threads::Threads ZLIB::ZLIB m)
if(OpenMP_C_FOUND)
  target_link_libraries(taut PRIVATE OpenMP::OpenMP_C)
else()
  target_compile_options(taut PRIVATE -Wno-unknown-pragmas -Wno-unused-parameter)
endif()

# What the two programs share: options, messages and reports.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
add_library(taut_cli STATIC ${cli_sources})
target_include_directories(taut_cli PUBLIC .)
target_link_libraries(taut_cli PUBLIC taut m)

add_executable(taut_program cli/main.c)
set_target_properties(taut_program PROPERTIES OUTPUT_NAME taut)
target_link_libraries(taut_program PRIVATE taut_cli)

if(TAUT_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  target_include_directories(taut_cli SYSTEM PRIVATE ${MPI_C_INCLUDE_DIRS})
  target_compile_definitions(taut_cli PRIVATE TAUT_MPI)
  target_link_libraries(taut_program PRIVATE MPI::MPI_C)
endif()
