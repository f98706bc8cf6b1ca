# SPDX-License-Identifier: MIT

if(CMAKE_CROSSCOMPILING)
    add_executable(ledstrip-waveform waveform.cpp)
    target_link_libraries(ledstrip-waveform PRIVATE ledstrip::ledstrip ledstrip_sim)
endif()
