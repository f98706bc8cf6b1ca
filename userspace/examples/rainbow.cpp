// SPDX-License-Identifier: MIT
// Turns a rainbow once around a strip of any chip and format.
//
//     rainbow [DEVICE]

#include <ledstrip/ledstrip.hpp>

#include <iostream>
#include <thread>

// Red at 0, green at 85, blue at 170.
static ledstrip::Rgb wheel(std::size_t angle) {
    const auto up = static_cast<std::uint8_t>(angle % 85 * 3);
    const auto down = static_cast<std::uint8_t>(255 - up);
    const ledstrip::Rgb thirds[] = {{down, up, 0}, {0, down, up}, {up, 0, down}};
    return thirds[angle / 85 % 3];
}

int main(int argc, char* argv[]) try {
    ledstrip::Strip strip{argc > 1 ? argv[1] : "/dev/ledstrip0"};
    auto due = std::chrono::steady_clock::now();
    for (std::size_t turn = 0; turn < 255; turn += 3) {
        strip.visit([turn]<typename Pixel>(std::span<Pixel> pixels) {
            for (std::size_t i = 0; i < pixels.size(); ++i)
                pixels[i] = ledstrip::pixel_cast<Pixel>(wheel(turn + 255 * i / pixels.size()));
        });
        strip.flush();
        std::this_thread::sleep_until(due += std::chrono::milliseconds{16});
    }
    strip.wait();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
