find_package(CLI11 REQUIRED)

dosix_layer(app USES bdos bios dos drivers frontend shell SOURCES
    arguments.cpp
    boot.cpp
    command_line.cpp
    computer.cpp
    confinement.cpp
    depfile.cpp
    disks.cpp
    drives.cpp
    environment.cpp
    job.cpp
    option_values.cpp
    program_search.cpp
    run.cpp
    service_list.cpp
    statistics.cpp
    swaps.cpp)
target_link_libraries(dosix_app PRIVATE CLI11::CLI11)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS DOSIX_VERSION="${PROJECT_VERSION}")

if(DOSIX_SANITIZE)
    set_source_files_properties(confinement.cpp PROPERTIES COMPILE_DEFINITIONS DOSIX_SANITIZE)
endif()
