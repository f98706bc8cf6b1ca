# SPDX-License-Identifier: MIT
# The driver's kmod/pure/ compiled as it is, under the sanitizers, and the means to drive it.

set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)

file(GLOB pure CONFIGURE_DEPENDS ${LEDSTRIP_SOURCE_DIR}/kmod/pure/*.c)
add_library(ledstrip_pure STATIC ${pure})
target_include_directories(ledstrip_pure SYSTEM PUBLIC ../shim ${LEDSTRIP_SOURCE_DIR}/kmod)
target_include_directories(ledstrip_pure PUBLIC ${LEDSTRIP_SOURCE_DIR}/kmod/uapi)
# One file at a time and in the kernel's dialect, as kbuild does.
set_target_properties(ledstrip_pure PROPERTIES UNITY_BUILD OFF)
target_compile_options(ledstrip_pure PRIVATE -g ${sanitizers}
    -std=gnu11 -funsigned-char -fno-strict-aliasing -Wno-sign-compare -Wno-missing-field-initializers)
# Where the kernel randomises addresses widely, ASan's fixed regions collide with a movable program.
target_link_options(ledstrip_pure INTERFACE ${sanitizers} -no-pie)

add_library(ledstrip_host_support STATIC controller.cpp reference.cpp renderer.cpp)
target_include_directories(ledstrip_host_support PUBLIC ..)
target_link_libraries(ledstrip_host_support PUBLIC ledstrip_pure ledstrip_models)
