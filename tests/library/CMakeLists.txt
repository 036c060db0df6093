# These use only the public header, and the shared library where there is one.
set(library $<IF:$<TARGET_EXISTS:dosix_shared>,dosix_shared,dosix_library>)
dosix_test(library SOURCES manners_test.cpp running_test.cpp threads_test.cpp LIBRARIES ${library} test_support)
