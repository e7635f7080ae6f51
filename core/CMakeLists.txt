# The layers of docs/architecture.md, from the bottom.
find_package(OpenMP COMPONENTS C)

add_library(taut_headers INTERFACE)
target_include_directories(taut_headers INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(taut_headers INTERFACE m)

function(taut_add_library_layer target)
  taut_add_layer(${target} ${ARGN})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  if(OpenMP_C_FOUND)
    target_link_libraries(${target} PRIVATE OpenMP::OpenMP_C)
  else()
    target_compile_options(${target} PRIVATE -Wno-unknown-pragmas -Wno-unused-parameter)
  endif()
endfunction()

taut_add_library_layer(taut_model FOLDERS base geometry map topology terrain USES taut_headers)
target_compile_definitions(taut_model PRIVATE TAUT_VERSION="${PROJECT_VERSION}")
taut_add_library_layer(taut_algorithms FOLDERS lod frame simplify contour check USES taut_model)
if(NOT TAUT_STORAGE)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(SHAPELIB REQUIRED IMPORTED_TARGET shapelib)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3>=3.30)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd>=1.4)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
set(left_out "/io/(gdal|geopackage)/[^/]*$")
if(TAUT_GDAL)
  pkg_check_modules(GDAL REQUIRED IMPORTED_TARGET gdal>=3.0)
  set(left_out "/io/no_gdal/[^/]*$")
endif()
taut_add_library_layer(taut_storage FOLDERS scratch sqlite tiles io EXCEPT ${left_out}
                       USES taut_algorithms PkgConfig::SQLITE Threads::Threads)
target_link_libraries(taut_storage PRIVATE PkgConfig::SHAPELIB PkgConfig::ZSTD ZLIB::ZLIB)
if(TAUT_GDAL)
  target_link_libraries(taut_storage PRIVATE PkgConfig::GDAL)
  target_compile_definitions(taut_storage PRIVATE TAUT_GDAL)
endif()
taut_add_library_layer(taut_jobs FOLDERS jobs USES taut_storage)

# The whole library behind its public headers: static, for a project that builds it with its own
# code, and shared. Structs may grow between minor versions, so each has its own soname.
add_library(taut INTERFACE)
add_library(taut::taut ALIAS taut)
target_link_libraries(taut INTERFACE taut_headers $<LINK_ONLY:taut_jobs>)

add_library(taut_shared SHARED $<TARGET_OBJECTS:taut_model> $<TARGET_OBJECTS:taut_algorithms>
                               $<TARGET_OBJECTS:taut_storage> $<TARGET_OBJECTS:taut_jobs>)
target_link_libraries(taut_shared PRIVATE taut)
target_link_options(taut_shared PRIVATE LINKER:-Bsymbolic-functions
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(taut_shared PROPERTIES
  OUTPUT_NAME taut EXPORT_NAME taut LINKER_LANGUAGE C LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# The programs see the public headers alone. Each names the library that it links to.
taut_add_layer(taut_options FOLDERS options USES taut_headers Threads::Threads)
taut_add_layer(taut_cli FOLDERS cli USES taut_options)
add_executable(taut_program cli/main.c)
set_target_properties(taut_program PROPERTIES OUTPUT_NAME taut)
target_link_libraries(taut_program PRIVATE taut_cli taut_shared)

if(TAUT_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  target_include_directories(taut_cli SYSTEM PRIVATE ${MPI_C_INCLUDE_DIRS})
  target_compile_definitions(taut_cli PRIVATE TAUT_MPI)
  target_link_libraries(taut_program PRIVATE MPI::MPI_C)
endif()
