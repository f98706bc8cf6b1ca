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

Bytes join(std::initializer_list<Bytes> pieces) {
    Bytes all;
    for (const auto& piece : pieces) {
        all.insert(all.end(), piece.begin(), piece.end());
    }
    return all;
}

Bytes patch(Bytes frame, std::size_t offset, const Bytes& bytes) {
    for (const auto byte : bytes) {
        frame.at(offset++) = byte;
    }
    return frame;
}

std::vector<Levels> split(const Levels& run, std::size_t frame_size) {
    std::vector<Levels> frames;
    for (std::span rest{run}; rest.size() >= frame_size; rest = rest.subspan(frame_size)) {
        const auto frame = rest.first(frame_size);
        frames.emplace_back(frame.begin(), frame.end());
    }
    return frames;
}

} // namespace ledstrip::test
