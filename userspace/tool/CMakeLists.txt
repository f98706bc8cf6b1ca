# SPDX-License-Identifier: MIT
find_path(CLI11_INCLUDE_DIR CLI/CLI.hpp REQUIRED)

# The parts that need no device, so that the host can test them.
add_library(ledstrip_tool_parts STATIC
    color.cpp core_clock.cpp files.cpp matrix.cpp range.cpp rate.cpp record.cpp text.cpp)
target_include_directories(ledstrip_tool_parts INTERFACE ..)
target_link_libraries(ledstrip_tool_parts PUBLIC ledstrip::ledstrip)

add_executable(ledstrip_tool
    access.cpp attach.cpp describe.cpp doctor.cpp fill.cpp info.cpp kernel_log.cpp list.cpp
    lookup.cpp main.cpp play.cpp set.cpp spi.cpp test.cpp view.cpp)
set_target_properties(ledstrip_tool PROPERTIES OUTPUT_NAME ledstrip)
target_compile_definitions(ledstrip_tool PRIVATE
    LEDSTRIP_VERSION="${PROJECT_VERSION}" _FILE_OFFSET_BITS=64)
target_include_directories(ledstrip_tool SYSTEM PRIVATE ${CLI11_INCLUDE_DIR})
target_link_libraries(ledstrip_tool PRIVATE ledstrip_tool_parts ledstrip_models ledstrip_sim)

# Optimising CLI11 takes more time and memory than a small board has, and gains nothing.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -Og SKIP_UNITY_BUILD_INCLUSION ON)

install(TARGETS ledstrip_tool)
install(FILES ledstrip.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash RENAME ledstrip
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
