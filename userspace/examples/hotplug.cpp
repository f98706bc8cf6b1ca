// SPDX-License-Identifier: MIT
// Waits until a strip with the given label is there, and lights its first pixel green.
//
//     hotplug LABEL

#include <ledstrip/ledstrip.hpp>

#include <algorithm>
#include <iostream>

int main(int argc, char* argv[]) try {
    const std::string label = argc > 1 ? argv[1] : "desk";

    ledstrip::Monitor monitor;
    while (std::ranges::count(monitor.devices(), label, &ledstrip::Device::label) == 0) {
        std::cout << "waiting for " << label << std::endl;
        const auto [action, device] = monitor.next();
        std::cout << device.path() << (action == ledstrip::Action::added ? " came\n" : " went\n");
    }

    auto strip = ledstrip::Strip::by_label(label);
    strip.visit([]<typename Pixel>(std::span<Pixel> pixels) {
        pixels.front() = ledstrip::pixel_cast<Pixel>(ledstrip::Rgb{0, 255, 0});
    });
    strip.wait(strip.flush());
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
