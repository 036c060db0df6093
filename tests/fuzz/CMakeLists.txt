if(DOSIX_SANITIZE)
    return()
endif()

# The ordinary tests compile the targets, so that they keep up with the code. Only DOSIX_FUZZ links them.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(fuzz_targets OBJECT ${sources})
target_link_libraries(fuzz_targets PUBLIC dosix_app)
target_include_directories(fuzz_targets PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(fuzz_targets PRIVATE DOSIX_FUZZ_KIT="${CMAKE_CURRENT_BINARY_DIR}/made/kit")

if(NOT DOSIX_FUZZ)
    target_compile_options(fuzz_targets PRIVATE -O0)
    return()
endif()

file(GLOB recipes CONFIGURE_DEPENDS seeds/*)
add_custom_command(OUTPUT made/kit/caller DEPENDS ${recipes} ${PROJECT_SOURCE_DIR}/docs/services.md
    COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/seeds/make-seeds made)

add_executable(fuzz ../cpu/random_program.cpp ../cpu/random_system.cpp made/kit/caller)
target_link_libraries(fuzz PRIVATE fuzz_targets)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)

# The targets' own branches are not worth exploring.
target_compile_options(fuzz_targets PRIVATE -fno-sanitize=fuzzer-no-link)
target_compile_options(fuzz PRIVATE -fno-sanitize=fuzzer-no-link)
