// SPDX-License-Identifier: MIT
#pragma once

#include <cstdlib>
#include <iostream>
#include <string_view>

/// Ends the run in the way that makes libFuzzer save the input.
inline void require(bool holds, std::string_view complaint) {
    if (!holds) {
        std::cerr << "failed: " << complaint << '\n';
        std::abort();
    }
}
