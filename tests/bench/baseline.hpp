// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/sim.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace ledstrip::bench {

/// What a program does without the driver: it encodes a frame, then writes it to spidev and blocks.
class Baseline final {
public:
    enum class Chip {
        ws2812b,          ///< The usual loop over the bit pairs of a byte.
        ws2812b_unrolled, ///< The same with that loop written out, which -O2 does not do.
        p9813,
    };

    Baseline(Chip chip, std::size_t pixels, std::uint32_t clock_hz);

    /// `frame` is packed R, G, B.
    void show(std::span<const std::uint8_t> frame);

private:
    Chip chip_;
    sim::Bus bus_;
    sim::Descriptor spidev_;
    std::vector<std::uint8_t> wire_;
};

} // namespace ledstrip::bench
