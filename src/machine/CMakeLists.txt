find_path(DOSIX_CONSOLE_FONTS Uni2-VGA16.psf.gz PATHS /usr/share/consolefonts REQUIRED
    DOC "The folder with the fonts of Debian's console-setup-linux")
set(fonts Uni2 FullGreek FullCyrSlav Uni1 Lat15 Lat2 Lat7 Hebrew Arabic)
list(TRANSFORM fonts REPLACE ".+" "${DOSIX_CONSOLE_FONTS}/\\0-VGA8.psf.gz;${DOSIX_CONSOLE_FONTS}/\\0-VGA14.psf.gz;${DOSIX_CONSOLE_FONTS}/\\0-VGA16.psf.gz")

dosix_generator(make_glyphs video/make_glyphs.cpp)
add_custom_command(OUTPUT glyphs.inc DEPENDS make_glyphs ${fonts}
    COMMAND gzip -dc ${fonts} > fonts.psf
    COMMAND make_glyphs fonts.psf glyphs.inc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/make_glyphs.cpp$")
dosix_layer(machine USES cpu SOURCES ${sources} glyphs.inc)
target_link_libraries(dosix_machine PRIVATE ${CMAKE_DL_LIBS})
set_source_files_properties(video/font.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
