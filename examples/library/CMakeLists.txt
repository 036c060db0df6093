cmake_minimum_required(VERSION 3.20)
project(filter_each LANGUAGES CXX)

find_package(dosix 0.1 REQUIRED)

add_executable(filter_each filter_each.cpp)
target_link_libraries(filter_each PRIVATE dosix::dosix)
