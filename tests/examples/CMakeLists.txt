add_test(NAME examples COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run $<TARGET_FILE:dosix>)

# tests/package/run builds this as its own project, against the installed library. Here it is for the linter.
add_library(library_example OBJECT ${PROJECT_SOURCE_DIR}/examples/library/filter_each.cpp)
target_include_directories(library_example PRIVATE ${PROJECT_SOURCE_DIR}/include)
