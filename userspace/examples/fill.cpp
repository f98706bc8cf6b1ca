// SPDX-License-Identifier: MIT
// Turns the first strip orange. Its format must be rgb24, as on any RGB chip.
//
//     g++ -std=c++20 fill.cpp $(pkg-config --cflags --libs ledstrip)

#include <ledstrip/ledstrip.hpp>

#include <iostream>

int main() try {
    ledstrip::Strip strip{"/dev/ledstrip0"};
    for (auto& pixel : strip.pixels())
        pixel = {255, 64, 0};
    strip.flush();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
