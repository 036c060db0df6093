find_package(fmt REQUIRED GLOBAL)
find_package(tl-expected REQUIRED)

dosix_generator(make_code_pages make_code_pages.cpp)
add_custom_command(OUTPUT code_pages.inc DEPENDS make_code_pages
    COMMAND make_code_pages code_pages.inc
        437 737 775 850 851 852 855 856 857 858 860 861 862 863 864 865 866 869 874 932 936 949 950 1125)

dosix_layer(base SOURCES code_page.cpp code_pages.inc format.cpp utf8.cpp)
target_link_libraries(dosix_base PUBLIC tl::expected)
target_include_directories(dosix_base SYSTEM PUBLIC $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
target_include_directories(dosix_base PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
