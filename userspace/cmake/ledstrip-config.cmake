# SPDX-License-Identifier: MIT
# Gives the targets ledstrip::ledstrip, ledstrip::tclled and ledstrip::ledscape.
include(${CMAKE_CURRENT_LIST_DIR}/ledstrip-targets.cmake)
