# SPDX-License-Identifier: MIT
find_path(UDEV_INCLUDE_DIR libudev.h REQUIRED)
find_library(UDEV_LIBRARY udev REQUIRED)

ledstrip_add_library(ledstrip "Addressable LED strips for C++20"
    attributes.cpp device.cpp discovery.cpp error.cpp format.cpp group.cpp info.cpp monitor.cpp
    node.cpp settings.cpp statistics.cpp strip.cpp)
target_compile_features(ledstrip PUBLIC cxx_std_20)
target_include_directories(ledstrip
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    PRIVATE ${UDEV_INCLUDE_DIR})
target_link_libraries(ledstrip PRIVATE ${UDEV_LIBRARY})
target_link_options(ledstrip PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(ledstrip PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

install(DIRECTORY ../include/ledstrip TYPE INCLUDE)
