# What is installed beside the command, and the Debian package of it all.

foreach(file dosix.1 dosix.bash dosix.zsh dosix.fish)
    set(template ${CMAKE_CURRENT_SOURCE_DIR}/${file}.in)
    add_custom_command(OUTPUT ${file} DEPENDS dosix from-help ${template} VERBATIM
        COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/from-help $<TARGET_FILE:dosix> ${template} > ${file})
endforeach()
foreach(file changelog dosix.1)
    add_custom_command(OUTPUT ${file}.gz DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/${file} COMMAND gzip -9nkf ${file})
endforeach()
add_custom_target(manuals ALL DEPENDS changelog.gz dosix.1.gz dosix.bash dosix.zsh dosix.fish)

set(CPACK_PACKAGE_CONTACT "The dosix authors <dosix@example.org>" CACHE STRING "The package's Maintainer field")
string(TIMESTAMP today "%a, %d %b %Y %H:%M:%S +0000" UTC)
configure_file(changelog.in changelog @ONLY)
file(READ ../LICENSE licence)
configure_file(copyright.in copyright @ONLY)
configure_file(install_by_prefix.cmake.in install_by_prefix.cmake @ONLY)

set(made ${CMAKE_CURRENT_BINARY_DIR})
install(FILES ${made}/dosix.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/dosix.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME dosix)
install(FILES ${made}/dosix.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
install(SCRIPT ${made}/install_by_prefix.cmake)
install(FILES ${made}/changelog.gz ${made}/copyright ../LICENSE ../README.md TYPE DOC)
install(DIRECTORY ../docs ../demo ../examples TYPE DOC USE_SOURCE_PERMISSIONS
    DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE
    REGEX "/(build|[^/]*\\.(d|obj|exe|com))$" EXCLUDE)

if(TARGET dosix_shared)
    include(CMakePackageConfigHelpers)
    write_basic_package_version_file(dosix-config-version.cmake COMPATIBILITY AnyNewerVersion)
    install(EXPORT dosix NAMESPACE dosix:: FILE dosix-config.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/dosix)
    install(FILES ${made}/dosix-config-version.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/dosix)
    file(RELATIVE_PATH headers_from_libraries ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    configure_file(dosix.pc.in dosix.pc @ONLY)
    install(FILES ${made}/dosix.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "runs DOS programs as Unix commands")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"dosix runs MS-DOS and CP/M-86 programs on its own 386, BIOS and kernel. The
working directory is drive C, pipes work, and the exit status is the
program's own. It needs no window, disk image or configuration file.

The package also has dosix as a C++ library, with its header.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY >=)
if(DOSIX_CAN_PACK_RELOCATIONS)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= 2.36)") # No symbol shows that the loader must know them.
endif()
# dpkg-shlibdeps cannot see what dlopen loads: the window, and the disassembler for reports of faults.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libsdl2-2.0-0, libzydis4.0")
include(CPack)
