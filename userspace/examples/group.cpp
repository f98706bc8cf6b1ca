// SPDX-License-Identifier: MIT
// Sweeps a white bar across several strips, which are the rows of one display.
//
//     group DEVICE...

#include <ledstrip/ledstrip.hpp>

#include <algorithm>
#include <iostream>
#include <thread>

int main(int argc, char* argv[]) try {
    std::vector<ledstrip::Strip> rows;
    for (int i = 1; i < argc; ++i)
        rows.emplace_back(argv[i]);
    ledstrip::Group display{std::move(rows)};

    for (std::size_t column = 0; column < display[0].info().pixels(); ++column) {
        for (auto& row : display.strips()) {
            row.visit([column]<typename Pixel>(std::span<Pixel> pixels) {
                std::ranges::fill(pixels, Pixel{});
                if (column < pixels.size())
                    pixels[column] = ledstrip::pixel_cast<Pixel>(ledstrip::Rgb{255, 255, 255});
            });
        }
        display.flush();
        std::this_thread::sleep_for(std::chrono::milliseconds{20});
    }
    display.wait();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
