// SPDX-License-Identifier: MIT
// Sends colours to a new simulated strip, and saves MOSI as a logic analyser would: one byte a
// sample, at 100 MHz. The chip models have no part in this.
#include <ledstrip/ledstrip.hpp>
#include <ledstrip/sim.hpp>

#include <cstdint>
#include <fstream>
#include <iostream>
#include <span>
#include <string>
#include <vector>

namespace {

namespace sim = ledstrip::sim;

constexpr std::uint64_t samples_per_second = 100'000'000;
/// The true gap between two transfers depends on the host's load.
constexpr std::size_t samples_between_transfers = 1000;

ledstrip::Rgb parse_color(const std::string& rrggbb) {
    const auto value = std::stoul(rrggbb, nullptr, 16);
    return {static_cast<std::uint8_t>(value >> 16), static_cast<std::uint8_t>(value >> 8),
            static_cast<std::uint8_t>(value)};
}

void sample(std::string& samples, const sim::Transfer& transfer, bool late_fall) {
    samples.append(samples_between_transfers, transfer.mosi_high ? 1 : 0);
    const auto count = 8 * transfer.bytes.size() * samples_per_second / transfer.clock_hz;
    bool before = false;
    for (std::uint64_t i = 0; i < count; ++i) {
        const auto bit = i * transfer.clock_hz / samples_per_second;
        const bool high = (transfer.bytes[bit / 8] << bit % 8 & 0x80) != 0;
        const bool seen = high || (late_fall && before);
        samples += seen ? '\1' : '\0';
        before = high;
    }
}

} // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.size() < 6) {
        std::cerr
            << "usage: ledstrip-waveform FILE CHIP PROFILE exact|late-fall PIXELS RRGGBB...\n";
        return 2;
    }
    try {
        const sim::Bus bus{{.profile = arguments[2]}};
        ledstrip::Strip strip{bus.add_strip(arguments[1], std::stoul(arguments[4]))};
        sim::Capture capture{bus.number()};

        const auto pixels = strip.pixels();
        std::size_t next = 0;
        for (const auto& color : std::span{arguments}.subspan(5)) {
            pixels[next] = parse_color(color);
            if (++next == pixels.size()) {
                strip.flush();
                next = 0;
            }
        }
        strip.wait();

        std::string samples;
        for (const auto& transfer : capture.drain()) {
            sample(samples, transfer, arguments[3] == "late-fall");
        }
        std::ofstream file{arguments[0], std::ios::binary};
        file.exceptions(std::ios::failbit | std::ios::badbit);
        file << samples << std::flush;
    } catch (const std::exception& error) {
        std::cerr << "ledstrip-waveform: " << error.what() << '\n';
        return 1;
    }
    return 0;
}
