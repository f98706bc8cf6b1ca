# SPDX-License-Identifier: MIT
# A user's project, which knows ledstrip only as installed.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C CXX)

find_package(ledstrip 1.0 REQUIRED)

add_executable(paint paint.cpp)
target_link_libraries(paint PRIVATE ledstrip::ledstrip)

add_executable(ported ported.c)
target_link_libraries(ported PRIVATE ledstrip::tclled ledstrip::ledscape)
