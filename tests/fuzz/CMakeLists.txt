# SPDX-License-Identifier: MIT
# libFuzzer over kmod/pure/. A project of its own, because it needs clang.

cmake_minimum_required(VERSION 3.25)
project(ledstrip_fuzz LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ON)
add_compile_options(-O2 -Wall -Wextra)

cmake_path(SET LEDSTRIP_SOURCE_DIR NORMALIZE ${CMAKE_SOURCE_DIR}/../..)
add_subdirectory(${LEDSTRIP_SOURCE_DIR}/userspace/models models)
add_subdirectory(${LEDSTRIP_SOURCE_DIR}/tests/host/support support)

# Only the driver's code steers the search.
target_compile_options(ledstrip_pure PRIVATE -fsanitize=fuzzer-no-link)

foreach(name parse render timing)
    add_executable(fuzz-${name} ${name}_fuzzer.cpp)
    target_link_libraries(fuzz-${name} PRIVATE ledstrip_host_support)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
endforeach()
