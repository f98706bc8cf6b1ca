// SPDX-License-Identifier: MIT
#include "frames.hpp"

#include <random>

namespace ledstrip::test {

Bytes solid(std::size_t pixels, std::initializer_list<std::uint8_t> pixel) {
    Bytes frame;
    for (std::size_t i = 0; i < pixels; ++i) {
        frame.insert(frame.end(), pixel);
    }
    return frame;
}

Bytes noise(std::size_t size, unsigned seed) {
    std::mt19937 random{seed};
    Bytes bytes(size);
    for (auto& byte : bytes) {
        byte = static_cast<std::uint8_t>(random());
    }
    return bytes;
}

Levels levels(const Bytes& frame, unsigned full_scale) {
    Levels result;
    result.reserve(frame.size());
    for (const unsigned value : frame) {
        result.push_back(static_cast<std::uint16_t>((2 * value * full_scale + 255) / 510));
    }
    return result;
}

} // namespace ledstrip::test
