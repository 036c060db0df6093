dosix_layer(library USES app)
target_include_directories(dosix_library PUBLIC ${PROJECT_SOURCE_DIR}/include)

if(DOSIX_IS_INSTRUMENTED)
    return()
endif()

# libdosix.so has the same objects as the command, and shows only what the public header declares.
add_library(dosix_shared SHARED $<TARGET_OBJECTS:dosix_library>)
target_link_libraries(dosix_shared PRIVATE dosix_app)
target_link_options(dosix_shared PRIVATE
    LINKER:--gc-sections,--as-needed,--no-undefined,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(dosix_shared INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(dosix_shared INTERFACE cxx_std_20)
set_target_properties(dosix_shared PROPERTIES OUTPUT_NAME dosix EXPORT_NAME dosix VERSION ${PROJECT_VERSION}
    SOVERSION 0 LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
add_library(dosix::dosix ALIAS dosix_shared)

install(TARGETS dosix_shared EXPORT dosix)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/dosix TYPE INCLUDE)
