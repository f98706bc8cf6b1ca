# SPDX-License-Identifier: MIT

add_executable(ledstrip-bench baseline.cpp main.cpp many.cpp meter.cpp report.cpp single.cpp)
target_link_libraries(ledstrip-bench PRIVATE ledstrip::ledstrip ledstrip_sim)
