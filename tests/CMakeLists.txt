find_package(GTest REQUIRED)

set(DOSIX_SHARED ${PROJECT_SOURCE_DIR}/../shared CACHE PATH "Reference material: CPU vectors and probes")

# dosix_test(NAME SOURCES file... [LIBRARIES target...]) makes one GoogleTest program, run as one CTest test.
function(dosix_test name)
    cmake_parse_arguments(TEST "" "" "SOURCES;LIBRARIES" ${ARGN})
    add_executable(${name}_test ${TEST_SOURCES})
    target_link_libraries(${name}_test PRIVATE ${TEST_LIBRARIES} GTest::gtest_main)
    target_include_directories(${name}_test PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_compile_definitions(${name}_test PRIVATE DOSIX_SHARED="${DOSIX_SHARED}")
    target_compile_options(${name}_test PRIVATE -O0)
    add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
endfunction()

# Each folder of tests brings its own list.
set(DOSIX_TEST_FOLDERS "*" CACHE STRING "The folders of tests to build")
list(TRANSFORM DOSIX_TEST_FOLDERS APPEND /CMakeLists.txt OUTPUT_VARIABLE patterns)
file(GLOB lists CONFIGURE_DEPENDS ${patterns})
foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
endforeach()
