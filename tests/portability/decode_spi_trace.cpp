// SPDX-License-Identifier: MIT
// Prints the frames that a chain would show, from QEMU's trace of an SPI flash chip in its place.
//
// Usage: decode-spi-trace CHIP PIXELS CLOCK_HZ <TRACE. A line of output is one frame, as R,G,B
// bytes in hexadecimal. Fails if the chain saw a fault.

#include <ledstrip/models.hpp>

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <string>
#include <vector>

namespace {

using ledstrip::models::Chain;

/// A transfer is the bytes between two changes of the chip select. The trace has no times.
void replay(std::istream& trace, Chain& chain, std::uint32_t clock_hz) {
    std::vector<std::uint8_t> bytes;
    const auto end_transfer = [&] {
        if (!bytes.empty()) {
            chain.feed({.bytes = bytes, .clock_hz = clock_hz});
            bytes.clear();
        }
    };
    for (std::string line; std::getline(trace, line);) {
        if (line.find("m25p80_transfer") != std::string::npos) {
            const auto byte = std::stoul(line.substr(line.rfind(' ') + 1), nullptr, 16);
            bytes.push_back(static_cast<std::uint8_t>(byte));
        } else if (line.find("m25p80_select") != std::string::npos) {
            end_transfer();
        }
    }
    end_transfer();
}

} // namespace

int main(int argc, char** argv) try {
    if (argc != 4) {
        std::cerr << "usage: decode-spi-trace CHIP PIXELS CLOCK_HZ <TRACE\n";
        return EXIT_FAILURE;
    }
    Chain chain{argv[1], std::stoul(argv[2])};
    replay(std::cin, chain, static_cast<std::uint32_t>(std::stoul(argv[3])));

    for (const auto& frame : chain.frames()) {
        for (const auto& led : frame.leds) {
            std::printf("%02x%02x%02x", led.r, led.g, led.b);
        }
        std::puts("");
    }
    for (const auto& violation : chain.violations()) {
        std::cerr << violation << '\n';
    }
    return chain.violations().empty() ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& error) {
    std::cerr << "decode-spi-trace: " << error.what() << '\n';
    return EXIT_FAILURE;
}
