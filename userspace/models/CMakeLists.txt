# SPDX-License-Identifier: MIT
add_library(ledstrip_models STATIC
    chain.cpp chip.cpp clocked.cpp gap_latched.cpp one_wire.cpp pixels.cpp render.cpp)
target_compile_features(ledstrip_models PUBLIC cxx_std_20)
target_include_directories(ledstrip_models PUBLIC include)
