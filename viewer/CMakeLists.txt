find_package(PkgConfig REQUIRED)
pkg_check_modules(GRAPHICS REQUIRED IMPORTED_TARGET
                  glfw3>=3.3 glew>=2.1 egl cglm libpng freetype2 fontconfig harfbuzz fribidi)

file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded)
add_custom_command(
  OUTPUT ${embedded}/shaders.c ${embedded}/shaders.h
  COMMAND ${CMAKE_COMMAND} "-DSHADERS=${shaders}" -DOUTPUT=${embedded}/shaders.c
          -DHEADER=${embedded}/shaders.h -P ${CMAKE_CURRENT_SOURCE_DIR}/embed_shaders.cmake
  DEPENDS ${shaders} embed_shaders.cmake
  VERBATIM)

taut_add_layer(taut_view_gl FOLDERS gl SOURCES ${embedded}/shaders.c ${embedded}/shaders.h
               USES taut_options PkgConfig::GRAPHICS)
target_include_directories(taut_view_gl PUBLIC ${embedded})
target_compile_definitions(taut_view_gl PUBLIC GLEW_NO_GLU)
taut_add_layer(taut_view_model FOLDERS model USES taut_view_gl)
taut_add_layer(taut_view_render FOLDERS render USES taut_view_model)
taut_add_layer(taut_view_ui FOLDERS ui USES taut_view_model)
taut_add_layer(taut_view_app FOLDERS app USES taut_view_render taut_view_ui)
taut_add_layer(taut_view_window FOLDERS window USES taut_view_app)
taut_add_layer(taut_viewer FOLDERS commands USES taut_view_window)

add_executable(taut-view commands/main.c)
target_link_libraries(taut-view PRIVATE taut_viewer taut_shared)
