# The other tests make and check their files with GDAL, so a build without it has this one alone.
add_test(NAME test_no_gdal
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/test_no_gdal.sh ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
