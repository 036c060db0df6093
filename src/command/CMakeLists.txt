add_executable(dosix main.cpp)
target_link_libraries(dosix PRIVATE dosix_library)
set_target_properties(dosix PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS dosix)

# Loading a shared library, even C++'s own, takes longer than running a small program.
if(NOT DOSIX_IS_INSTRUMENTED)
    target_link_options(dosix PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections,--as-needed)
    include(CheckLinkerFlag)
    check_linker_flag(CXX LINKER:--fatal-warnings,-z,pack-relative-relocs DOSIX_CAN_PACK_RELOCATIONS)
    if(DOSIX_CAN_PACK_RELOCATIONS)
        target_link_options(dosix PRIVATE LINKER:-z,pack-relative-relocs)
    endif()
endif()
