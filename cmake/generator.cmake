# dosix_generator(NAME SOURCE)
#
# Makes a program that the build runs, to write a table. Even in a cross build, it is for the machine that builds.
function(dosix_generator name source)
    if(NOT CMAKE_CROSSCOMPILING)
        add_executable(${name} ${source})
        target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
        return()
    endif()
    find_program(DOSIX_BUILD_COMPILER NAMES c++ g++ clang++ REQUIRED)
    set(program ${CMAKE_CURRENT_BINARY_DIR}/native_${name})
    add_custom_command(OUTPUT ${program} DEPENDS ${source} DEPFILE ${program}.d
        COMMAND ${DOSIX_BUILD_COMPILER} -std=c++20 -O1 -I${PROJECT_SOURCE_DIR}/src -MD -MF ${program}.d
            -o ${program} ${CMAKE_CURRENT_SOURCE_DIR}/${source})
    add_custom_target(build_${name} DEPENDS ${program})
    add_executable(${name} IMPORTED)
    set_target_properties(${name} PROPERTIES IMPORTED_LOCATION ${program})
    add_dependencies(${name} build_${name})
endfunction()
