# taut_add_layer(TARGET FOLDERS folder... [EXCEPT regex] [SOURCES file...] [USES target...])
#
# Makes a static library of the folders, which are in the current source folder. Its include path has
# links to those folders and to the folders of the layers that it uses, and nothing else. So an
# include that goes against the order of the layers does not compile.
function(taut_add_layer target)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" EXCEPT "FOLDERS;SOURCES;USES")
  set(links ${PROJECT_BINARY_DIR}/layers/${target})
  file(REMOVE_RECURSE ${links})
  file(MAKE_DIRECTORY ${links})
  foreach(folder IN LISTS layer_FOLDERS)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${links}/${folder} SYMBOLIC)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
    list(FILTER sources EXCLUDE REGEX "/main\\.c$")
    if(layer_EXCEPT)
      list(FILTER sources EXCLUDE REGEX ${layer_EXCEPT})
    endif()
    list(APPEND layer_SOURCES ${sources})
  endforeach()
  add_library(${target} STATIC ${layer_SOURCES})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${links}>)
  target_link_libraries(${target} PUBLIC ${layer_USES})
endfunction()
