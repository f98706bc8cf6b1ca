# SPDX-License-Identifier: MIT
foreach(name fill rainbow group hotplug)
    add_executable(ledstrip-example-${name} ${name}.cpp)
    target_link_libraries(ledstrip-example-${name} PRIVATE ledstrip::ledstrip)
endforeach()

add_executable(ledstrip-example-dot dot.c)
target_include_directories(ledstrip-example-dot PRIVATE ${LEDSTRIP_UAPI_DIR})
