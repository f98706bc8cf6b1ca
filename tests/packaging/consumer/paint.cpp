// SPDX-License-Identifier: MIT
#include <ledstrip/ledstrip.hpp>

#include <iostream>

int main() try {
    ledstrip::Strip strip{"/dev/ledstrip0"};
    for (auto& pixel : strip.pixels()) {
        pixel = {12, 34, 56};
    }
    strip.flush();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
