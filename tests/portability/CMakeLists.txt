# SPDX-License-Identifier: MIT

if(CMAKE_CROSSCOMPILING)
    # Apart from the guest's main program, since each of these needs a guest of its own kind.
    add_executable(ledstrip-portability-tests portability_test.cpp)
    target_link_libraries(ledstrip-portability-tests PRIVATE
        ledstrip_guest_support GTest::gtest_main)
    target_include_directories(ledstrip-portability-tests PRIVATE ${LEDSTRIP_SOURCE_DIR}/kmod/uapi)
    target_compile_options(ledstrip-portability-tests PRIVATE -Og)
else()
    add_executable(decode-spi-trace decode_spi_trace.cpp)
    target_link_libraries(decode-spi-trace PRIVATE ledstrip_models)
endif()
