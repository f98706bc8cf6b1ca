// SPDX-License-Identifier: MIT
#include "baseline.hpp"

#include "rig.hpp"

#include <linux/spi/spidev.h>

#include <array>

namespace ledstrip::bench {
namespace {

constexpr std::size_t p9813_word = 4;

// Four SPI bits a data bit, two data bits a look-up.
constexpr std::array<std::uint8_t, 4> pairs{0x88, 0x8c, 0xc8, 0xcc};

void put_in_a_loop(std::uint8_t value, std::uint8_t* out) {
    for (int shift = 6; shift >= 0; shift -= 2) {
        *out++ = pairs[value >> shift & 3];
    }
}

void put_unrolled(std::uint8_t value, std::uint8_t* out) {
    out[0] = pairs[value >> 6];
    out[1] = pairs[value >> 4 & 3];
    out[2] = pairs[value >> 2 & 3];
    out[3] = pairs[value & 3];
}

template <auto put>
void encode_ws2812b(std::span<const std::uint8_t> frame, std::uint8_t* out) {
    for (std::size_t i = 0; i < frame.size(); i += 3, out += 12) {
        put(frame[i + 1], out);
        put(frame[i], out + 4);
        put(frame[i + 2], out + 8);
    }
}

void encode_p9813(std::span<const std::uint8_t> frame, std::uint8_t* out) {
    for (std::size_t i = 0; i < frame.size(); i += 3) {
        const std::uint8_t red = frame[i];
        const std::uint8_t green = frame[i + 1];
        const std::uint8_t blue = frame[i + 2];
        *out++ = static_cast<std::uint8_t>(~(blue >> 6 << 4 | green >> 6 << 2 | red >> 6));
        *out++ = blue;
        *out++ = green;
        *out++ = red;
    }
}

std::size_t wire_size(Baseline::Chip chip, std::size_t pixels, std::uint32_t clock_hz) {
    if (chip == Baseline::Chip::p9813) {
        return p9813_word * (1 + pixels + 1 + (pixels + 63) / 64);
    }
    constexpr std::size_t reset_us = 300;
    return 12 * pixels + reset_us * clock_hz / 8'000'000;
}

} // namespace

Baseline::Baseline(Chip chip, std::size_t pixels, std::uint32_t clock_hz)
    : chip_{chip}, bus_{quiet_bus}, spidev_{bus_.add_spidev(), O_WRONLY},
      wire_(wire_size(chip, pixels, clock_hz)) {
    spidev_.control(SPI_IOC_WR_MAX_SPEED_HZ, &clock_hz, "cannot set spidev's rate");
}

void Baseline::show(std::span<const std::uint8_t> frame) {
    switch (chip_) {
    case Chip::ws2812b:
        encode_ws2812b<put_in_a_loop>(frame, wire_.data());
        break;
    case Chip::ws2812b_unrolled:
        encode_ws2812b<put_unrolled>(frame, wire_.data());
        break;
    case Chip::p9813:
        encode_p9813(frame, wire_.data() + p9813_word);
        break;
    }
    write_all(spidev_.fd(), wire_);
}

} // namespace ledstrip::bench
